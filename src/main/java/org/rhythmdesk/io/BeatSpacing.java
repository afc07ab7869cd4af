package org.rhythmdesk.io;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rhythmdesk.dsp.Sample;

/**
 * A quick look at how far apart a signal's beats are. It counts in samples, so that it works when the rate is wrong, and
 * it answers only for sharp, evenly spaced beats, so that fibrillation, pauses and noise give no answer.
 *
 * @param intervalSamples from one beat to the next
 * @param riseSamples how long a beat would take to reach its height at its steepest slope
 */
record BeatSpacing(double intervalSamples, double riseSamples) {
    static final int EXCERPT_SAMPLES = 1 << 14;
    private static final int[] SLOPE_SPANS = {32, 8, 2};
    private static final int BLOCKS = 6;
    private static final int LEAST_INTERVALS = 6;

    /** Steep slopes that are closer than this many spans belong to one beat. */
    private static final int BEAT_SPANS = 5;

    /** A sine's mean slope is 0.64 of its steepest, and an ECG's is below 0.1. */
    private static final double MOST_MEAN_SLOPE = 0.2;

    private static final double INTERVAL_TOLERANCE = 0.15;
    private static final double LEAST_EVEN_SHARE = 0.8;

    /** Judges the excerpt that starts at a sample. */
    static Optional<BeatSpacing> of(float[] samples, int from) {
        int to = Math.min(samples.length, from + EXCERPT_SAMPLES);
        if (to - from < SLOPE_SPANS[0] + BLOCKS) {
            return Optional.empty();
        }
        for (int span : SLOPE_SPANS) {
            float[] slopes = slopes(samples, from, to, span);
            OptionalDouble interval = interval(slopes, span);
            if (interval.isPresent()) {
                double height = steep(slopes(samples, from, to, SLOPE_SPANS[0]));
                return Optional.of(
                        new BeatSpacing(interval.getAsDouble(), height / steep(slopes(samples, from, to, 1))));
            }
        }
        return Optional.empty();
    }

    /** The size of the change over a span of samples, and 0 where one is missing. */
    private static float[] slopes(float[] samples, int from, int to, int span) {
        float[] slopes = new float[to - from - span];
        for (int i = 0; i < slopes.length; i++) {
            float slope = Math.abs(samples[from + i + span] - samples[from + i]);
            slopes[i] = Float.isNaN(slope) ? 0 : slope;
        }
        return slopes;
    }

    /** The steepest slope of a typical block, which an artefact does not change. */
    private static double steep(float[] slopes) {
        double[] steepest = new double[BLOCKS];
        for (int block = 0, i = 0; block < BLOCKS; block++) {
            for (int end = slopes.length * (block + 1) / BLOCKS; i < end; i++) {
                steepest[block] = slopes[i] > steepest[block] ? slopes[i] : steepest[block];
            }
        }
        return Sample.of(steepest).median();
    }

    private static OptionalDouble interval(float[] slopes, int span) {
        int count = slopes.length;
        double steep = steep(slopes);
        double sum = 0;
        for (float slope : slopes) {
            sum += slope;
        }
        if (!(sum / count < MOST_MEAN_SLOPE * steep)) {
            return OptionalDouble.empty();
        }
        double[] intervals = new double[count / (BEAT_SPANS * span) + 1];
        int found = 0;
        for (int start = -1, end = -1, i = 0; i < count; i++) {
            if (slopes[i] > steep / 2) {
                if (start >= 0 && i - end > BEAT_SPANS * span) {
                    intervals[found++] = i - start;
                }
                start = start < 0 || i - end > BEAT_SPANS * span ? i : start;
                end = i;
            }
        }
        if (found < LEAST_INTERVALS) {
            return OptionalDouble.empty();
        }
        double usual = Sample.of(Arrays.copyOf(intervals, found)).median();
        long even = Arrays.stream(intervals, 0, found)
                .filter(interval -> Math.abs(interval / usual - 1) <= INTERVAL_TOLERANCE)
                .count();
        return even >= LEAST_EVEN_SHARE * found && even * usual >= count / 2.0
                ? OptionalDouble.of(usual)
                : OptionalDouble.empty();
    }
}
