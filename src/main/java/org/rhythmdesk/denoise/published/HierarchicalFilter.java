package org.rhythmdesk.denoise.published;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.denoise.estimate.BeatFusion;
import org.rhythmdesk.denoise.estimate.BeatPrior;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.denoise.estimate.Estimate;
import org.rhythmdesk.dsp.Gaps;

/**
 * HKF as published: cuts a window around each R-peak, learns from the first 15, smooths each, filters from beat to
 * beat, and stitches the windows together. The paper's sizes at 360 Hz are kept as durations.
 */
public final class HierarchicalFilter {
    private static final double WINDOW_SECONDS = 300 / 360.0;
    private static final double PRIOR_REACH_SECONDS = 2 / 360.0;
    /** L1 and L2, which the paper does not give; chosen on DS1. */
    private static final double AVERAGING_REACH_SECONDS = 5 / 360.0;

    private static final int WARM_UP_BEATS = 15;

    private final float[][] signals;
    private final double rateHz;
    private final int[] peaks;
    private final int window;
    private final double[] scale;

    public HierarchicalFilter(float[][] signals, double rateHz, int[] peaks) {
        this.signals = signals;
        this.rateHz = rateHz;
        this.peaks = peaks;
        window = Math.max(4, samples(WINDOW_SECONDS));
        scale = Arrays.stream(signals).mapToDouble(HierarchicalFilter::spread).toArray();
    }

    IntraBeatSmoother warmUp() {
        return IntraBeatSmoother.learn(
                Arrays.stream(peaks).limit(WARM_UP_BEATS).mapToObj(this::cut).toList(),
                samples(PRIOR_REACH_SECONDS),
                samples(AVERAGING_REACH_SECONDS));
    }

    public Estimate run(DenoiseMethod method) {
        IntraBeatSmoother smoother = warmUp();
        int reach = samples(AVERAGING_REACH_SECONDS);
        Square[] observation = Square.averaged(smoother.covariance(), reach);
        if (method == DenoiseMethod.INTER) {
            Arrays.fill(observation, smoother.observation());
        }
        var result = Estimate.empty(signals.length, signals[0].length, new ArrayList<>(), prior(smoother));
        float[] weights = new float[signals[0].length];
        InterBeatFilter filter = null;
        for (int peak : peaks) {
            double[][] raw = cut(peak);
            double[][] smooth = smoother.smooth(raw);
            double[][] observed = method == DenoiseMethod.INTER ? raw : smooth;
            if (filter == null || method == DenoiseMethod.INTRA) {
                filter = new InterBeatFilter(observed, observation, method == DenoiseMethod.RMGD, reach);
            } else {
                filter.update(observed);
            }
            result.beats()
                    .add(new BeatFusion(
                            peak / rateHz, method == DenoiseMethod.INTRA ? 0 : 1, filter.gain(), filter.novelty()));
            overlay(result, weights, peak - window / 2, smooth, filter);
        }
        for (int lead = 0; lead < signals.length; lead++) {
            stitch(result.signals()[lead], weights, signals[lead]);
            stitch(result.intraBeat()[lead], weights, signals[lead]);
            float[] noise = new float[weights.length];
            Arrays.fill(noise, (float)
                    (scale[lead] * Math.sqrt(smoother.observation().at(lead, lead))));
            stitch(result.deviation()[lead], weights, noise);
        }
        return result;
    }

    private void overlay(Estimate result, float[] weights, int start, double[][] smooth, InterBeatFilter filter) {
        for (int t = Math.max(0, -start); t < Math.min(window, weights.length - start); t++) {
            float weight = Math.min(t + 1, window - t);
            weights[start + t] += weight;
            for (int lead = 0; lead < signals.length; lead++) {
                result.signals()[lead][start + t] += (float) (weight * scale[lead] * filter.state()[t][lead]);
                result.intraBeat()[lead][start + t] += (float) (weight * scale[lead] * smooth[t][lead]);
                result.deviation()[lead][start + t] +=
                        (float) (weight * scale[lead] * Math.sqrt(filter.covariance()[t].at(lead, lead)));
            }
        }
    }

    /** Section III-E: overlaps are averaged and gaps crossed by a line. Before the first window and after the last, nothing is done. */
    private void stitch(float[] sums, float[] weights, float[] outside) {
        int from = peaks[0] - window / 2;
        int to = peaks[peaks.length - 1] - window / 2 + window;
        for (int i = 0; i < sums.length; i++) {
            sums[i] = i < from || i >= to ? outside[i] : weights[i] > 0 ? sums[i] / weights[i] : Float.NaN;
        }
        System.arraycopy(Gaps.bridged(sums), 0, sums, 0, sums.length);
    }

    private BeatPrior prior(IntraBeatSmoother smoother) {
        float[] shape = new float[window];
        float[] noise = new float[window];
        for (int t = 0; t < window; t++) {
            shape[t] = t == 0 ? 0 : (float) (shape[t - 1] + scale[0] * smoother.increments()[t][0]);
            noise[t] = (float) (scale[0] * Math.sqrt(smoother.process()[t].at(0, 0)));
        }
        return new BeatPrior(-(window / 2) / rateHz, shape, noise);
    }

    private double[][] cut(int peak) {
        double[][] beat = new double[window][signals.length];
        for (int t = 0; t < window; t++) {
            int sample = Math.max(0, Math.min(signals[0].length - 1, peak - window / 2 + t));
            Arrays.setAll(beat[t], lead -> signals[lead][sample] / scale[lead]);
        }
        return beat;
    }

    private int samples(double seconds) {
        return (int) Math.round(seconds * rateHz);
    }

    private static double spread(float[] signal) {
        double mean = IntStream.range(0, signal.length)
                .mapToDouble(i -> signal[i])
                .average()
                .orElse(0);
        double deviation = Math.sqrt(IntStream.range(0, signal.length)
                .mapToDouble(i -> Math.pow(signal[i] - mean, 2))
                .average()
                .orElse(0));
        return deviation > 0 ? deviation : 1;
    }
}
