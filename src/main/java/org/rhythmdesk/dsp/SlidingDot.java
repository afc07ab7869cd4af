package org.rhythmdesk.dsp;

import java.util.Arrays;

/** Slides a template along a signal: the matched filter. */
public final class SlidingDot {
    private static final int BLOCK = 2048;

    private SlidingDot() {}

    /** {@code out[n] = sum of template[k] * signal[n + k - anchor]}, with zeros beyond the signal's ends. */
    public static float[] correlate(float[] signal, float[] template, int anchor) {
        float[] out = new float[signal.length];
        float[] sums = new float[Math.min(BLOCK, signal.length)];
        float[] shifted = new float[sums.length];
        // The JIT vectorises a loop only where both arrays share one index, hence the copy for each tap.
        for (int start = 0; start < signal.length; start += BLOCK) {
            int length = Math.min(BLOCK, signal.length - start);
            Arrays.fill(sums, 0);
            for (int k = 0; k < template.length; k++) {
                int offset = start + k - anchor;
                int from = Math.max(0, -offset);
                int to = Math.min(length, signal.length - offset);
                if (from < to) {
                    System.arraycopy(signal, from + offset, shifted, from, to - from);
                    addScaled(sums, shifted, template[k], from, to);
                }
            }
            System.arraycopy(sums, 0, out, start, length);
        }
        return out;
    }

    private static void addScaled(float[] sums, float[] terms, float factor, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += factor * terms[i];
        }
    }

    /** A template's gain at a frequency. */
    public static double gainAt(float[] template, double frequencyHz, double rateHz) {
        double real = 0;
        double imaginary = 0;
        for (int k = 0; k < template.length; k++) {
            double phase = 2 * Math.PI * frequencyHz * k / rateHz;
            real += template[k] * Math.cos(phase);
            imaginary += template[k] * Math.sin(phase);
        }
        return Math.hypot(real, imaginary);
    }
}
