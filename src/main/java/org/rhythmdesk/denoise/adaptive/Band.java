package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.dsp.Butterworth;

/** One octave of frequencies. The bands of a signal add up to it exactly. */
record Band(double lowHz, double highHz) {
    /** Below this is wander, which is removed before the signal is split. */
    static final double LOWEST_HZ = 0.35;

    /** Returns the bands for a sampling rate, the highest first. */
    static List<Band> forRate(double rateHz) {
        List<Band> bands = new ArrayList<>();
        double low = 0;
        for (double high = 0.7; high < Math.min(100, 0.4 * rateHz); low = high, high *= 2) {
            bands.add(0, new Band(low, high));
        }
        bands.add(0, new Band(low, rateHz / 2));
        return bands;
    }

    /** Takes this band out of a signal from which the higher bands have been taken, and returns it. */
    float[] takeFrom(float[] rest, double rateHz) {
        float[] lower = lowHz == 0
                ? new float[rest.length]
                : Butterworth.lowPass(2, rateHz, lowHz).zeroPhase(rest);
        float[] band = new float[rest.length];
        for (int i = 0; i < rest.length; i++) {
            band[i] = rest[i] - lower[i];
            rest[i] = lower[i];
        }
        return band;
    }

    /** Returns about the time that one wave of this band takes. */
    double periodSeconds() {
        return 1 / Math.max(0.5, 1.4 * lowHz);
    }

    boolean isWithin(double fromHz, double toHz) {
        return lowHz >= fromHz && lowHz < toHz;
    }
}
