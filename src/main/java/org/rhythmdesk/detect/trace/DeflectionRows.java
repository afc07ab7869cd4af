package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Span;

/**
 * Describes each candidate together with its neighbours of the same size. One small deflection says little, but the mean
 * of a row shows whether it is this patient's P wave or a sharper complex with a T wave after it.
 */
final class DeflectionRows {
    static final int FEATURES = 11;

    private static final int NEIGHBOURS = 4;
    private static final double SAME_SIZE_RATIO = 1.8;

    private DeflectionRows() {}

    /**
     * Returns the features as {@code [feature][beat]}, NaN where there is nothing to measure.
     *
     * @param tWaves the signal where each candidate's T wave would be
     * @param logits each candidate's log-odds of being a QRS complex
     */
    static List<double[]> features(
            TraceFrames frames, double[] at, double[] heights, float[][] tWaves, double[] logits, AtrialTiming atria) {
        double[][] rows = new double[FEATURES][at.length];
        float[][] waves = new float[at.length][];
        Arrays.setAll(waves, i -> AtrialTiming.window(frames, at[i]));
        double tall = Sample.of(heights).quantile(0.85);
        double pSharpness = sharpness(atria.usualShape());
        for (int i = 0; i < at.length; i++) {
            float[] mean = new float[AtrialTiming.LENGTH];
            float[] tWave = new float[tWaves[i].length];
            double energy = 0;
            double logit = 0;
            int count = 0;
            for (int k = Math.max(0, i - NEIGHBOURS); k <= Math.min(at.length - 1, i + NEIGHBOURS); k++) {
                if (heights[k] < SAME_SIZE_RATIO * heights[i] && heights[i] < SAME_SIZE_RATIO * heights[k]) {
                    add(mean, waves[k]);
                    add(tWave, tWaves[k]);
                    energy += Windows.dot(waves[k], waves[k]);
                    logit += logits[k];
                    count++;
                }
            }
            float[] shape = Windows.standardised(mean);
            double size = Windows.dot(shape, mean) + 1e-9;
            double[] values = {
                frames.highestLogit(TraceOutput.P_WAVE, new Span(at[i] - 0.05, at[i] + 0.05)) / 3,
                2 * Windows.dot(Windows.standardised(waves[i]), atria.usualShape()),
                -Math.log(1.02 - Windows.dot(shape, atria.usualShape())),
                1.5 * Math.log(size / count / atria.usualSize()),
                Math.log(sharpness(shape) / pSharpness),
                Math.log(Windows.dot(Windows.standardised(tWave), tWave) / size + 0.03) + 1,
                -Math.log(1.01 - Windows.dot(mean, mean) / (count * energy)) - 2,
                count / 3.0 - 2,
                logit / count,
                Math.log(heights[i] / tall),
                Math.log(sharpness(shape)) + 1
            };
            for (int f = 0; f < FEATURES; f++) {
                rows[f][i] = values[f];
            }
        }
        return List.of(rows);
    }

    private static void add(float[] sum, float[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += term[i];
        }
    }

    /** Returns the energy of a standardised wave's slope. */
    private static double sharpness(float[] shape) {
        double energy = 0;
        for (int i = 1; i < shape.length; i++) {
            energy += (shape[i] - shape[i - 1]) * (shape[i] - shape[i - 1]);
        }
        return energy > 0 ? energy : Double.NaN;
    }
}
