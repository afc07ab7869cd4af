package org.rhythmdesk.detect.deepmf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.recording.Beats;

/**
 * Deep-MF's view of a lead.
 *
 * @param input as the network saw it, turned over if {@code inverted}
 * @param output the windows' outputs averaged, at 250 Hz
 */
public record DeepMfResult(DeepMfInput input, boolean inverted, float[] output, double threshold) {
    /** The paper's least distance between peaks. */
    private static final int PUBLISHED_DISTANCE_SAMPLES = 12;

    private static final int PUBLISHED_WIDTH_SAMPLES = 25;
    private static final int REFRACTORY_SAMPLES = 70;
    private static final int T_WAVE_SAMPLES = 125;
    private static final double WEAK_SHARE = 0.6;

    public DeepMfResult withThreshold(double other) {
        return new DeepMfResult(input, inverted, output, other);
    }

    /**
     * The peaks above the threshold. Beyond the paper, no two are within 280 ms, and one within 500 ms of a much higher
     * one is dropped. A peak at the threshold has a confidence of a half.
     */
    public Beats beats() {
        int[] peaks = LocalMaxima.find(output, threshold, REFRACTORY_SAMPLES);
        return at(IntStream.range(0, peaks.length)
                .filter(i -> !overshadowed(peaks, i, i - 1) && !overshadowed(peaks, i, i + 1))
                .map(i -> peaks[i])
                .toArray());
    }

    /** By the paper's rule alone: at least 12 samples apart, and at most 25 wide at half height. */
    public Beats publishedBeats() {
        return at(Arrays.stream(LocalMaxima.find(output, threshold, PUBLISHED_DISTANCE_SAMPLES))
                .filter(peak -> width(peak) <= PUBLISHED_WIDTH_SAMPLES)
                .toArray());
    }

    private boolean overshadowed(int[] peaks, int own, int other) {
        return other >= 0
                && other < peaks.length
                && Math.abs(peaks[own] - peaks[other]) < T_WAVE_SAMPLES
                && output[peaks[own]] < WEAK_SHARE * output[peaks[other]];
    }

    private int width(int peak) {
        int from = peak;
        int to = peak;
        while (from > 0 && output[from - 1] > output[peak] / 2) {
            from--;
        }
        while (to < output.length - 1 && output[to + 1] > output[peak] / 2) {
            to++;
        }
        return to - from + 1;
    }

    private Beats at(int[] peaks) {
        float[] confidence = new float[peaks.length];
        for (int i = 0; i < peaks.length; i++) {
            confidence[i] = (float) Math.min(1, 0.5 * output[peaks[i]] / Math.max(1e-9, threshold));
        }
        return new Beats(Beats.atSamples(peaks, EarSignal.RATE_HZ).seconds(), confidence);
    }
}
