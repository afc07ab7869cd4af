package org.rhythmdesk.denoise.adaptive;

import org.rhythmdesk.dsp.Windows;

/** Finds impulses, such as pacing spikes, which are too brief to stand out in any one octave. */
final class Spikes {
    private static final double HALF_WIDTH_SECONDS = 0.006;
    private static final double NOISE_REACH_SECONDS = 0.5;
    /** An impulse stands this many standard deviations out from the samples beside it. */
    private static final float DEVIATIONS = 5.5f;

    private Spikes() {}

    /** Takes the impulses out of a signal, and returns them. */
    static float[] takeFrom(float[] signal, double rateHz) {
        int half = (int) Math.max(1, Math.round(HALF_WIDTH_SECONDS * rateHz));
        float[] squares = new float[signal.length];
        for (int i = half; i < signal.length - half; i++) {
            float rise = signal[i] - (signal[i - half] + signal[i + half]) / 2;
            squares[i] = rise * rise;
        }
        int reach = (int) (NOISE_REACH_SECONDS * rateHz);
        float[] around = Windows.mean(squares, reach);
        float[] own = Windows.mean(squares, 2 * half);
        float[] spikes = new float[signal.length];
        for (int i = half; i < signal.length - half; i++) {
            float noise = around[i] - own[i] * (4 * half + 1) / (2 * reach + 1);
            if (squares[i] > DEVIATIONS * DEVIATIONS * noise
                    && squares[i] >= Math.max(squares[i - half], squares[i + half])) {
                float before = signal[i - half];
                float after = signal[i + half];
                for (int k = 1 - half; k < half; k++) {
                    float line = before + (after - before) * (k + half) / (2 * half);
                    spikes[i + k] += signal[i + k] - line;
                    signal[i + k] = line;
                }
            }
        }
        return spikes;
    }
}
