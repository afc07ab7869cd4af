package org.rhythmdesk.io.text;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/** Writes CSV the same in every locale: UTF-8, commas and decimal points. */
public final class CsvWriter {
    private static final int DECIMALS = 6;
    private static final long SCALE = 1_000_000;

    private CsvWriter() {}

    /** {@code time_s}, then a column for each lead, empty where a sample is missing. The leads share a rate. */
    public static void writeSignals(Path file, List<Lead> leads) throws UserException {
        WholeFile.write(file, out -> {
            StringBuilder text = new StringBuilder("time_s");
            leads.forEach(lead -> text.append(',').append(heading(lead)));
            int length = leads.stream().mapToInt(Lead::length).max().orElse(0);
            for (int i = 0; i < length; i++) {
                append(text.append('\n'), i / leads.get(0).rateHz());
                for (Lead lead : leads) {
                    append(text.append(','), i < lead.length() ? lead.millivolts()[i] : Double.NaN);
                }
                flush(text, out, 1 << 15);
            }
            flush(text.append('\n'), out, 0);
        });
    }

    /** {@code time_s}, {@code rr_ms} since the beat before, and {@code confidence}. */
    public static void writeBeats(Path file, Beats beats) throws UserException {
        WholeFile.write(file, out -> {
            StringBuilder text = new StringBuilder("time_s,rr_ms,confidence,type\n");
            double[] at = beats.seconds();
            for (int i = 0; i < at.length; i++) {
                append(text, Math.rint(1e4 * at[i]) / 1e4);
                append(text.append(','), i == 0 ? Double.NaN : Math.rint(1e4 * (at[i] - at[i - 1])) / 10);
                append(text.append(','), Math.rint(100.0 * beats.confidence()[i]) / 100);
                flush(text.append(',').append(beats.types()[i].letter()).append('\n'), out, 1 << 15);
            }
            flush(text, out, 0);
        });
    }

    /** The lead's name with its unit, made safe against being split or run as a spreadsheet formula. */
    private static String heading(Lead lead) {
        String name = lead.name()
                .replaceAll("[\\p{Cntrl},;|\"]", " ")
                .replaceFirst("^[\\s=+@-]+", "")
                .strip();
        return (name.isEmpty() || Numbers.isNumber(name) ? "signal " + name : name).strip()
                + (lead.calibrated() ? "_mV" : "");
    }

    private static void append(StringBuilder text, double value) {
        if (Double.isNaN(value)) {
            return;
        }
        if (Math.abs(value) < 1e-3 && value != 0 || Math.abs(value) > 1e12) {
            // Six decimals would blunt a lead that was saved in volts without saying so.
            text.append(new BigDecimal(Float.toString((float) value))
                    .stripTrailingZeros()
                    .toPlainString());
            return;
        }
        long scaled = Math.round(Math.abs(value) * SCALE);
        text.append(value < 0 ? "-" : "").append(scaled / SCALE);
        String fraction = Long.toString(SCALE + scaled % SCALE);
        int end = DECIMALS + 1;
        while (end > 2 && fraction.charAt(end - 1) == '0') {
            end--;
        }
        text.append('.').append(fraction, 1, end);
    }

    private static void flush(StringBuilder text, OutputStream out, int from) throws IOException {
        if (text.length() >= from) {
            out.write(text.toString().getBytes(StandardCharsets.UTF_8));
            text.setLength(0);
        }
    }
}
