package org.rhythmdesk.io.wfdb;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.TextDecoding;
import org.rhythmdesk.io.source.format.DataFiles;
import org.rhythmdesk.task.UserException;

/**
 * A parsed {@code .hea} file.
 *
 * @param frames the stated length, or 0 if there is none
 */
record Header(
        Path file,
        double frameRateHz,
        long frames,
        @Nullable LocalDateTime start,
        List<Signal> signals,
        List<Segment> segments,
        List<String> comments) {
    private static final double DEFAULT_RATE_HZ = 250;
    private static final double DEFAULT_GAIN = 200;
    private static final int MOST_SAMPLES_PER_FRAME = 10_000;
    private static final Pattern RECORD = Pattern.compile("[^\\s,;]+\\s+\\d+(\\s.*)?");
    private static final Pattern STORAGE = Pattern.compile("(\\d+)(?:x(\\d+))?(?::(\\d+))?(?:\\+(\\d+))?");
    private static final Pattern SCALE = Pattern.compile("([^(/]*)(?:\\(([-+]?[\\d.]+)\\))?(?:/(.*))?");

    /** One signal line. The unit is empty if the gain is 0 or absent, which means uncalibrated. */
    record Signal(
            String fileName,
            int format,
            int samplesPerFrame,
            int skewFrames,
            long offset,
            double gain,
            double baseline,
            String unit,
            int initialValue,
            int checksum,
            String name) {
        boolean isStored() {
            return format != 0 && !fileName.equals("~");
        }
    }

    /** One part of a multi-segment record. The name {@code ~} is a gap. */
    record Segment(String name, long frames) {}

    /** Whether a text starts as a header does: a record line, then a line that names a file. */
    static boolean looksLike(String text) {
        List<String> lines = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .limit(2)
                .toList();
        return lines.size() == 2
                && RECORD.matcher(lines.get(0)).matches()
                && lines.get(1).matches("\\S*\\.[A-Za-z]\\w*\\s+\\d+\\S*(\\s.*)?");
    }

    static Header read(Path file) throws IOException, UserException {
        List<String> lines = new ArrayList<>();
        List<String> comments = new ArrayList<>();
        TextDecoding.read(file, Limits.HEADER_BYTES)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .forEach(line -> (line.startsWith("#") ? comments : lines).add(line));
        if (lines.isEmpty() || !RECORD.matcher(lines.get(0)).matches()) {
            throw new UserException(
                    file, "it is no WFDB header: its first line must give a name and a number of signals");
        }
        String current = lines.get(0);
        try {
            String[] record = current.split("\\s+");
            // In records100/00001 the number is a name, as the line below shows by naming a data file.
            boolean segmented = record[0].matches(".+/\\d+")
                    && !(lines.size() > 1 && lines.get(1).matches("\\S*\\.[A-Za-z]\\w*\\s.*"));
            Limits.checkChannels(file, Long.parseLong(record[1]));
            int count = Integer.parseInt(segmented ? record[0].substring(record[0].lastIndexOf('/') + 1) : record[1]);
            double rateHz = record.length > 2 ? decimal(record[2].split("[/(]", -1)[0]) : DEFAULT_RATE_HZ;
            long frames = record.length > 3 ? length(file, record[3]) : 0;
            if (lines.size() <= count) {
                throw new UserException(
                        file,
                        "it announces " + count + (segmented ? " segments" : " signals") + " but describes "
                                + (lines.size() - 1));
            }
            List<Signal> signals = new ArrayList<>();
            List<Segment> segments = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                current = lines.get(i + 1);
                String[] fields = current.split("\\s+", 9);
                if (fields.length < 2) {
                    throw new NumberFormatException();
                }
                if (segmented) {
                    String header = DataFiles.withoutFolder(file, fields[0] + ".hea");
                    segments.add(new Segment(
                            header.substring(0, header.length() - ".hea".length()), length(file, fields[1])));
                } else {
                    fields[0] = DataFiles.withoutFolder(file, fields[0]);
                    signals.add(signal(fields, i));
                }
            }
            return new Header(
                    file,
                    rateHz,
                    frames,
                    record.length > 5 ? start(record[4], record[5]) : null,
                    signals,
                    segments,
                    comments);
        } catch (NumberFormatException e) {
            throw new UserException(
                    file,
                    "the header line \"" + current.substring(0, Math.min(80, current.length()))
                            + "\" cannot be understood");
        }
    }

    private static long length(Path file, String text) throws UserException {
        double frames = Double.parseDouble(text);
        if (frames < 0) {
            throw new NumberFormatException();
        }
        Limits.checkLength(file, frames);
        return (long) frames;
    }

    private static Signal signal(String[] fields, int index) {
        Matcher storage = STORAGE.matcher(fields[1]);
        Matcher scale = SCALE.matcher(fields.length > 2 ? fields[2] : "0");
        if (!storage.matches() || !scale.matches()) {
            throw new NumberFormatException();
        }
        double gain = scale.group(1).isEmpty() ? 0 : decimal(scale.group(1));
        // The numbers may stop early; the description starts at the first word.
        int numbers = 3;
        while (numbers < Math.min(8, fields.length) && fields[numbers].matches("[-+]?\\d+(\\.\\d*)?")) {
            numbers++;
        }
        double zero = numbers > 4 ? decimal(fields[4]) : 0;
        int perFrame = storage.group(2) == null ? 1 : Math.max(1, Integer.parseInt(storage.group(2)));
        if (perFrame > MOST_SAMPLES_PER_FRAME) {
            throw new NumberFormatException();
        }
        return new Signal(
                fields[0],
                Integer.parseInt(storage.group(1)),
                perFrame,
                storage.group(3) == null ? 0 : Integer.parseInt(storage.group(3)),
                storage.group(4) == null ? 0 : Integer.parseInt(storage.group(4)),
                gain == 0 ? DEFAULT_GAIN : gain,
                scale.group(2) == null ? zero : decimal(scale.group(2)),
                gain == 0 ? "" : Objects.requireNonNullElse(scale.group(3), "mV"),
                (int) (numbers > 5 ? decimal(fields[5]) : zero),
                numbers > 6 ? (int) (long) decimal(fields[6]) : 0,
                fields.length > numbers
                        ? String.join(" ", Arrays.copyOfRange(fields, numbers, fields.length))
                        : "signal " + index);
    }

    private static double decimal(String text) {
        double value = Double.parseDouble(text.replace(',', '.'));
        if (!Double.isFinite(value)) {
            throw new NumberFormatException();
        }
        return value;
    }

    /** An odd date, such as 0/0/0, is no reason to refuse a record. */
    private static @Nullable LocalDateTime start(String time, String date) {
        String clock = time.indexOf(':') == time.lastIndexOf(':') ? "0:" + time : time;
        return Dates.at(Dates.date(date.replace('/', '.')), Dates.time(clock));
    }
}
