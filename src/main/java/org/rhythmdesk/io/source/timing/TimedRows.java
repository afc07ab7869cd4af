package org.rhythmdesk.io.source.timing;

import static org.rhythmdesk.recording.Warning.Kind.TIMING;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rhythmdesk.io.source.format.Channel;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.task.UserException;

/**
 * Samples with their times, as a file lists them. Every format with a time for its samples is laid out here: the rows
 * are put in order, and {@link TimeAxis} then finds the rate and the gaps.
 */
public final class TimedRows {
    /** Times that give a rate this near to the user's are still trusted for the gaps. */
    private static final double AGREEING_RATES = 0.05;

    private static final double LATEST_PACKET_SECONDS = 30;
    private static final int LEAST_RESENT_ROWS = 8;

    private final Path file;
    private final double[] seconds;
    private final float[] values;
    private int count;

    /** Takes over the first {@code count} entries of both arrays. A time is NaN where a row has none. */
    public TimedRows(Path file, double[] seconds, float[] values, int count) {
        this.file = file;
        this.seconds = seconds;
        this.values = values;
        this.count = count;
    }

    /**
     * Lays the samples out evenly, with NaN where some were lost.
     *
     * @param statedHz the rate that the file states, or NaN
     * @param givenHz the rate that the user gave, or NaN. Times that contradict it are passed over.
     */
    public Channel.Samples place(double statedHz, double givenHz, Consumer<Warning> warnings) throws UserException {
        if (Double.isNaN(givenHz)) {
            return byTimes(statedHz, warnings);
        }
        float[] asListed = Arrays.copyOf(values, count);
        List<Warning> heard = new ArrayList<>();
        String objection;
        try {
            Channel.Samples timed = byTimes(statedHz, heard::add);
            if (!(Math.abs(timed.rateHz() / givenHz - 1) > AGREEING_RATES)) {
                heard.forEach(warnings);
                return timed;
            }
            objection = String.format(Locale.ROOT, "give %.6g Hz", timed.rateHz());
        } catch (UserException refusal) {
            objection = "give no steady rate";
        }
        warnings.accept(TIMING.because(
                "The file's times " + objection + ", so --rate was used without them; any gaps are closed up"));
        return new Channel.Samples(givenHz, asListed);
    }

    private Channel.Samples byTimes(double statedHz, Consumer<Warning> warnings) throws UserException {
        if (!TimeAxis.fillIn(seconds, count)) {
            return new Channel.Samples(statedHz, Arrays.copyOf(values, count));
        }
        count = TimerFaults.dropStrays(seconds, values, count, warnings);
        TimerFaults.unwrap(seconds, count, warnings);
        // A logger that is stopped in mid-row leaves the first digits of a time.
        if (count > 2 && seconds[count - 1] < seconds[count - 2] && seconds[count - 2] > seconds[0]) {
            count--;
        }
        putInOrder(warnings);
        dropResentPackets(warnings);
        TimeAxis axis = new TimeAxis(seconds, count);
        if (axis.firstBackward() >= 0) {
            throw new UserException(
                    file,
                    "its time runs backward at data row " + (axis.firstBackward() + 1)
                            + "; save each recording as a file of its own, or if the rows are in order and only the times are wrong, give --rate");
        }
        return axis.place(file, values, statedHz, warnings);
    }

    /** Turns round a file that lists its newest row first, and moves packets that arrived late to their places. */
    private void putInOrder(Consumer<Warning> warnings) {
        int[] backward = IntStream.range(1, count)
                .filter(i -> seconds[i] < seconds[i - 1])
                .toArray();
        if (backward.length == 0) {
            return;
        }
        if (IntStream.range(1, count).allMatch(i -> seconds[i] <= seconds[i - 1])) {
            reorder(IntStream.range(0, count).map(i -> count - 1 - i).toArray());
            return;
        }
        if (Arrays.stream(backward).anyMatch(i -> seconds[i - 1] - seconds[i] > LATEST_PACKET_SECONDS)) {
            return;
        }
        int[] order = sortedOrder();
        double pace = Packets.pace(Arrays.stream(order)
                .limit(TimeAxis.JUDGED_STEPS)
                .mapToDouble(i -> seconds[i])
                .toArray());
        // Late rows fit into a hole, or repeat rows that are there. Jitter, or a time that starts again, crowds them.
        boolean fits = IntStream.range(1, count)
                .filter(i -> order[i] != order[i - 1] + 1)
                .allMatch(i -> seconds[order[i]] - seconds[order[i - 1]] > 0.7 * pace
                        || seconds[order[i]] == seconds[order[i - 1]] && values[order[i]] == values[order[i - 1]]);
        if (fits) {
            reorder(order);
            warnings.accept(TIMING.because(
                    "Rows that were out of order were sorted by their times; places where time ran backward: "
                            + backward.length));
        }
    }

    /** The rows by time, and in the file's order where times are equal. */
    private int[] sortedOrder() {
        double[] sorted = Arrays.copyOf(seconds, count);
        Arrays.sort(sorted);
        int[] taken = new int[count];
        int[] order = new int[count];
        for (int row = 0; row < count; row++) {
            int low = 0;
            for (int high = count; low < high; ) {
                int middle = (low + high) >>> 1;
                if (sorted[middle] < seconds[row]) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            order[low + taken[low]++] = row;
        }
        return order;
    }

    private void reorder(int[] order) {
        double[] oldSeconds = Arrays.copyOf(seconds, count);
        float[] oldValues = Arrays.copyOf(values, count);
        for (int i = 0; i < count; i++) {
            seconds[i] = oldSeconds[order[i]];
            values[i] = oldValues[order[i]];
        }
    }

    /** A packet that was sent twice gives one time to two equal runs of samples. */
    private void dropResentPackets(Consumer<Warning> warnings) {
        int kept = 0;
        int previousRows = 0;
        for (int from = 0, to = 1; to <= count; to++) {
            if (to == count || seconds[to] != seconds[from]) {
                int half = (to - from) / 2;
                boolean resent = half >= LEAST_RESENT_ROWS
                        && half == previousRows
                        && Arrays.equals(values, from, from + half, values, from + half, to);
                previousRows = resent ? half : to - from;
                if (kept < from) {
                    System.arraycopy(seconds, from, seconds, kept, previousRows);
                    System.arraycopy(values, from, values, kept, previousRows);
                }
                kept += previousRows;
                from = to;
            }
        }
        if (kept < count) {
            warnings.accept(TIMING.because("Rows that repeat the packet before them were left out: " + (count - kept)));
            count = kept;
        }
    }
}
