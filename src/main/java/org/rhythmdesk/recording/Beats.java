package org.rhythmdesk.recording;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Heartbeats in order of time. The arrays are shared, not copied: never write to them.
 *
 * @param seconds each beat's time, from the recording's first sample
 * @param confidence for each beat, from 0 to 1; 1 for a reference beat or where a detector gives none
 * @param types for each beat; {@link BeatType#UNKNOWN} from a detector that finds only times
 */
public record Beats(double[] seconds, float[] confidence, BeatType[] types) {
    /** No beats at all. */
    public static final Beats NONE = of();

    /**
     * Makes beats of unknown type.
     *
     * @param seconds the times, in rising order
     * @param confidence one value from 0 to 1 for each time
     * @throws IllegalArgumentException if the times are out of order or the arrays differ in length
     */
    public Beats(double[] seconds, float[] confidence) {
        this(seconds, confidence, unknownTypes(seconds.length));
    }

    /**
     * Checks the arrays. Two beats may have the same time. Beats that the first release stored have no types, and these are
     * then unknown.
     *
     * @throws IllegalArgumentException if the arrays differ in length, or the times are out of order
     */
    public Beats {
        types = Objects.requireNonNullElseGet(types, () -> unknownTypes(seconds.length));
        if (seconds.length != confidence.length || seconds.length != types.length) {
            throw new IllegalArgumentException("Each beat needs one confidence and one type");
        }
        for (int i = 1; i < seconds.length; i++) {
            if (!(seconds[i] >= seconds[i - 1])) {
                throw new IllegalArgumentException("Beats must be in order of time");
            }
        }
    }

    /**
     * Returns beats at the given times, each with a confidence of 1.
     *
     * @param seconds the times, in order; the array is not copied
     * @throws IllegalArgumentException if the times are out of order
     */
    public static Beats of(double... seconds) {
        float[] confidence = new float[seconds.length];
        Arrays.fill(confidence, 1);
        return new Beats(seconds, confidence);
    }

    /**
     * Returns beats at the given samples, each with a confidence of 1.
     *
     * @param indices the samples' indices, from zero and in order
     * @param rateHz the sampling rate of the lead that they index
     * @throws IllegalArgumentException if the indices are out of order
     */
    public static Beats atSamples(int[] indices, double rateHz) {
        return of(Arrays.stream(indices).mapToDouble(index -> index / rateHz).toArray());
    }

    /** Returns the number of beats. */
    public int count() {
        return seconds.length;
    }

    /**
     * Finds the first beat at or after a time.
     *
     * @param fromSeconds any time, inside the recording or not
     * @return that beat's index, or {@link #count()} if there is none
     */
    public int indexFrom(double fromSeconds) {
        int low = 0;
        int high = seconds.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (seconds[middle] < fromSeconds) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * Returns the beats inside a span, at their original times.
     *
     * @param span includes its start and excludes its end; an empty or reversed span holds no beats
     */
    public Beats within(Span span) {
        int from = indexFrom(span.startSeconds());
        int to = Math.max(from, indexFrom(span.endSeconds()));
        return new Beats(
                Arrays.copyOfRange(seconds, from, to),
                Arrays.copyOfRange(confidence, from, to),
                Arrays.copyOfRange(types, from, to));
    }

    /**
     * Returns some of the beats, with their confidences.
     *
     * @param index is given each beat's index, and returns true to keep that beat
     */
    public Beats keeping(IntPredicate index) {
        int[] kept = IntStream.range(0, count()).filter(index).toArray();
        double[] times = new double[kept.length];
        float[] weights = new float[kept.length];
        for (int i = 0; i < kept.length; i++) {
            times[i] = seconds[kept[i]];
            weights[i] = confidence[kept[i]];
        }
        return new Beats(
                times, weights, Arrays.stream(kept).mapToObj(i -> types[i]).toArray(BeatType[]::new));
    }

    /**
     * Gives the beats other types.
     *
     * @param typeOf the new type of the beat at each index
     * @return beats at the same times, with the same confidence
     */
    public Beats withTypes(IntFunction<BeatType> typeOf) {
        return new Beats(
                seconds,
                confidence,
                IntStream.range(0, count()).mapToObj(typeOf).toArray(BeatType[]::new));
    }

    /**
     * Picks out the beats of one type.
     *
     * @param type the type to keep
     * @return those beats, which may be none
     */
    public Beats ofType(BeatType type) {
        return keeping(i -> types[i] == type);
    }

    /**
     * Finds the beat nearest to a time.
     *
     * @param atSeconds the time
     * @param reachSeconds how far from that time the beat may lie
     * @return the beat's index, or -1 if there is no beat within reach
     */
    public int nearest(double atSeconds, double reachSeconds) {
        int next = indexFrom(atSeconds);
        int best = next == count() || next > 0 && atSeconds - seconds[next - 1] < seconds[next] - atSeconds
                ? next - 1
                : next;
        return best >= 0 && Math.abs(seconds[best] - atSeconds) <= reachSeconds ? best : -1;
    }

    /**
     * Returns the same beats at other times.
     *
     * @param bySeconds added to every time; it may be negative, and so may the times that result
     */
    public Beats shifted(double bySeconds) {
        return new Beats(Arrays.stream(seconds).map(time -> time + bySeconds).toArray(), confidence, types);
    }

    private static BeatType[] unknownTypes(int count) {
        BeatType[] types = new BeatType[count];
        Arrays.fill(types, BeatType.UNKNOWN);
        return types;
    }

    /**
     * Returns the RR intervals in a new array, which is empty if there are fewer than two beats. Element {@code i} runs
     * from beat {@code i} to beat {@code i + 1}, even across noise or missing samples.
     */
    public double[] intervalsSeconds() {
        double[] intervals = new double[Math.max(0, seconds.length - 1)];
        Arrays.setAll(intervals, i -> seconds[i + 1] - seconds[i]);
        return intervals;
    }
}
