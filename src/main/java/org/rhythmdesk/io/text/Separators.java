package org.rhythmdesk.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.Dates;
import org.rhythmdesk.io.source.Units;

/** Finds what separates a file's columns. */
final class Separators {
    private static final int JUDGED_LINES = 400;

    private Separators() {}

    static char of(List<String> head) {
        List<String> rows = head.stream().filter(Separators::isMostlyDigits).toList();
        List<String> judged = rows.subList(Math.max(0, rows.size() - JUDGED_LINES), rows.size());
        for (char separator : "\t;|".toCharArray()) {
            if (most(judged, line -> line.indexOf(separator) >= 0)) {
                return separator;
            }
        }
        Cells spaced = new Cells(Cells.SPACES);
        Cells commas = new Cells(',');
        if (most(
                        judged,
                        line -> spaced.of(line).filled() > 1
                                && !line.contains(", ")
                                && !line.contains("\",")
                                && spaced.texts().stream()
                                        .allMatch(cell ->
                                                isValue(cell) || Dates.date(cell) != null && !cell.contains(",")))
                && !most(
                        judged,
                        line -> Clock.isTime(commas.of(line).text(0))
                                && spaced.of(line).filled() == 2
                                && line.contains(","))) {
            return Cells.SPACES;
        }
        return most(judged, line -> commas.of(line + ",0").filled() > 2) && !hasDecimalCommas(head, rows)
                ? ','
                : Cells.NONE;
    }

    static boolean isValue(String cell) {
        return Numbers.isNumber(cell) || Clock.isTime(cell) || Numbers.isMissing(cell);
    }

    /** Whether rows such as {@code 145,098} are one number each, and not two whole numbers. */
    private static boolean hasDecimalCommas(List<String> head, List<String> rows) {
        List<String[]> pairs = rows.stream()
                .map(String::strip)
                .filter(line -> line.matches("[-−+]?\\d+,\\d+([eE][-+]?\\d+)?"))
                .map(line -> line.split("[,eE]", -1))
                .toList();
        if (10
                        * (pairs.size()
                                + rows.stream()
                                        .filter(line -> line.strip().matches("[-−+]?\\d+"))
                                        .count())
                < 9L * rows.size()) {
            return false;
        }
        // Digits after the comma that only ever rise are a time in the second column.
        double[] second =
                pairs.stream().mapToDouble(pair -> Double.parseDouble(pair[1])).toArray();
        long rises = IntStream.range(1, second.length)
                .filter(i -> second[i] > second[i - 1])
                .count();
        if (rises > 2
                && 8
                                * IntStream.range(1, second.length)
                                        .filter(i -> second[i] < second[i - 1])
                                        .count()
                        < rises) {
            return false;
        }
        if (pairs.stream().anyMatch(pair -> pair[1].matches("0\\d+") || pair[0].matches("[-−]0") || pair.length > 2)) {
            return true;
        }
        // A fraction jumps about from row to row, or else its whole part hardly moves; a second signal does neither.
        double[] whole = pairs.stream()
                .mapToDouble(pair -> Numbers.parse(pair[0], 0, pair[0].length(), '.'))
                .toArray();
        double[] fraction = pairs.stream()
                .mapToDouble(pair -> Double.parseDouble("0." + pair[1]))
                .toArray();
        boolean rising = IntStream.range(1, whole.length).allMatch(i -> whole[i] > whole[i - 1]);
        int first = head.indexOf(rows.get(0));
        List<String> header = first > 0 ? new Cells(',').of(head.get(first - 1)).texts() : List.of();
        if (rising || header.size() == 2 && !Units.isVoltage(header.get(1))) {
            return false;
        }
        return header.size() == 1
                || Arrays.stream(whole).distinct().count() < 8
                || IntStream.range(1, fraction.length)
                                .mapToDouble(i -> Math.abs(fraction[i] - fraction[i - 1]))
                                .average()
                                .orElse(0)
                        > 0.25;
    }

    private static boolean isMostlyDigits(String line) {
        long digits = line.chars().filter(Character::isDigit).count();
        return digits > 0
                && digits >= line.chars().filter(Character::isLetter).count() / 4
                && !line.matches("\\W*\\p{L}[^,;\\t|]*([,;\\t|][^,;\\t|]*)?");
    }

    private static boolean most(List<String> lines, Predicate<String> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }
}
