package org.rhythmdesk.denoise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Quantiles;

/** Estimates a lead's noise between its beats, from 20 to 45 Hz, where a heart at rest is silent and no recorder has yet cut off. */
final class NoiseLevel {
    private static final double QRS_REACH_SECONDS = 0.1;
    private static final int MOST_SAMPLES = 4000;
    /** The median magnitude of a standard normal variable. */
    private static final double MEDIAN_MAGNITUDE = 0.6745;

    private NoiseLevel() {}

    /** The standard deviation of the white noise that has as much power there; 0 for a flat lead. */
    static double of(float[] signal, double rateHz, int[] peaks) {
        Butterworth band = Butterworth.bandPass(2, rateHz, Math.min(20, 0.25 * rateHz), 45);
        float[] filtered = band.zeroPhase(signal);
        int reach = (int) (QRS_REACH_SECONDS * rateHz);
        for (int peak : peaks) {
            Arrays.fill(filtered, Math.max(0, peak - reach), Math.min(filtered.length, peak + reach + 1), Float.NaN);
        }
        // A bridged gap or a stuck lead is a straight line, and says nothing of the noise elsewhere.
        for (int i = 2; i < signal.length - 2; i++) {
            float bend = Math.abs(signal[i - 2] + signal[i + 2] - 2 * signal[i])
                    + Math.abs(signal[i - 1] + signal[i + 1] - 2 * signal[i]);
            filtered[i] = bend <= 8 * Math.ulp(signal[i]) ? Float.NaN : filtered[i];
        }
        int stride = Math.max(1, signal.length / MOST_SAMPLES);
        double[] magnitudes = IntStream.iterate(0, i -> i < signal.length, i -> i + stride)
                .filter(i -> !Float.isNaN(filtered[i]))
                .mapToDouble(i -> Math.abs(filtered[i]))
                .toArray();
        float[] impulse = new float[2 * (int) rateHz + 41];
        impulse[impulse.length / 2] = 1;
        double energy = 0;
        for (float value : band.zeroPhase(impulse)) {
            energy += value * value;
        }
        return magnitudes.length == 0 ? 0 : Quantiles.median(magnitudes) / MEDIAN_MAGNITUDE / Math.sqrt(energy);
    }
}
