package org.rhythmdesk.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.hrv.HrvFigures;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;

/** Heart-rate variability as CSV: a row for each section, then one for the whole recording. */
public final class HrvTable {
    public static final String HEADER =
            "recording,part,start_s,end_s,intervals,left_out," + String.join(",", HrvFigures.COLUMNS);

    private HrvTable() {}

    /** A figure that cannot be given is empty. */
    public static List<String> rows(String recording, Hrv hrv) {
        return Stream.concat(
                        hrv.sections().stream().map(section -> row(recording, "section", section)),
                        Stream.of(row(recording, "overall", hrv.overall())))
                .toList();
    }

    public static void write(Path file, List<String> rows) throws UserException {
        WholeFile.write(
                file,
                out -> out.write((HEADER + "\n" + String.join("\n", rows) + "\n").getBytes(StandardCharsets.UTF_8)));
    }

    private static String row(String recording, String part, HrvFigures figures) {
        return String.format(
                Locale.ROOT,
                "\"%s\",%s,%.3f,%.3f,%d,%d,%s",
                String.valueOf(CsvFile.text(recording)).replace("\"", "\"\""),
                part,
                figures.span().startSeconds(),
                figures.span().endSeconds(),
                figures.kept(),
                figures.leftOut(),
                Arrays.stream(figures.values())
                        .mapToObj(value -> Double.isFinite(value) ? String.format(Locale.ROOT, "%.3f", value) : "")
                        .collect(Collectors.joining(",")));
    }
}
