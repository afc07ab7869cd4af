package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the peaks of a signal. */
public final class Peaks {
    private Peaks() {}

    /** The samples above a height that are the highest within {@code reach} samples on both sides; of equals, the first. */
    public static int[] dominant(float[] x, int reach, double minHeight) {
        IntStream.Builder peaks = IntStream.builder();
        int i = 0;
        while (i < x.length) {
            float height = x[i];
            int next = i + 1;
            if (height > minHeight) {
                int last = Math.min(x.length - 1, i + reach);
                while (next <= last && x[next] <= height) {
                    next++;
                }
                if (next > last && isAboveThoseBefore(x, i, reach)) {
                    peaks.add(i);
                }
            }
            i = next;
        }
        return peaks.build().toArray();
    }

    private static boolean isAboveThoseBefore(float[] x, int peak, int reach) {
        for (int i = peak - 1; i >= Math.max(0, peak - reach); i--) {
            if (x[i] >= x[peak]) {
                return false;
            }
        }
        return true;
    }

    /** Where a parabola through a peak or trough and its neighbours turns, in samples. */
    public static double refined(float[] x, int peak) {
        if (peak <= 0 || peak >= x.length - 1) {
            return peak;
        }
        double bend = x[peak - 1] - 2.0 * x[peak] + x[peak + 1];
        return bend == 0 ? peak : peak + Math.max(-0.5, Math.min(0.5, 0.5 * (x[peak - 1] - x[peak + 1]) / bend));
    }

    /** The largest magnitude between two indices, which may lie outside the signal. */
    public static float magnitude(float[] x, int from, int to) {
        float largest = 0;
        for (int i = Math.max(0, from); i < Math.min(x.length, to); i++) {
            float size = Math.abs(x[i]);
            largest = size > largest ? size : largest;
        }
        return largest;
    }

    /** The largest magnitude in each consecutive window. */
    public static double[] perWindow(float[] x, int window) {
        double[] heights = new double[Math.max(1, x.length / window)];
        Arrays.setAll(heights, w -> magnitude(x, w * window, (w + 1) * window));
        return heights;
    }
}
