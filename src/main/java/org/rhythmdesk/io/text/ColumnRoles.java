package org.rhythmdesk.io.text;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FactFields;
import org.rhythmdesk.io.source.LeadNames;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.source.format.NotARecordingException;
import org.rhythmdesk.io.source.timing.TimeAxis;
import org.rhythmdesk.task.UserException;

/**
 * What each column of a text file is for.
 *
 * @param time the column that places the rows, or null if there is none
 * @param secondsPerUnit of the time column
 * @param counter a column that numbers the rows, or null if there is none
 * @param statedRateHz NaN unless the title rows or a column of its own give one
 */
record ColumnRoles(
        List<Column> signals,
        @Nullable Column time,
        double secondsPerUnit,
        @Nullable Column counter,
        double statedRateHz) {
    private static final double SLOWEST_SIGNAL_HZ = 10;
    private static final int FEW_ROWS = 1000;
    private static final int MOST_TURNS = 16;
    private static final Pattern RATE = Pattern.compile("fs|srate|sfreq|sampl(e|ing)(rate|freq(uency)?)(hz)?");
    private static final Pattern TABLE_HEADING = Pattern.compile(
            "(episode|file|segment|annotation|record|recording|patient|subject|label|class)(s|id|name)?|age|sex|diagnosis");

    static ColumnRoles of(Path file, Layout layout, double titleRateHz) throws UserException {
        List<Column> columns = layout.columns();
        List<Column> signals = columns.stream()
                .filter(column -> !column.isNamedTime()
                        && !column.isCounter()
                        && !statesRate(column)
                        && !(column.isRamp() && (columns.size() > 1 || column.onlyRises())))
                .toList();
        Column time = timeColumn(columns, signals);
        // A column that only its numbers make a time, such as a slowly rising temperature, yields to a stated rate.
        if (time != null
                && !time.isNamedTime()
                && Math.abs(TimeAxis.rateHz(time.rows(), secondsPerUnit(time).orElseThrow()) / titleRateHz - 1) > 0.2) {
            time = null;
        }
        ColumnRoles roles = new ColumnRoles(
                signals,
                time,
                time == null ? 1 : secondsPerUnit(time).orElseThrow(),
                columns.stream()
                        .filter(column -> column.isCounter() && column.countsRows())
                        .findFirst()
                        .orElse(null),
                columns.stream()
                        .filter(ColumnRoles::statesRate)
                        .mapToDouble(column -> column.head()[0])
                        .findFirst()
                        .orElse(titleRateHz));
        roles.check(file, layout);
        return roles;
    }

    /** Refuses the layouts that would read as something that they are not. */
    private void check(Path file, Layout layout) throws UserException {
        Optional<String> wordy =
                layout.headings().stream().filter(Column::namesEcg).findFirst();
        if (wordy.isPresent()
                && isSampled()
                && signals.stream()
                        .noneMatch(column -> Column.namesEcg(column.name()) || Units.isVoltage(column.unit()))
                && layout.columns().stream()
                        .noneMatch(column -> column.index() == layout.headings().indexOf(wordy.get()))) {
            throw new UserException(file, "its column " + wordy.get() + " does not hold plain numbers, such as -0.125");
        }
        if (signals.isEmpty()) {
            throw new NotARecordingException(
                    file, "it holds times or counts, but no column of plain numbers that could be a signal");
        }
        if (isTable(layout.headings())) {
            throw new NotARecordingException(file, "it is a table of labels or facts, not a recording");
        }
        if (runsAlongRows()) {
            throw new UserException(
                    file, "each of its rows holds several samples of one signal; save it with one sample in each row");
        }
        if (takesTurns()) {
            throw new UserException(
                    file, "its rows take turns among several signals; save each signal in a column of its own");
        }
        if (time == null && layout.columns().stream().anyMatch(Column::countsDown)) {
            throw new UserException(file, "its rows are numbered backward; sort them");
        }
    }

    /** As far as the first rows tell; NaN if they do not. */
    double likelyRateHz() {
        return time == null || !Double.isNaN(statedRateHz)
                ? statedRateHz
                : TimeAxis.rateHz(time.rows(), secondsPerUnit);
    }

    /** The start, if the times are Unix time between 2001 and 2100, which is taken as UTC. */
    @Nullable
    LocalDateTime unixStart() {
        double seconds = time == null || time.clock() || secondsPerUnit > 1 ? 0 : time.head()[0] * secondsPerUnit;
        return seconds < 1e9 || seconds > 4.1e9
                ? null
                : LocalDateTime.ofInstant(Instant.ofEpochMilli(Math.round(seconds * 1e3)), ZoneOffset.UTC);
    }

    private static boolean statesRate(Column column) {
        return RATE.matcher(FactFields.key(column.name())).matches() && column.isConstant();
    }

    /**
     * Picks the time column. A numeric one with a stated unit is preferred, because a clock beside it is usually a
     * phone's and jitters.
     */
    private static @Nullable Column timeColumn(List<Column> columns, List<Column> signals) {
        return columns.stream()
                .filter(column -> !signals.contains(column)
                        && !column.isCounter()
                        && !statesRate(column)
                        && (!LeadNames.isOther(column.name())
                                || column.statedSeconds().isPresent() && column.risesSteadily())
                        && !isTableHeading(column.name())
                        && column.head().length > 1
                        && !column.isConstant()
                        && secondsPerUnit(column).isPresent())
                .min(Comparator.comparing(Column::startsAgain)
                        .thenComparingInt(column ->
                                column.clock() ? 1 : column.statedSeconds().isPresent() ? 0 : 2)
                        .thenComparingLong(column ->
                                -Arrays.stream(column.head()).distinct().count()))
                .orElse(null);
    }

    private static OptionalDouble secondsPerUnit(Column time) {
        return time.statedSeconds().isPresent() ? time.statedSeconds() : TimeAxis.guessUnit(time.rows());
    }

    /**
     * Whether the file is an ordinary table: nothing suggests an ECG, and its headings or its slow rate rule one out.
     */
    private boolean isTable(List<String> headings) {
        if (signals.stream()
                .anyMatch(column -> column.head().length > 0
                        && (Units.isVoltage(column.unit()) || LeadNames.isEcg(column.name())))) {
            return false;
        }
        double rateHz = likelyRateHz();

        // Any rising column, such as a learning curve's steps, is a time in some unit, but then a very brief one.
        boolean brief = time != null && !time.isNamedTime() && time.head().length < Math.min(FEW_ROWS, rateHz);
        return rateHz < SLOWEST_SIGNAL_HZ
                || brief
                || !isSampled()
                        && headings.stream().anyMatch(ColumnRoles::isTableHeading)
                        && signals.stream()
                                .noneMatch(column -> !isTableHeading(column.name()) && isSmooth(column.head()));
    }

    private boolean isSampled() {
        return likelyRateHz() >= SLOWEST_SIGNAL_HZ && (time == null || !time.startsAgain());
    }

    private static boolean isTableHeading(String name) {
        return TABLE_HEADING.matcher(FactFields.key(name)).matches();
    }

    /** Whether neighbouring rows are much more alike than distant ones, and yet most differ. */
    private static boolean isSmooth(double[] values) {
        return IntStream.range(1, values.length)
                                .filter(i -> values[i] != values[i - 1])
                                .count()
                        > values.length / 2
                && distance(values, values, 1) < 0.5 * distance(values, values, values.length / 4);
    }

    /** Whether each row's last value leads on to the next row's first, better than to the one below it. */
    private boolean runsAlongRows() {
        double[] first = signals.get(0).head();
        double[] last = signals.get(signals.size() - 1).head();
        return signals.size() > 2
                && distance(last, first, 1) < 0.6 * Math.min(distance(first, first, 1), distance(last, last, 1));
    }

    /** Whether each time stands in several rows, and a value is more like the one a whole time later than the next. */
    private boolean takesTurns() {
        double[] times = time == null ? new double[0] : time.head();
        int turns = (int) Arrays.stream(times).takeWhile(at -> at == times[0]).count();
        double[] values = signals.get(signals.size() - 1).head();
        return turns > 1
                && turns <= MOST_TURNS
                && IntStream.range(1, times.length).allMatch(i -> (times[i] == times[i - 1]) == (i % turns > 0))
                && distance(values, values, turns) < 0.7 * distance(values, values, 1);
    }

    /** The mean difference between one column's values and another's some rows further down. */
    private static double distance(double[] upper, double[] lower, int rows) {
        return IntStream.range(rows, Math.min(upper.length, lower.length))
                .mapToDouble(i -> Math.abs(lower[i] - upper[i - rows]))
                .average()
                .orElse(Double.NaN);
    }
}
