package org.rhythmdesk.io.text;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.task.UserException;

/**
 * Follows a header that repeats above each block of a file. Its lines are no samples, and its date tells how long the
 * recording stood still between the blocks.
 */
final class HeaderBlocks {
    /** LabChart's start of a block, in days. */
    private static final Pattern DAYS = Pattern.compile("(?i)ExcelDateTime=\\W*([\\d.,]+(?:e[-+]?\\d+)?)");

    private static final Pattern KEY_END = Pattern.compile("[\\d=:,;\\t|]");
    private static final Pattern WORD = Pattern.compile("\\p{L}+");
    private static final double LEAST_PAUSE_SECONDS = 0.05;

    private final Path file;
    private final Map<String, List<String>> firstLines = new HashMap<>();
    private double previousStart;
    private double start = Double.NaN;
    private double resolutionSeconds;
    private boolean open;

    HeaderBlocks(Path file, List<String> header, String firstRow) {
        this.file = file;
        for (String line : header) {
            if (WORD.matcher(key(line)).find() && !key(line).equals(key(firstRow))) {
                firstLines.computeIfAbsent(key(line), key -> new ArrayList<>()).add(line);
                noteStart(line);
            }
        }
        previousStart = start;
        start = Double.NaN;
    }

    /** Whether the line repeats one of the header's. A block whose rate, leads or units differ is refused. */
    boolean takes(String line, int number) throws UserException {
        if (line.isEmpty() || line.charAt(0) == '-' || Character.isDigit(line.charAt(0)) || firstLines.isEmpty()) {
            return false;
        }
        List<String> originals = firstLines.get(key(line));
        if (originals == null) {
            return false;
        }
        if (!originals.contains(line)
                && originals.stream().noneMatch(original -> meaning(original).equals(meaning(line)))) {
            throw new UserException(
                    file,
                    "its header changes the rate, the leads or their units on line " + number
                            + "; save each block as a file of its own");
        }
        noteStart(line);
        open = true;
        return true;
    }

    /** Whether the next row is the first of a later block. */
    boolean isOpen() {
        return open;
    }

    /** Starts a block, and returns the seconds between it and the one before; NaN if the headers do not tell. */
    double pauseAfter(double previousBlockSeconds) {
        double pause = start - previousStart - previousBlockSeconds;
        previousStart = start;
        start = Double.NaN;
        open = false;
        return Math.abs(pause) < resolutionSeconds ? 0 : pause > 0 ? pause : Double.NaN;
    }

    private void noteStart(String line) {
        if (!Double.isNaN(start)) {
            return;
        }
        Matcher days = DAYS.matcher(line);
        LocalTime time = Dates.time(line);
        if (days.lookingAt()) {
            start = 86_400
                    * Numbers.parse(
                            days.group(1).replace(',', '.'), 0, days.group(1).length(), '.');
            resolutionSeconds = LEAST_PAUSE_SECONDS;
        } else if (time != null
                && line.matches("(?iu).*(start|begin|date|time|record|zeit|heure).*\\d:\\d\\d:\\d\\d.*")) {
            LocalDate date = Dates.date(line);
            start = (date == null ? 0 : 86_400.0 * date.toEpochDay()) + time.toNanoOfDay() / 1e9;
            resolutionSeconds =
                    Math.max(resolutionSeconds, line.matches(".*:\\d\\d[.,]\\d.*") ? LEAST_PAUSE_SECONDS : 1);
        }
    }

    /** What a header line says about the samples: a rate, units, and which of its cells names an ECG. */
    private static String meaning(String line) {
        return StatedRate.in(List.of(line))
                + WORD.matcher(line)
                        .results()
                        .map(MatchResult::group)
                        .filter(Units::isVoltage)
                        .toList()
                        .toString()
                + Arrays.stream(line.split("[,;\\t|]", -1))
                        .map(Column::namesEcg)
                        .toList()
                        .indexOf(true);
    }

    private static String key(String line) {
        Matcher end = KEY_END.matcher(line);
        return (end.find() ? line.substring(0, end.start()) : line).strip();
    }
}
