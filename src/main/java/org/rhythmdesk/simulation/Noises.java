package org.rhythmdesk.simulation;

import java.util.Arrays;
import java.util.Random;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Windows;

/** Simulated noise, each kind with a root mean square of one. */
public final class Noises {
    private Noises() {}

    /** Gaussian noise in a band. */
    public static float[] band(Random random, int length, double rateHz, double lowHz, double highHz) {
        int settling = (int) Math.min(4 * rateHz, 2 * rateHz / lowHz);
        float[] white = new float[length + settling];
        for (int i = 1; i < white.length; i++) {
            white[i] = random.nextFloat() + random.nextFloat() - 1;
        }
        return unit(Arrays.copyOfRange(
                Butterworth.bandPass(2, rateHz, lowHz, highHz).causal(white), settling, white.length));
    }

    /** Muscle noise (EMG), which swells and fades. */
    public static float[] muscle(Random random, int length, double rateHz) {
        return swelling(
                random, band(random, length, rateHz, random.nextDouble(6, 20), random.nextDouble(30, 60)), rateHz);
    }

    /** The slow swings and jolts of a moving electrode. */
    public static float[] motion(Random random, int length, double rateHz) {
        float[] noise = swelling(random, band(random, length, rateHz, 0.5, random.nextDouble(2, 9)), rateHz);
        double jolt = 0;
        double decay = Math.exp(-1 / (rateHz * random.nextDouble(0.05, 0.4)));
        double joltsPerSample = random.nextDouble(0, 1.2) / rateHz;
        for (int i = 0; i < length; i++) {
            jolt = jolt * decay + (random.nextDouble() < joltsPerSample ? 2.5 * random.nextGaussian() : 0);
            noise[i] += (float) jolt;
        }
        return unit(noise);
    }

    /** Adds noise to a stretch of a signal, fading it in and out over some samples. */
    public static void mix(float[] signal, int from, float[] noise, double level, int fadeSamples) {
        for (int i = Math.max(0, -from); i < noise.length && from + i < signal.length; i++) {
            signal[from + i] +=
                    (float) (level * noise[i] * Math.min(1, (1.0 + Math.min(i, noise.length - 1 - i)) / fadeSamples));
        }
    }

    /** Scales noise, in place, to a root mean square of one. */
    public static float[] unit(float[] noise) {
        float size = (float) Math.sqrt(Windows.dot(noise, noise) / noise.length);
        for (int i = 0; size > 0 && i < noise.length; i++) {
            noise[i] /= size;
        }
        return noise;
    }

    private static float[] swelling(Random random, float[] noise, double rateHz) {
        float[] envelope = band(random, noise.length, rateHz, 0.1, 1);
        for (int i = 0; i < noise.length; i++) {
            noise[i] *= (float) Math.exp(0.45 * envelope[i]);
        }
        return unit(noise);
    }
}
