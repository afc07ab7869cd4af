package org.rhythmdesk.report;

import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/**
 * A named run of points from a figure, for export.
 *
 * @param unit of x, such as {@code s}, {@code Hz} or {@code tap}
 */
public record Series(String name, String unit, int length, IntToDoubleFunction x, IntToDoubleFunction value) {
    public static Series of(String name, String unit, double[] xs, double[] values) {
        return new Series(name, unit, xs.length, i -> xs[i], i -> values[i]);
    }

    /** Writes a row for each point: {@code series,x_unit,x,value}, the value empty where it is missing. */
    public static void writeCsv(Path file, List<Series> all) throws UserException {
        WholeFile.write(file, out -> {
            Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
            text.write("series,x_unit,x,value\n");
            for (Series series : all) {
                String start = '"' + series.name.replace("\"", "\"\"") + "\"," + series.unit + ",";
                for (int i = 0; i < series.length; i++) {
                    double value = series.value.applyAsDouble(i);
                    text.write(start + Math.round(1e6 * series.x.applyAsDouble(i)) / 1e6 + ","
                            + (Double.isNaN(value) ? "" : String.valueOf((float) value)) + "\n");
                }
            }
            text.flush();
        });
    }
}
