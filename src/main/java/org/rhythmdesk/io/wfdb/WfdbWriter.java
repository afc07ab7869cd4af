package org.rhythmdesk.io.wfdb;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/** Writes a WFDB record in format 16: a header, and a signal file beside it. */
public final class WfdbWriter {
    private static final int USABLE_STEPS = 65_000;
    private static final double FINEST_GAIN = 1e6;
    private static final double WIDEST_BASELINE = 2e9;

    private WfdbWriter() {}

    /** Writes leads of one rate and length. The comments follow the facts in the header. */
    public static void write(Path header, List<Lead> leads, EpisodeFacts facts, List<String> comments)
            throws UserException {
        Path data = dataFile(header);
        String name = FileNames.stem(data);
        int length = leads.get(0).length();
        List<Scale> scales = leads.stream().map(Scale::fitting).toList();
        int[] sums = new int[leads.size()];

        WholeFile.check(data);
        if (!name.equals(FileNames.stem(header))
                && FileNames.sibling(data, "hea").isPresent()) {
            throw new UserException(
                    header,
                    "its samples would go to " + name + ".dat, which belongs to " + name
                            + ".hea; write to another name");
        }
        WholeFile.Content samples = out -> {
            for (int i = 0; i < length; i++) {
                for (int c = 0; c < sums.length; c++) {
                    int digital = scales.get(c).digital(leads.get(c).millivolts()[i]);
                    sums[c] += digital;
                    out.write(digital);
                    out.write(digital >> 8);
                }
            }
        };
        // The header holds the checksums, so it is written after the samples.
        WholeFile.Content text = out ->
                out.write(headerText(name, leads, scales, sums, facts, comments).getBytes(StandardCharsets.UTF_8));
        WholeFile.write(List.of(new WholeFile.Part(data, samples), new WholeFile.Part(header, text)));
    }

    /** The signal file of a header. WFDB allows no space in its name. */
    public static Path dataFile(Path header) {
        return header.resolveSibling(FileNames.stem(header).replaceAll("[^\\p{L}\\d_.-]", "_") + ".dat");
    }

    private static String headerText(
            String name, List<Lead> leads, List<Scale> scales, int[] sums, EpisodeFacts facts, List<String> comments) {
        int length = leads.get(0).length();
        StringBuilder text = new StringBuilder(
                name + " " + leads.size() + " " + plain(leads.get(0).rateHz()) + " " + length);
        if (facts.recordedAt() != null) {
            text.append(DateTimeFormatter.ofPattern(" HH:mm:ss.SSS dd/MM/uuuu", Locale.ROOT)
                    .format(facts.recordedAt()));
        }
        for (int c = 0; c < sums.length; c++) {
            Lead lead = leads.get(c);
            Scale scale = scales.get(c);
            text.append(String.format(
                    Locale.ROOT,
                    "\n%s.dat 16 %s(%d)/%s 16 0 %d %d 0 %s",
                    name,
                    plain(scale.gain),
                    scale.baseline,
                    lead.calibrated() ? "mV" : "adu",
                    length == 0 ? 0 : scale.digital(lead.millivolts()[0]),
                    (short) sums[c],
                    lead.name().replaceAll("\\s+", " ")));
        }
        Stream.concat(FactFields.lines(facts).stream(), comments.stream())
                .forEach(line -> text.append("\n# ").append(line));
        return text + "\n";
    }

    static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    private record Scale(double gain, long baseline) {
        /** The highest gain of 1, 2 or 5 times a power of ten that fits, so that round values stay exact. */
        static Scale fitting(Lead lead) {
            Range range = Range.of(lead.millivolts());
            double middle = range.lowest() + range.width() / 2;
            double most =
                    Math.min(FINEST_GAIN, Math.min(USABLE_STEPS / range.width(), WIDEST_BASELINE / Math.abs(middle)));
            int exponent = (int) Math.floor(Math.log10(most));
            double mantissa = most / Math.pow(10, exponent);
            double gain = Double.parseDouble((mantissa >= 5 ? 5 : mantissa >= 2 ? 2 : 1) + "e" + exponent);
            return new Scale(gain, -Math.round(middle * gain));
        }

        int digital(float value) {
            return Float.isNaN(value) ? Short.MIN_VALUE : (int) (Math.round(value * gain) + baseline);
        }
    }
}
