package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;
import org.rhythmdesk.dsp.SlidingDot;

/**
 * The filter that flattens a noise's spectrum from 2 to 45 Hz. A matched filter is optimal only on a signal that has
 * passed through it.
 */
record Whitening(float[] taps) {
    private static final int LENGTH = 256;
    private static final int REACH = 100;

    static Whitening of(float[] noise) {
        var fft = new FloatFFT_1D(LENGTH);
        double[] power = new double[LENGTH / 2];
        for (int start = 0; start + LENGTH <= noise.length; start += LENGTH / 2) {
            float[] block = new float[LENGTH];
            for (int i = 0; i < LENGTH; i++) {
                block[i] = (float) (noise[start + i] * (1 - Math.cos(2 * Math.PI * i / LENGTH)));
            }
            // The signal's typical RMS is 1, so this keeps an artefact from setting the spectrum.
            double weight = 1 / Math.max(3, Math.pow(EarSignal.rms(block, 0, LENGTH), 2));
            fft.realForward(block);
            for (int bin = 1; bin < power.length; bin++) {
                power[bin] += weight * (block[2 * bin] * block[2 * bin] + block[2 * bin + 1] * block[2 * bin + 1]);
            }
        }
        double floor = 1e-3 * Arrays.stream(power, 5, 40).average().orElse(0) + 1e-12;
        float[] response = new float[LENGTH];
        for (int bin = 1; bin < power.length; bin++) {
            double hertz = bin * EarSignal.RATE_HZ / LENGTH;
            response[2 * bin] = (float) (Math.max(0, Math.min(1, Math.min(hertz / 2, (45 - hertz) / 8)))
                    / Math.sqrt(power[bin] + floor));
        }
        fft.realInverse(response, true);
        float[] taps = new float[2 * REACH + 1];
        for (int k = -REACH; k <= REACH; k++) {
            taps[k + REACH] = (float) (response[Math.floorMod(k, LENGTH)] * (1 + Math.cos(Math.PI * k / REACH)));
        }
        return new Whitening(EarSignal.normalised(taps));
    }

    float[] apply(float[] signal) {
        return SlidingDot.correlate(signal, taps, REACH);
    }
}
