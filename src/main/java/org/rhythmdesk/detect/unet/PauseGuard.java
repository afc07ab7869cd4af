package org.rhythmdesk.detect.unet;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.io.source.Range;
import org.rhythmdesk.recording.Beats;

/**
 * Keeps P waves from hiding a pause. The network is taught that small beats are beats, and so can take the P waves of a
 * heart block for them. Where leaving the suspects out would open a pause, they are left out.
 */
final class PauseGuard {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double PAUSE_SECONDS = 2.8;
    private static final double SMALL_SHARE = 0.45;
    private static final double DOUBTFUL = 0.45;
    private static final double CERTAIN = 0.87;
    private static final double LIKE_A_BEAT = 0.8;
    private static final int COMPARED_BEATS = 8;
    private static final int QRS_REACH = 12;
    private static final double TALLEST_P_MILLIVOLTS = 0.28;
    private static final double RIPPLE_MILLIVOLTS = 0.075;
    private static final double LEAST_T_SHARE = 0.13;

    /** The steepest step of a wave, as a share of its height. */
    private static final double BLUNT = 0.31;

    private PauseGuard() {}

    /** A suspect is small, and either doubtful, or less than certain and unlike the full-sized beats near it. */
    static Beats apply(float[] band, boolean calibrated, Beats beats) {
        double[] at = beats.seconds();
        double[] heights = Arrays.stream(at)
                .map(seconds -> Range.of(Windows.cut(band, index(seconds) - QRS_REACH, 2 * QRS_REACH + 1))
                        .width())
                .toArray();
        if (calibrated && isStandstill(band, beats, heights)) {
            return Beats.NONE;
        }
        double small = SMALL_SHARE * Quantiles.of(heights, 0.75);
        Beats full = beats.keeping(i -> heights[i] >= small);
        IntPredicate trusted = i -> heights[i] >= small
                || beats.confidence()[i] >= CERTAIN
                || beats.confidence()[i] >= DOUBTFUL && likeness(band, at[i], full) >= LIKE_A_BEAT;
        Beats firm = beats.keeping(trusted);
        return beats.keeping(i -> {
            int next = firm.indexFrom(at[i]);
            double end = next == firm.count() ? band.length / RATE_HZ : firm.seconds()[next];
            return end == at[i] || end - (next == 0 ? 0 : firm.seconds()[next - 1]) < PAUSE_SECONDS;
        });
    }

    /** With no real beat to compare them to, P waves are known by being low, blunt and without a T wave, and ripples by being lower still. */
    private static boolean isStandstill(float[] band, Beats beats, double[] heights) {
        if (!(Quantiles.of(heights, 0.9) < TALLEST_P_MILLIVOLTS)) {
            return false;
        }
        double[] steepness = IntStream.range(0, heights.length)
                .mapToDouble(i -> {
                    float[] steps = steps(band, index(beats.seconds()[i]));
                    return Peaks.magnitude(steps, 0, steps.length) / heights[i];
                })
                .toArray();
        return Quantiles.median(steepness) < BLUNT && meanTWave(band, beats) < LEAST_T_SHARE * Quantiles.median(heights)
                || Quantiles.median(heights) < RIPPLE_MILLIVOLTS
                        && Quantiles.median(beats.confidence()) < DOUBTFUL + 0.1;
    }

    /** The swing of the mean beat where its T wave would be, about the line between that stretch's ends. */
    private static double meanTWave(float[] band, Beats beats) {
        float[] mean = new float[index(0.36)];
        for (double seconds : beats.seconds()) {
            float[] wake = Windows.cut(band, index(seconds + 0.14), mean.length);
            for (int i = 0; i < mean.length; i++) {
                mean[i] +=
                        (wake[i] - wake[0] - (wake[mean.length - 1] - wake[0]) * i / (mean.length - 1)) / beats.count();
            }
        }
        return Range.of(mean).width();
    }

    private static double likeness(float[] band, double seconds, Beats full) {
        float[] shape = shape(band, index(seconds));
        int next = full.indexFrom(seconds);
        return IntStream.range(Math.max(0, next - COMPARED_BEATS), Math.min(full.count(), next + COMPARED_BEATS))
                .mapToDouble(i -> Windows.dot(shape, shape(band, index(full.seconds()[i]))))
                .max()
                .orElse(0);
    }

    private static float[] shape(float[] band, int peak) {
        return Windows.standardised(steps(band, peak));
    }

    /** The steps from sample to sample, in which a sharp complex and a smooth wave differ most. */
    private static float[] steps(float[] band, int peak) {
        float[] around = Windows.cut(band, peak - QRS_REACH, 2 * QRS_REACH + 2);
        float[] steps = new float[around.length - 1];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = around[i + 1] - around[i];
        }
        return steps;
    }

    private static int index(double seconds) {
        return (int) Math.round(seconds * RATE_HZ);
    }
}
