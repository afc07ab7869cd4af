package org.rhythmdesk.io.source.timing;

import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * Finds the rate in a column of times, which may be rounded, may jitter, may advance in steps ({@link Packets}), and may
 * skip where rows were lost. Lost rows become missing samples, so that everything after them keeps its true time.
 */
public final class TimeAxis {
    /** Where a time column gives no unit, the one that puts the rate in this range is meant. At most one can. */
    private static final double LOWEST_GUESS_HZ = 25;

    private static final double HIGHEST_GUESS_HZ = 20_000;
    private static final double[] GUESSED_SECONDS = {1, 1e-3, 1e-6, 1e-9, 86_400};

    /** Times this large count nanoseconds, or Windows' ticks of 100 ns. */
    private static final double EARLIEST_TICKS = 1e17;

    private static final double[] GUESSED_TICK_SECONDS = {1e-7, 1e-9};
    private static final double RATE_TOLERANCE = 0.02;
    private static final double SAME_RATE = 1e-3;
    private static final double UNEVEN_PACE = 1.05;
    private static final double CHANGED_PACE = 1.2;
    static final int JUDGED_STEPS = 20_000;
    private static final double MOST_JITTER_SECONDS = 0.25;
    private static final int LEAST_OVERLAPS = 3;
    private static final int LEAST_BACKLOG_ROWS = 20;

    private final double[] seconds;
    private final int count;
    private final double quantum;
    private final double gapSeconds;
    private final boolean jittery;
    private final double period;
    private final @Nullable Packets packets;

    /** Takes over the first {@code count} times, in seconds, and may change them. */
    TimeAxis(double[] seconds, int count) {
        this.seconds = seconds;
        this.count = count;
        packets = Packets.in(seconds, count);
        double[] steps = IntStream.range(1, Math.min(count, JUDGED_STEPS))
                .mapToDouble(i -> seconds[i] - seconds[i - 1])
                .toArray();
        quantum = Math.max(quantum(steps), lastQuantum());
        double usual = Sample.of(steps).quantile(0.995);
        double median = Sample.of(Arrays.stream(steps).filter(step -> step > 0).toArray())
                .median();
        double typical = Arrays.stream(steps)
                .filter(step -> step >= 0 && step <= Math.max(2.5 * median, 1.05 * quantum))
                .average()
                .orElse(Double.NaN);
        double overall = Arrays.stream(steps)
                .filter(step -> step <= Math.max(usual, 2.5 * median))
                .average()
                .orElse(Double.NaN);
        // Lost rows only lengthen steps, whereas jitter and bursts also shorten other steps by as much.
        // Times that are counted back from each packet's arrival overlap a little at many seams.
        jittery = packets != null
                || Arrays.stream(steps)
                                .filter(step -> step < 0.7 * overall - quantum)
                                .count()
                        > steps.length / 40
                || Arrays.stream(steps)
                                .filter(step -> step < 0 && step > -MOST_JITTER_SECONDS)
                                .count()
                        >= LEAST_OVERLAPS;
        period = jittery ? overall : typical;
        gapSeconds = jittery
                ? Math.max(MOST_JITTER_SECONDS, 3 * usual)
                : Math.max(1.5 * period, period + (quantum > 2 * period ? 1.05 : 0.95) * quantum);
        if (packets == null) {
            spreadBacklogs();
        }
    }

    /** The rate that some times give, in whatever order; NaN if they give none. A time is NaN where a row has none. */
    public static double rateHz(double[] times, double secondsPerUnit) {
        double[] seconds =
                Arrays.stream(times).map(time -> time * secondsPerUnit).toArray();
        if (!fillIn(seconds, seconds.length)) {
            return Double.NaN;
        }
        Arrays.sort(seconds);
        return new TimeAxis(seconds, seconds.length).rateHz();
    }

    /**
     * Gives a time to the rows that have none, and returns false if fewer than two have one. Where most rows lack it,
     * each gets its packet's time. Otherwise they lie evenly between their neighbours.
     */
    static boolean fillIn(double[] seconds, int count) {
        if (Arrays.stream(seconds, 0, count).noneMatch(Double::isNaN)) {
            return count > 1;
        }
        int[] timed =
                IntStream.range(0, count).filter(i -> !Double.isNaN(seconds[i])).toArray();
        if (timed.length < 2) {
            return false;
        }
        int last = timed[timed.length - 1];
        if (timed.length > count / 3 || timed.length == 2) {
            for (int s = 1; s < timed.length; s++) {
                int before = timed[s - 1];
                double start = seconds[before];
                double step = (seconds[timed[s]] - start) / (timed[s] - before);
                for (int i = s == 1 ? 0 : before; i < (timed[s] == last ? count : timed[s]); i++) {
                    seconds[i] = start + (i - before) * step;
                }
            }
        } else if (timed[0] == 0) {
            for (int i = 1; i < count; i++) {
                seconds[i] = Double.isNaN(seconds[i]) ? seconds[i - 1] : seconds[i];
            }
        } else {
            double pace = Packets.pace(Arrays.copyOf(seconds, Math.min(count, Math.max(JUDGED_STEPS, timed[1] + 1))));
            Arrays.fill(seconds, last + 1, count, seconds[last] + (count - 1 - last) * pace);
            for (int i = last - 1; i >= 0; i--) {
                seconds[i] = Double.isNaN(seconds[i]) ? seconds[i + 1] : seconds[i];
            }
        }
        return true;
    }

    /** Spreads out rows that a stalled receiver stamped all at once. They mark no gap, because no row was lost. */
    private void spreadBacklogs() {
        for (int i = 1; i < count; i++) {
            double before = seconds[i - 1];
            double stall = seconds[i] - before;
            if (stall > gapSeconds && stall > LEAST_BACKLOG_ROWS * period && quantum <= 2 * period) {
                int last = i;
                while (last < count
                        && seconds[last] - before < 2 * stall
                        && seconds[last] - before > 1.1 * (last - i + 1) * period) {
                    last++;
                }
                if (last < count && seconds[last] - before < 2 * stall) {
                    for (int row = i; row < last; row++) {
                        seconds[row] = before + (seconds[last] - before) * (row - i + 1) / (last - i + 1);
                    }
                }
            }
        }
    }

    /** The seconds that one unit of a time column must be, if only one makes sense. */
    public static OptionalDouble guessUnit(double[] times) {
        double step = Packets.pace(Arrays.copyOf(times, Math.min(times.length, JUDGED_STEPS)));
        return Arrays.stream(
                        Arrays.stream(times).anyMatch(time -> time > EARLIEST_TICKS)
                                ? GUESSED_TICK_SECONDS
                                : GUESSED_SECONDS)
                .filter(unit -> 1 / (step * unit) >= LOWEST_GUESS_HZ && 1 / (step * unit) < HIGHEST_GUESS_HZ)
                .findFirst();
    }

    /** The rate between the gaps; a whole number if the times' rounding allows one. NaN if time stands still. */
    double rateHz() {
        if (packets != null) {
            return packets.rateHz();
        }
        double span = 0;
        long intervals = 0;
        int runs = 0;
        for (int start = 0, i = 1; i <= count; i++) {
            if (i == count || seconds[i] - seconds[i - 1] > gapSeconds) {
                // With times much coarser than the period, only the moments at which they tick over are exact.
                int from = quantum > 2 * period ? nextTick(start, i - 1, 1) : start;
                int to = quantum > 2 * period ? nextTick(i - 1, from, -1) + (i - 1 > from ? 1 : 0) : i - 1;
                span += seconds[Math.min(to, i - 1)] - seconds[from];
                intervals += Math.min(to, i - 1) - from - repeats(from, Math.min(to, i - 1));
                runs++;
                start = i;
            }
        }
        double rate = span > 0 ? intervals / span : Double.NaN;
        double slack = rate * (runs * (jittery ? gapSeconds / 3 : Math.min(quantum, period)) / span + 1e-9);
        return Math.abs(rate - Math.rint(rate)) <= Math.min(slack, 2e-3 * rate) ? Math.rint(rate) : rate;
    }

    /** The index of the first time that runs backward, or −1. */
    int firstBackward() {
        return IntStream.range(1, count)
                .filter(i -> seconds[i]
                        < seconds[i - 1] - (packets != null ? MOST_JITTER_SECONDS : jittery ? gapSeconds : 0))
                .findFirst()
                .orElse(-1);
    }

    /**
     * Lays the values out evenly, with NaN where rows were lost and without rows that were written twice.
     *
     * @param statedHz the rate that the file states, which holds if the times agree with it; NaN if there is none
     */
    Channel.Samples place(Path file, float[] values, double statedHz, Consumer<Warning> warnings) throws UserException {
        double timedHz = rateHz();
        double rateHz = Double.isNaN(timedHz) || agree(timedHz, statedHz) ? statedHz : timedHz;
        if (!Double.isNaN(statedHz) && rateHz != statedHz) {
            warnings.accept(TIMING.because(String.format(
                    Locale.ROOT,
                    "The file states %.6g Hz but its times give %.6g Hz, which was used",
                    statedHz,
                    rateHz)));
        }
        return new Channel.Samples(
                rateHz, Double.isNaN(timedHz) ? Arrays.copyOf(values, count) : placed(file, values, rateHz, warnings));
    }

    /**
     * Whether two rates differ by no more than the times' jitter or rounding explains. A writer that adds up a rounded
     * period, such as 0.0028 s for 360 Hz, gives times that are a little too fast or slow throughout.
     */
    private boolean agree(double timedHz, double statedHz) {
        double difference = Math.abs(timedHz / statedHz - 1);
        double jitter = (jittery ? MOST_JITTER_SECONDS : quantum) / (seconds[count - 1] - seconds[0]);
        boolean roundedPeriod = Math.abs(Math.rint(1 / statedHz / quantum) * quantum * timedHz - 1) < SAME_RATE;
        return difference < RATE_TOLERANCE && (difference < SAME_RATE + jitter || roundedPeriod);
    }

    private float[] placed(Path file, float[] values, double rateHz, Consumer<Warning> warnings) throws UserException {
        checkPace(file, packets == null ? localRates() : packets.localRates(), warnings);
        if (packets != null) {
            return packets.skips().insertedInto(Arrays.copyOf(values, count), file, warnings);
        }
        double lost = 0;
        for (int i = 1; i < count; i++) {
            lost += lostBefore(i, rateHz);
        }
        int repeated = repeats(0, count - 1);
        float[] placed = Limits.allocate(file, count - repeated + lost, count);
        for (int i = 0, at = 0; i < count; i++) {
            if (i == 0 || !isRepeat(i)) {
                at += i == 0 ? 0 : 1 + (int) lostBefore(i, rateHz);
                placed[at] = values[i];
            }
        }
        if (lost > 0) {
            warnings.accept(TIMING.because(String.format(
                    Locale.ROOT, "The times skip %.3f s in all; those samples are missing", lost / rateHz)));
        }
        if (repeated > 0) {
            warnings.accept(TIMING.because("Rows that repeat the time before them were left out: " + repeated));
        }
        return placed;
    }

    private DoubleSummaryStatistics localRates() {
        double blockSeconds = Math.max(4, 40 * gapSeconds);
        DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
        for (int start = 0, i = 1; i < count; i++) {
            if (seconds[i] - seconds[i - 1] > gapSeconds) {
                start = i;
            } else if (seconds[i] - seconds[start] >= blockSeconds) {
                rates.accept((i - start - repeats(start, i)) / (seconds[i] - seconds[start]));
                start = i;
            }
        }
        return rates;
    }

    /** Warns of a sampling rate that varies, or refuses it, because assuming one rate would give wrong heart rates. */
    private void checkPace(Path file, DoubleSummaryStatistics rates, Consumer<Warning> warnings) throws UserException {
        if (rates.getCount() > 1 && rates.getMax() > UNEVEN_PACE * rates.getMin()) {
            String range = String.format(Locale.ROOT, "between %.0f and %.0f Hz", rates.getMin(), rates.getMax());
            // Times that jitter were stamped by a receiver, and may vary even though the device samples evenly.
            if (!jittery && rates.getMax() > CHANGED_PACE * rates.getMin()) {
                throw new UserException(
                        file,
                        "its times give a rate that changes, " + range
                                + "; save each part as a file of its own, or if the times are wrong, give --rate");
            }
            warnings.accept(TIMING.because(
                    "The times give a rate that varies " + range + ", so heart rates may be off as much"));
        }
    }

    private double lostBefore(int row, double rateHz) {
        double step = seconds[row] - seconds[row - 1];
        return step > gapSeconds ? Math.max(0, Math.rint(step * rateHz) - 1) : 0;
    }

    private boolean isRepeat(int row) {
        return !jittery && quantum < 1.01 * period && seconds[row] == seconds[row - 1];
    }

    private int repeats(int from, int to) {
        return (int) IntStream.rangeClosed(from + 1, to).filter(this::isRepeat).count();
    }

    private int nextTick(int from, int limit, int direction) {
        int i = from;
        while (i != limit && seconds[i] == seconds[from]) {
            i += direction;
        }
        return i;
    }

    /** Times that are written with a fixed count of digits, as by MATLAB's csvwrite, grow coarser at each power of ten. */
    private double lastQuantum() {
        double decade = count == 0 ? 0 : Math.pow(10, Math.floor(Math.log10(seconds[count - 1])));
        double[] steps = IntStream.range(Math.max(1, count - JUDGED_STEPS), count)
                .filter(i -> seconds[0] < decade && seconds[i - 1] >= decade)
                .mapToDouble(i -> seconds[i] - seconds[i - 1])
                .toArray();
        return Arrays.stream(steps).anyMatch(step -> step > 0) ? quantum(steps) : 0;
    }

    /** The power of ten to which the times were rounded. */
    static double quantum(double[] steps) {
        for (double unit : new double[] {1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5}) {
            if (Arrays.stream(steps).allMatch(step -> Math.abs(step - unit * Math.rint(step / unit)) < 6e-7)) {
                return unit;
            }
        }
        return 1e-6;
    }
}
