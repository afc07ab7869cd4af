package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** Describes each beat by the P waves around it: their distance from it, their pace and their shape. */
final class AtrialTiming {
    static final int FEATURES = 17;

    /** A P wave's window, in samples, and the place of its peak there. */
    static final int LENGTH = 19;

    static final int PEAK = 10;

    private static final double LONGEST_LEAD_SECONDS = 0.62;
    private static final double SHORTEST_LEAD_SECONDS = 0.04;
    private static final double TALL_SHARE = 0.4;

    private final TraceFrames frames;
    private final double[] at;
    private final Beats pWaves;
    private final float[][] waves;
    private final float[][] shapes;

    /** For each beat, the P wave that it may have been conducted from, or -1. */
    private final int[] own;

    /** For each beat, the first P wave since the beat before it. */
    private final int[] first;

    private final float[] usualShape;
    private final double usualSize;

    /**
     * @param at the marks of the beats
     * @param before the interval since the likely beat before each, or NaN
     * @param heights the height of each beat, of which only the tall ones tell what this patient's P wave is like
     */
    AtrialTiming(TraceFrames frames, Beats pWaves, double[] at, double[] before, double[] heights) {
        this.frames = frames;
        this.at = at;
        this.pWaves = pWaves;
        waves = new float[pWaves.count()][];
        shapes = new float[waves.length][];
        for (int p = 0; p < waves.length; p++) {
            waves[p] = window(frames, pWaves.seconds()[p]);
            shapes[p] = Windows.standardised(waves[p]);
        }
        own = new int[at.length];
        first = new int[at.length];
        double tall = TALL_SHARE * Sample.of(heights).quantile(0.8);
        float[] sum = new float[LENGTH];
        int summed = 0;
        for (int i = 0; i < at.length; i++) {
            first[i] = pWaves.indexFrom(Double.isNaN(before[i]) ? 0 : at[i] - before[i] + 0.08);
            int last = pWaves.indexFrom(at[i] - SHORTEST_LEAD_SECONDS) - 1;
            own[i] = last >= first[i] && at[i] - pWaves.seconds()[last] < LONGEST_LEAD_SECONDS ? last : -1;
            if (own[i] >= 0 && heights[i] >= tall) {
                for (int k = 0; k < LENGTH; k++) {
                    sum[k] += waves[own[i]][k];
                }
                summed++;
            }
        }
        usualShape = Windows.standardised(sum);
        usualSize = summed == 0 ? Double.NaN : Windows.dot(usualShape, sum) / summed + 1e-4 * frames.height();
    }

    /** Returns the window of a P wave that peaks at a time, with the straight line between its ends subtracted. */
    static float[] window(TraceFrames frames, double seconds) {
        return Windows.levelled(ShapeGroups.wave(frames.band(), seconds, PEAK, LENGTH), 0, LENGTH);
    }

    /** Returns the mean P wave before the tall beats, standardised. */
    float[] usualShape() {
        return usualShape;
    }

    /** Returns the norm of that mean, or NaN if no tall beat has a P wave. */
    double usualSize() {
        return usualSize;
    }

    /**
     * Returns the features as {@code [feature][beat]}, NaN where there is nothing to measure.
     *
     * @param qrsSign which way the usual QRS complex points
     * @param tSign which way the usual T wave points
     */
    List<double[]> features(double[] before, double qrsSign, double tSign) {
        double[] p = pWaves.seconds();
        double[] leads = ofOwn(i -> at[i] - p[own[i]]);
        double usualLead = Sample.of(leads).median();
        double shortLead = Sample.of(leads).quantile(0.15);
        double leadSpread =
                Sample.of(0, at.length, i -> Math.abs(leads[i] - usualLead)).mean();
        double cycle = Sample.of(1, p.length, k -> p[k] - p[k - 1]).median();
        double cycleStep = Sample.of(2, p.length, k -> Math.abs(p[k] - 2 * p[k - 1] + p[k - 2]))
                        .median()
                / cycle;
        double[] peaks = ofOwn(i -> Math.tanh(12 * waves[own[i]][PEAK] / frames.height()));
        IntPredicate hasUnanswered =
                i -> first[i] < p.length && first[i] != own[i] && p[first[i]] < at[i] - SHORTEST_LEAD_SECONDS;
        return List.of(
                each(i -> 10 * (leads[i] - 0.17)),
                each(i -> i == 0 ? 0 : 25 * (leads[i] - leads[i - 1])),
                each(i -> 15 * (leads[i] - shortLead)),
                each(i -> Math.log(leadSpread + 0.003) + 4),
                each(i -> own[i] < 0 ? -1 : 2 * pWaves.confidence()[own[i]] - 1),
                ofOwn(i -> 2 * Windows.dot(shapes[own[i]], usualShape)),
                ofOwn(i -> i == 0 || own[i - 1] < 0 ? 0 : 2 * Windows.dot(shapes[own[i]], shapes[own[i - 1]])),
                each(i -> 2 * peaks[i] * qrsSign),
                each(i -> 2 * peaks[i] * tSign),
                ofOwn(i -> Math.log(Windows.dot(shapes[own[i]], waves[own[i]]) / frames.height() + 0.01) + 2),
                each(i -> 1.5 * unanswered(i)),
                ofOwn(i -> own[i] == 0 ? 0 : 4 * Math.log((p[own[i]] - p[own[i] - 1]) / cycle)),
                each(i -> hasUnanswered.test(i) && first[i] > 0
                        ? 5 * Math.log((p[first[i]] - p[first[i] - 1]) / cycle)
                        : 0),
                each(i -> hasUnanswered.test(i) ? 2 * Windows.dot(shapes[first[i]], usualShape) : 0),
                each(i -> 3 * Math.log(before[i] / cycle)),
                each(i -> Math.log(cycleStep + 0.01) + 3),
                each(i -> frames.highestLogit(TraceOutput.P_WAVE, new Span(at[i] + 0.05, at[i] + 0.3)) / 3));
    }

    /** Adds up the probabilities of the P waves since the beat before, but for the beat's own. */
    private double unanswered(int beat) {
        double sum = 0;
        int end = own[beat] >= 0 ? own[beat] : pWaves.indexFrom(at[beat] - SHORTEST_LEAD_SECONDS);
        for (int p = first[beat]; p < end; p++) {
            sum += pWaves.confidence()[p];
        }
        return sum;
    }

    private double[] ofOwn(IntToDoubleFunction value) {
        return each(i -> own[i] < 0 ? Double.NaN : value.applyAsDouble(i));
    }

    private double[] each(IntToDoubleFunction value) {
        double[] values = new double[at.length];
        Arrays.setAll(values, value);
        return values;
    }
}
