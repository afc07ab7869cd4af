package org.rhythmdesk.recording;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Heartbeats in order of time. The arrays are shared, not copied: never write to them.
 *
 * @param confidence for each beat, from 0 to 1; 1 for a reference beat or where a detector gives none
 */
public record Beats(double[] seconds, float[] confidence) {
    public static final Beats NONE = of();

    public Beats {
        if (seconds.length != confidence.length) {
            throw new IllegalArgumentException("Each beat needs one confidence");
        }
        for (int i = 1; i < seconds.length; i++) {
            if (!(seconds[i] >= seconds[i - 1])) {
                throw new IllegalArgumentException("Beats must be in order of time");
            }
        }
    }

    /** Beats at these times, each with full confidence. */
    public static Beats of(double... seconds) {
        float[] confidence = new float[seconds.length];
        Arrays.fill(confidence, 1);
        return new Beats(seconds, confidence);
    }

    public static Beats atSamples(int[] indices, double rateHz) {
        return of(Arrays.stream(indices).mapToDouble(index -> index / rateHz).toArray());
    }

    public int count() {
        return seconds.length;
    }

    /** The index of the first beat at or after a time, or {@link #count()} if there is none. */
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

    /** The beats inside a span, at their original times. */
    public Beats within(Span span) {
        int from = indexFrom(span.startSeconds());
        int to = Math.max(from, indexFrom(span.endSeconds()));
        return new Beats(Arrays.copyOfRange(seconds, from, to), Arrays.copyOfRange(confidence, from, to));
    }

    /** The beats whose index passes a test. */
    public Beats keeping(IntPredicate index) {
        int[] kept = IntStream.range(0, count()).filter(index).toArray();
        double[] times = new double[kept.length];
        float[] weights = new float[kept.length];
        for (int i = 0; i < kept.length; i++) {
            times[i] = seconds[kept[i]];
            weights[i] = confidence[kept[i]];
        }
        return new Beats(times, weights);
    }

    public Beats shifted(double bySeconds) {
        return new Beats(Arrays.stream(seconds).map(time -> time + bySeconds).toArray(), confidence);
    }

    /** The RR intervals: element {@code i} runs from beat {@code i} to beat {@code i + 1}. */
    public double[] intervalsSeconds() {
        double[] intervals = new double[Math.max(0, seconds.length - 1)];
        Arrays.setAll(intervals, i -> seconds[i + 1] - seconds[i]);
        return intervals;
    }
}
