package org.rhythmdesk.rhythm.features;

import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;

/** Cuts and measures short stretches of a signal. */
final class Stretches {
    private Stretches() {}

    /** From a position between two samples. */
    static float[] cut(float[] signal, double from, int length) {
        int whole = (int) Math.floor(from);
        float part = (float) (from - whole);
        float[] around = Windows.cut(signal, whole, length + 1);
        float[] out = new float[length];
        for (int i = 0; i < length; i++) {
            out[i] = around[i] + part * (around[i + 1] - around[i]);
        }
        return out;
    }

    /** Sample by sample, leaving out NaN; zero where there is nothing. */
    static float[] median(float[][] stretches, int length) {
        float[] median = new float[length];
        for (int i = 0; i < length; i++) {
            int sample = i;
            double value =
                    Sample.of(0, stretches.length, s -> stretches[s][sample]).median();
            median[i] = Double.isNaN(value) ? 0 : (float) value;
        }
        return median;
    }

    static double stepEnergy(float[] x, int from, int to) {
        double energy = 0;
        for (int i = from + 1; i < to; i++) {
            energy += (x[i] - x[i - 1]) * (x[i] - x[i - 1]);
        }
        return energy;
    }

    static double bendEnergy(float[] x, int from, int to) {
        double energy = 0;
        for (int i = from + 2; i < to; i++) {
            double bend = x[i] - 2 * x[i - 1] + x[i - 2];
            energy += bend * bend;
        }
        return energy;
    }
}
