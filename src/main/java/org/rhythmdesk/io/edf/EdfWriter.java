package org.rhythmdesk.io.edf;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;

/**
 * Writes continuous EDF+. EDF has no value for a missing sample and only whole data records, so annotations mark the
 * samples that were filled in, and {@link EdfFormat} takes them out again.
 */
public final class EdfWriter {
    private static final int DIGITAL_MAX = 32_767;
    private static final int LONGEST_RECORD_SAMPLES = 15_000;
    private static final int NUMBER_WIDTH = 8;

    /** After this year the header's two digits would repeat, and the letters {@code yy} stand in their place. */
    private static final int LAST_SHORT_YEAR = 2084;

    private final List<Lead> leads;
    private final EpisodeFacts facts;
    private final int perRecord;
    private final BigDecimal recordSeconds;
    private final int records;

    /** The start's fraction of a second. The header has no room for it, so every annotation's onset carries it. */
    private final BigDecimal originSeconds;

    private EdfWriter(List<Lead> leads, EpisodeFacts facts) {
        this.leads = leads;
        this.facts = facts;
        LocalDateTime start = facts.recordedAt();
        originSeconds = BigDecimal.valueOf(start == null ? 0 : start.get(ChronoField.MICRO_OF_SECOND), 6)
                .stripTrailingZeros();
        double rateHz = leads.get(0).rateHz();
        perRecord = samplesPerRecord(rateHz);
        recordSeconds = new BigDecimal(fitted(perRecord / rateHz, RoundingMode.HALF_EVEN));
        records = Math.max(1, (leads.get(0).length() + perRecord - 1) / perRecord);
    }

    /** Writes leads of one rate and length. */
    public static void write(Path file, List<Lead> leads, EpisodeFacts facts) throws UserException {
        for (Lead lead : leads) {
            Range range = Range.of(lead.millivolts());
            if (range.lowest() < -9e6 || range.highest() > 9e7) {
                throw new UserException(
                        file, "the values of " + lead.name() + " are too large for EDF; write CSV or WFDB");
            }
        }
        WholeFile.write(file, new EdfWriter(leads, facts)::writeTo);
    }

    /** A whole number of seconds if a short one holds a whole number of samples, else about one second. */
    private static int samplesPerRecord(double rateHz) {
        for (int seconds = 1; seconds <= 10 && rateHz * seconds <= LONGEST_RECORD_SAMPLES; seconds++) {
            if (Math.abs(rateHz * seconds - Math.rint(rateHz * seconds)) < 1e-7) {
                return (int) Math.rint(rateHz * seconds);
            }
        }
        return (int) Math.max(1, Math.min(LONGEST_RECORD_SAMPLES, Math.rint(rateHz)));
    }

    private void writeTo(OutputStream out) throws IOException {
        List<byte[]> annotations = annotations();
        int annotationBytes =
                (annotations.stream().mapToInt(bytes -> bytes.length).max().orElse(0) + 2) / 2 * 2;
        List<Range> ranges = leads.stream().map(EdfWriter::physicalRange).toList();
        out.write(header(ranges, annotationBytes / 2).getBytes(StandardCharsets.US_ASCII));
        ByteBuffer samples = ByteBuffer.allocate(2 * perRecord).order(ByteOrder.LITTLE_ENDIAN);
        for (int record = 0; record < records; record++) {
            for (int c = 0; c < leads.size(); c++) {
                float[] values = leads.get(c).millivolts();
                Range range = ranges.get(c);
                samples.clear();
                for (int i = record * perRecord; samples.hasRemaining(); i++) {
                    double share = i < values.length && !Float.isNaN(values[i])
                            ? (values[i] - range.lowest()) / range.width()
                            : 0.5;
                    samples.putShort((short) Math.round((2 * share - 1) * DIGITAL_MAX));
                }
                out.write(samples.array());
            }
            out.write(Arrays.copyOf(annotations.get(record), annotationBytes));
        }
    }

    private List<byte[]> annotations() {
        List<StringBuilder> texts = IntStream.range(0, records)
                .mapToObj(record -> new StringBuilder("+"
                        + recordSeconds
                                .multiply(BigDecimal.valueOf(record))
                                .add(originSeconds)
                                .toPlainString() + "\u0014\u0014\0"))
                .toList();
        if (facts.trigger() != null) {
            double seconds = facts.triggerSeconds() == null ? 0 : facts.triggerSeconds();
            texts.get(0)
                    .append(String.format(
                            Locale.ROOT,
                            "+%.6f\u0014Trigger: %s\u0014\0",
                            seconds + originSeconds.doubleValue(),
                            facts.trigger().id()));
        }
        int length = leads.get(0).length();
        for (Lead lead : leads) {
            int i = 0;
            while (i < length) {
                int start = i;
                while (i < length && Float.isNaN(lead.millivolts()[i])) {
                    i++;
                }
                if (i > start) {
                    texts.get(start / perRecord).append(note(start, i, EdfFormat.MISSING + " " + label(lead)));
                }
                i++;
            }
        }
        if (length < records * perRecord) {
            texts.get(records - 1).append(note(length, records * perRecord, EdfFormat.PADDING));
        }
        return texts.stream()
                .map(text -> text.toString().getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    private String note(int from, int to, String text) {
        double periodSeconds = recordSeconds.doubleValue() / perRecord;
        return String.format(
                Locale.ROOT,
                "+%.7f\u0015%.7f\u0014%s\u0014\0",
                from * periodSeconds + originSeconds.doubleValue(),
                (to - from) * periodSeconds,
                text);
    }

    private String header(List<Range> ranges, int annotationSamples) {
        LocalDateTime start = facts.recordedAt();
        String startDate = start == null
                ? "X"
                : DateTimeFormatter.ofPattern("dd-MMM-uuuu", Locale.ENGLISH)
                        .format(start)
                        .toUpperCase(Locale.ROOT);
        StringBuilder text = new StringBuilder()
                .append(field("0", 8))
                .append(field(subfield(facts.patientId()) + " X X X", 80))
                .append(field("Startdate " + startDate + " X X " + subfield(facts.device()), 80))
                .append(
                        start == null
                                ? "01.01.8500.00.00"
                                : DateTimeFormatter.ofPattern(
                                                start.getYear() > LAST_SHORT_YEAR
                                                        ? "dd.MM.'yy'HH.mm.ss"
                                                        : "dd.MM.uuHH.mm.ss",
                                                Locale.ROOT)
                                        .format(start))
                .append(field(EdfHeader.BLOCK * (leads.size() + 2), 8))
                .append(field("EDF+C", 44))
                .append(field(records, 8))
                .append(field(recordSeconds.toPlainString(), 8))
                .append(field(leads.size() + 1, 4));
        column(text, 16, c -> label(leads.get(c)), "EDF Annotations");
        column(text, 80, c -> "", "");
        column(text, 8, c -> leads.get(c).calibrated() ? "mV" : "", "");
        column(text, 8, c -> fitted(ranges.get(c).lowest(), RoundingMode.HALF_EVEN), -1);
        column(text, 8, c -> fitted(ranges.get(c).highest(), RoundingMode.HALF_EVEN), 1);
        column(text, 8, c -> -DIGITAL_MAX, Short.MIN_VALUE);
        column(text, 8, c -> DIGITAL_MAX, Short.MAX_VALUE);
        column(text, 80, c -> "", "");
        column(text, 8, c -> perRecord, annotationSamples);
        column(text, 32, c -> "", "");
        return text.toString();
    }

    private void column(StringBuilder text, int width, IntFunction<Object> ofLead, Object ofAnnotations) {
        IntStream.range(0, leads.size()).forEach(c -> text.append(field(ofLead.apply(c), width)));
        text.append(field(ofAnnotations, width));
    }

    /** The lead's range, widened to numbers that the header can hold exactly. */
    private static Range physicalRange(Lead lead) {
        Range range = Range.of(lead.millivolts());
        double margin = range.width() == 0 ? 1 : 0;
        return new Range(
                Double.parseDouble(fitted(range.lowest() - margin, RoundingMode.FLOOR)),
                Double.parseDouble(fitted(range.highest() + margin, RoundingMode.CEILING)));
    }

    private static String fitted(double value, RoundingMode rounding) {
        String text = "";
        for (int decimals = NUMBER_WIDTH - 2;
                decimals >= 0 && (text.isEmpty() || text.length() > NUMBER_WIDTH);
                decimals--) {
            text = new BigDecimal(value, MathContext.DECIMAL64)
                    .setScale(decimals, rounding)
                    .stripTrailingZeros()
                    .toPlainString();
        }
        return text;
    }

    private static String label(Lead lead) {
        return field(lead.name(), 16).strip();
    }

    private static String subfield(@Nullable String value) {
        return value == null ? "X" : field(value, 50).strip().replace(' ', '_');
    }

    private static String field(Object value, int width) {
        return (value.toString().replaceAll("[^ -~]", "_") + " ".repeat(width)).substring(0, width);
    }
}
