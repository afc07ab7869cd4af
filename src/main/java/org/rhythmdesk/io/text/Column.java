package org.rhythmdesk.io.text;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Units;

/**
 * A column of numbers or clock times.
 *
 * @param name without its unit; empty if the file has no header
 * @param head its first values; for a clock, in seconds
 * @param rows the same by row, with NaN where a row has none
 */
record Column(int index, String name, String unit, boolean clock, char decimalMark, double[] head, double[] rows) {
    private static final Pattern BRACKETED = Pattern.compile("(.*?)\\s*[\\[({]([^\\[\\](){}]*)[])}]\\s*");
    private static final Pattern SUFFIXED = Pattern.compile("(?:(.*?)(?:\\h+in\\h+|[\\h_/,.-]+))?([\\p{L}?\uFFFD]+)");
    private static final Pattern TIME = Pattern.compile(
            "(?iu)t|.*(time|zeit|temps|tiempo|tempo|tijd|czas|čas|zaman|aika|время|時間|时间|elapsed|epoch|date).*|tid|ts");
    private static final Pattern COUNTER = Pattern.compile(
            "(?iu).*(index|counter|packet|frame).*|(sample|row)\\W*(#|n[or]\\.?|num\\w*|id)|#|n[or]?\\.?|idx|id|n?seq");
    private static final Pattern HUMPED = Pattern.compile("(.*\\p{Ll})(\\p{Lu}\\p{Ll}+)");

    /** PhysioNet's unit for a column of sample numbers, such as {@code 0.00277778 sec}. */
    private static final Pattern INTERVAL = Pattern.compile("(0\\.\\d+) sec");

    private static final double EARLIEST_UNIX_MILLISECONDS = 1e12;

    /**
     * Takes the unit from a row of its own, else from the heading: {@code ECG [mV]}, {@code ecg_mV} or {@code timeMs}.
     *
     * @param laterCells from further on, since a lead may start with nothing but zeros
     */
    static Column of(int index, String heading, String unitCell, List<String> cells, List<String> laterCells) {
        String name = heading.replace('（', '(').replace('）', ')').replaceFirst("^[#%]\\s*(?=\\S)", "");
        name = name.replaceFirst("(?iu)(?<=[\\h_\\[(][muµμ])[\\h_]+(?=v[])]?$)", "");
        String unit = unitCell.replaceAll("[\\[\\]()]", "");
        Matcher bracketed = BRACKETED.matcher(name);
        Matcher suffixed = SUFFIXED.matcher(name);
        Matcher humped = HUMPED.matcher(name);
        if (bracketed.matches() && (isUnit(bracketed.group(2)) || Units.isOther(bracketed.group(2)))) {
            unit = isSilent(unit) ? bracketed.group(2) : unit;
            name = bracketed.group(1);
        } else if (suffixed.matches()
                && isUnit(suffixed.group(2))
                && !name.matches("(?i)(lead|ecg|ekg)?\\h*(V|MV)(?<!mV)|H")) {
            unit = isSilent(unit) ? suffixed.group(2) : unit;
            name = Objects.requireNonNullElse(suffixed.group(1), "");
        } else if (humped.matches() && isUnit(humped.group(2))) {
            unit = isSilent(unit) ? humped.group(2) : unit;
            name = humped.group(1);
        }
        long clocks = cells.stream().filter(Clock::isTime).count();
        boolean clock = clocks > 0
                && 2 * clocks > cells.stream().filter(cell -> !cell.isEmpty()).count();
        char mark = Numbers.decimalMark(
                Stream.concat(cells.stream(), laterCells.stream()).toList());
        Clock reader = new Clock();
        double[] rows = cells.stream()
                .mapToDouble(cell -> cell.isEmpty()
                        ? Double.NaN
                        : clock ? reader.seconds(cell) : Numbers.parse(cell, 0, cell.length(), mark))
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
        return new Column(
                index,
                name,
                unit,
                clock,
                mark,
                Arrays.stream(rows).filter(Double::isFinite).toArray(),
                rows);
    }

    /** This column's numbers under another's heading. */
    Column headedAs(Column other) {
        return new Column(index, other.name, other.unit, clock, decimalMark, head, rows);
    }

    private static boolean isSilent(String unit) {
        return unit.isEmpty() || unit.equals("-");
    }

    static boolean namesEcg(String heading) {
        Column column = of(0, heading, "", List.of(), List.of());
        return LeadNames.isEcg(column.name) && !column.isNamedTime();
    }

    static boolean isUnit(String text) {
        return Units.isVoltage(text)
                || secondsPer(text).isPresent()
                || !text.isEmpty() && Units.canBeVoltage(text)
                || text.matches("(?i)[hms]+:[hms:.,f]+");
    }

    /** How many seconds one of its values is, if it says. */
    OptionalDouble statedSeconds() {
        return clock ? OptionalDouble.of(1) : secondsPer(unit);
    }

    boolean isNamedTime() {
        return clock
                || statedSeconds().isPresent()
                || TIME.matcher(name).matches() && !Units.isVoltage(unit) && (advances() || !LeadNames.isEcg(name));
    }

    /** Whether it only goes one way, or rises steadily, as no ECG does. */
    boolean isRamp() {
        return head.length >= 8
                && !Units.isVoltage(unit)
                && !isConstant()
                && (steps(step -> step < 0) == 0 || steps(step -> step > 0) == 0 || risesSteadily());
    }

    /** Whether it rises by like steps, whatever its heading. It may stand still within a packet, and seldom turn back. */
    boolean risesSteadily() {
        double[] rises = IntStream.range(1, head.length)
                .mapToDouble(i -> head[i] - head[i - 1])
                .filter(step -> step > 0)
                .toArray();
        if (rises.length < 8 || 8 * steps(step -> step < 0) > rises.length) {
            return false;
        }
        double usual = Sample.of(rises).median();
        return steps(step -> Math.abs(step - usual) <= usual / 2) >= 0.75 * rises.length;
    }

    /** Whether it counts rows, perhaps starting again at some power of two. */
    boolean isCounter() {
        return statedSeconds().isEmpty()
                && (COUNTER.matcher(name).matches() && !isNamedTime()
                        || countsRows() && head[0] < EARLIEST_UNIX_MILLISECONDS);
    }

    /** Whether it goes up by one from nearly every row to the next, or else back to zero. */
    boolean countsRows() {
        long wraps = IntStream.range(1, head.length)
                .filter(i -> head[i] == 0 && head[i - 1] >= 7)
                .count();
        return head.length > 8 && steps(step -> step == 1) + wraps > 0.95 * (head.length - 1);
    }

    boolean countsDown() {
        return head.length > 8 && COUNTER.matcher(name).matches() && steps(step -> step != -1) == 0;
    }

    boolean onlyRises() {
        return steps(step -> step <= 0) == 0;
    }

    boolean isConstant() {
        return head.length > 0 && steps(step -> step != 0) == 0;
    }

    /** Whether it turns back at some row, as the milliseconds within a second do. */
    boolean startsAgain() {
        double span =
                Arrays.stream(head).max().orElse(0) - Arrays.stream(head).min().orElse(0);
        return steps(step -> step < -span / 2) > 0;
    }

    /** Whether it goes one way, but for some jitter. */
    boolean advances() {
        long up = steps(step -> step > 0);
        long down = steps(step -> step < 0);
        return Math.min(up, down) <= 0.4 * Math.max(up, down);
    }

    private long steps(DoublePredicate kind) {
        return IntStream.range(1, head.length)
                .filter(i -> kind.test(head[i] - head[i - 1]))
                .count();
    }

    private static OptionalDouble secondsPer(String unit) {
        Matcher interval = INTERVAL.matcher(unit);
        return interval.matches()
                ? OptionalDouble.of(1 / Units.rateHz(Double.parseDouble(interval.group(1))))
                : Units.secondsPer(unit);
    }
}
