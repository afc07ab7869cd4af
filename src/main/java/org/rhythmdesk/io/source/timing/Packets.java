package org.rhythmdesk.io.source.timing;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;

/**
 * Times that advance in steps, because the rows of a packet share one time or the clock ticks slower than the samples.
 * A packet can be stamped late but never early, so a delay passes, whereas a loss makes every later packet late.
 */
final class Packets {
    private static final double LEAST_MEAN_ROWS = 2.5;
    private static final int LEAST_PACKETS = 3;

    /** Rows that a receiver stamps one by one as it unpacks them lie closer together than this. */
    private static final double BURST_SECONDS = 0.0015;

    /** How many packets on each side of a long step tell a loss from a delay. */
    private static final int WITNESSES = 8;

    private static final double LEAST_LOST_SAMPLES = 2.5;
    private static final double LEAST_LOSS_IN_BURSTS_SECONDS = 0.25;

    /** The first row of each packet, and then the number of rows. */
    private final int[] bounds;

    private final double[] seconds;
    private final int count;
    private final double usualRows;
    private final double usualStep;
    private final double quantum;
    private final boolean equalSizes;

    /** The row to which each packet's time belongs. */
    private final int[] stampedRows;

    /** The samples that were lost before each packet. */
    private final double[] lost;

    /** The packets whose times count. One at either end may have been cut, and its time with it. */
    private final int first;

    private final int last;
    private double period;
    private double periodError;
    private double jitterSeconds;

    private Packets(int[] bounds, double[] seconds) {
        this.bounds = bounds;
        this.seconds = seconds;
        count = seconds.length;
        double[] steps = each(1, count, this::step);
        usualRows = Sample.of(each(0, count, this::rows)).median();
        usualStep = Sample.of(steps).median();
        quantum = TimeAxis.quantum(steps);
        equalSizes = IntStream.range(0, count).filter(k -> rows(k) == usualRows).count() >= 0.7 * count;
        boolean stampedFirst = quantum > usualStep / 2 || misfit(1) < misfit(0);
        stampedRows = IntStream.range(0, count)
                .map(k -> stampedFirst ? bounds[k] : bounds[k + 1] - 1)
                .toArray();
        first = stampedFirst && rows(0) < usualRows ? 1 : 0;
        last = !stampedFirst && rows(count - 1) < usualRows ? count - 2 : count - 1;
        lost = new double[count];
        double longest = 3 * Sample.of(steps).quantile(0.9);
        double overall = periodOver(k -> step(k) <= longest);
        boolean bursts = IntStream.rangeClosed(first + 1, last)
                        .filter(k -> step(k) < 0.4 * overall * advance(k))
                        .count()
                > count / 20.0 + 1;
        // Where many packets are lost the median step spans two, and the steps are whole multiples of a shorter one.
        double shortStep = Sample.of(steps).quantile(0.25);
        boolean multiples = Arrays.stream(steps)
                        .filter(step -> Math.abs(step / shortStep - Math.rint(step / shortStep)) < 0.2)
                        .count()
                >= 0.9 * steps.length;
        double typical = periodOver(k -> step(k) < 1.5 * (multiples ? shortStep : usualStep));
        period = bursts || Double.isNaN(typical) ? overall : typical;
        for (int pass = 0; pass < 3; pass++) {
            findLosses(bursts);
            fit();
        }
        if (last < count - 1 && equalSizes && !bursts) {
            // A cut packet's time is that of its last row or of its full length, which still shows whole packets lost.
            double excess = step(count - 1) / period - (rows(count - 1) + usualRows) / 2;
            lost[count - 1] = usualRows * Math.max(0, Math.rint((excess - jitterSeconds / period) / usualRows));
        }
    }

    /** Returns null unless the first {@code rows} times advance in steps. */
    static @Nullable Packets in(double[] times, int rows) {
        double together =
                Math.min(BURST_SECONDS, pace(Arrays.copyOf(times, Math.min(rows, TimeAxis.JUDGED_STEPS))) / 4);
        IntPredicate startsPacket = i -> i == 0 || times[i] - times[i - 1] > together;
        long packets = IntStream.range(0, rows).filter(startsPacket).count();
        if (packets < LEAST_PACKETS || rows < LEAST_MEAN_ROWS * packets) {
            return null;
        }
        int[] bounds = IntStream.rangeClosed(0, rows)
                .filter(i -> i == rows || startsPacket.test(i))
                .toArray();
        return new Packets(bounds, each(0, (int) packets, k -> times[bounds[k]]));
    }

    /** The rough time from one row to the next, in the times' own unit. Rows may lack a time, or run backward. */
    static double pace(double[] times) {
        int[] timed = IntStream.range(0, times.length)
                .filter(i -> !Double.isNaN(times[i]))
                .toArray();
        int[] changes = IntStream.range(0, timed.length)
                .filter(k -> k == 0 || times[timed[k]] != times[timed[k - 1]])
                .map(k -> timed[k])
                .toArray();
        int lag = Math.max(1, changes.length / 4);
        return changes.length < 2
                ? Double.NaN
                : Sample.of(each(
                                lag,
                                changes.length,
                                k -> Math.abs(times[changes[k]] - times[changes[k - lag]])
                                        / (changes[k] - changes[k - lag])))
                        .median();
    }

    /** The rate, which is a whole number if the times' precision allows one. */
    double rateHz() {
        double rate = 1 / period;
        double slack = rate * (3 * periodError / period + Math.min(quantum, period) / (seconds[last] - seconds[first]));
        return Math.abs(rate - Math.rint(rate)) <= Math.min(slack, 4e-3 * rate) ? Math.rint(rate) : rate;
    }

    /** The rates of successive stretches, each long enough that the jitter of its ends hardly counts. */
    DoubleSummaryStatistics localRates() {
        DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
        double late = Sample.of(each(first + 1, last + 1, k -> step(k) - period * (advance(k) + lost[k])))
                .quantile(0.98);
        double samples = 0;
        for (int start = first, k = first + 1; k <= last; k++) {
            samples += advance(k) + lost[k];
            if (seconds[k] - seconds[start] >= Math.max(4, 60 * Math.max(late, jitterSeconds))) {
                rates.accept(samples / (seconds[k] - seconds[start]));
                start = k;
                samples = 0;
            }
        }
        return rates;
    }

    Skips skips() {
        Skips skips = new Skips();
        IntStream.range(0, count).filter(k -> lost[k] > 0).forEach(k -> skips.add(bounds[k], lost[k]));
        return skips;
    }

    private void findLosses(boolean bursts) {
        jitterSeconds = Math.max(
                0,
                -Sample.of(each(first + 1, last + 1, k -> step(k) - period * advance(k)))
                        .quantile(0.02));
        double least = Math.max(
                Math.max(bursts ? LEAST_LOSS_IN_BURSTS_SECONDS : LEAST_LOST_SAMPLES * period, coarserQuantum()),
                Math.min(3 * jitterSeconds, 0.6 * usualRows * period));
        for (int since = first, k = first + 1; k <= last; k++) {
            lost[k] = 0;
            if (delay(k) - delay(k - 1) > least / 2) {
                double shift = leastDelay(k, Math.min(last, k + WITNESSES))
                        - leastDelay(Math.max(since, k - WITNESSES), k - 1);
                // The last packets have too few after them to show that a delay has passed.
                if (shift > least + (k + 2 > last ? jitterSeconds : 0)) {
                    double packets = shift / period / usualRows;
                    boolean whole = equalSizes
                            && packets > 0.5
                            && Math.abs(packets - Math.rint(packets)) * usualRows * period <= least;
                    lost[k] = Math.rint(whole ? Math.rint(packets) * usualRows : shift / period);
                    since = k;
                }
            }
        }
    }

    /** Times with a fixed count of digits grow coarser, and shift by part of their new unit when they do. 0 otherwise. */
    private double coarserQuantum() {
        double late = TimeAxis.quantum(each(Math.max(1, count - WITNESSES), count, this::step));
        return late > quantum && late > step(count - 1) / 2 ? late : 0;
    }

    /** Fits one slope to the times by least squares. A loss that is not a few whole packets starts a line of its own. */
    private void fit() {
        double xx = 0;
        double xy = 0;
        double yy = 0;
        double position = 0;
        double meanX = 0;
        double meanY = 0;
        for (int points = 0, k = first; k <= last; k++) {
            boolean counted =
                    lost[k] == 0 || equalSizes && lost[k] % usualRows == 0 && lost[k] <= WITNESSES * usualRows;
            position += k == first ? 0 : advance(k) + lost[k];
            points = counted ? points + 1 : 1;
            double y = seconds[k] - seconds[first];
            double dx = position - meanX;
            double dy = y - meanY;
            meanX += dx / points;
            meanY += dy / points;
            xx += dx * (position - meanX);
            xy += dx * (y - meanY);
            yy += dy * (y - meanY);
        }
        if (xx > 0 && xy > 0) {
            period = xy / xx;
            periodError = Math.sqrt(Math.max(0, yy - period * xy) / Math.max(1, last - first - 1) / xx);
        }
    }

    /** How unevenly the steps fit the rows of the packet that each leads to (0), or of the packet before it (1). */
    private double misfit(int before) {
        double[] periods = each(1, count, k -> step(k) / rows(k - before));
        return Sample.of(periods).quantile(0.75) / Sample.of(periods).quantile(0.25);
    }

    private double periodOver(IntPredicate counts) {
        int[] packets = IntStream.rangeClosed(first + 1, last).filter(counts).toArray();
        return Arrays.stream(packets).mapToDouble(this::step).sum()
                / Arrays.stream(packets).map(this::advance).sum();
    }

    private double leastDelay(int from, int to) {
        return IntStream.rangeClosed(from, to).mapToDouble(this::delay).min().orElseThrow();
    }

    private double delay(int packet) {
        return seconds[packet] - seconds[0] - period * stampedRows[packet];
    }

    private double step(int packet) {
        return seconds[packet] - seconds[packet - 1];
    }

    private int advance(int packet) {
        return stampedRows[packet] - stampedRows[packet - 1];
    }

    private int rows(int packet) {
        return bounds[packet + 1] - bounds[packet];
    }

    private static double[] each(int from, int to, IntToDoubleFunction value) {
        return IntStream.range(from, to).mapToDouble(value).toArray();
    }
}
