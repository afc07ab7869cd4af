package org.rhythmdesk.io.source.timing;

import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.rhythmdesk.recording.Warning;

/** Mends a column of times whose rows are in the right order, but whose timer overflowed or gave a stray value. */
final class TimerFaults {
    /** A time further than this from its neighbours is no late packet. */
    private static final double STRAY_SECONDS = 30;

    private static final int MOST_STRAY_ROWS = 256;
    /** The times on either side of stray ones lie at most this far apart. */
    private static final double BRIDGED_SECONDS = 5;

    /**
     * The periods after which timers start again: a day, and counters of 16 to 32 bits that tick in the usual units. A
     * time that starts again after any other period begins another recording.
     */
    private static final double[] PERIODS_SECONDS = DoubleStream.concat(
                    DoubleStream.of(86_400),
                    DoubleStream.of(16, 24, 31, 32)
                            .flatMap(bits -> DoubleStream.of(1e-3, 1e-4, 1e-6, 1.0 / 1024, 1.0 / 32_768)
                                    .map(tick -> tick * Math.pow(2, bits))))
            .filter(period -> period >= 2)
            .toArray();

    private TimerFaults() {}

    /** Takes the rows with stray times out of both arrays, and returns how many rows are left. */
    static int dropStrays(double[] seconds, float[] values, int count, Consumer<Warning> warnings) {
        int kept = 0;
        for (int row = leadingZeros(seconds, count); row < count; row++) {
            row = kept == 0 ? row : afterStrays(seconds, count, row, seconds[kept - 1]);
            seconds[kept] = seconds[row];
            values[kept++] = values[row];
        }
        if (kept < count) {
            warnings.accept(
                    TIMING.because("Rows whose times lie far from their neighbours' were left out: " + (count - kept)));
        }
        return kept;
    }

    /** Counts the rows that were stamped before the timer was set. */
    private static int leadingZeros(double[] seconds, int count) {
        int zeros = 0;
        while (zeros < count && seconds[zeros] == 0) {
            zeros++;
        }
        return zeros <= MOST_STRAY_ROWS && 2 * zeros < count && seconds[zeros] > STRAY_SECONDS ? zeros : 0;
    }

    /** The first row from a given one on that has no stray time. Times are stray only if the timer then comes back. */
    private static int afterStrays(double[] seconds, int count, int from, double before) {
        int row = from;
        while (row < Math.min(count, from + MOST_STRAY_ROWS)
                && (seconds[row] == 0 && before > 0 || Math.abs(seconds[row] - before) > STRAY_SECONDS)) {
            row++;
        }
        return row < count && seconds[row] >= before && seconds[row] - before <= BRIDGED_SECONDS ? row : from;
    }

    /** Lets the times run on wherever the timer overflowed. */
    static void unwrap(double[] seconds, int count, Consumer<Warning> warnings) {
        double added = 0;
        int wraps = 0;
        for (int row = 1; row < count; row++) {
            double step = seconds[row] + added - seconds[row - 1];
            for (int i = 0; step < -1 && i < PERIODS_SECONDS.length; i++) {
                double period = PERIODS_SECONDS[i];
                if (step + period >= 0 && step + period <= Math.min(1, period / 20)) {
                    added += period;
                    wraps++;
                    break;
                }
            }
            seconds[row] += added;
        }
        if (wraps > 0) {
            warnings.accept(TIMING.because(
                    "The timer overflows and starts again, and was counted on; places where it does: " + wraps));
        }
    }
}
