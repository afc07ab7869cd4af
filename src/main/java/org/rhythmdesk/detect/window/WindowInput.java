package org.rhythmdesk.detect.window;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;

/**
 * A lead as the window detectors see it: at 200 Hz, filtered, and in units of its own beat height. Scaling the
 * recording, and not each window, is what keeps a pause flat.
 *
 * @param qrsStrength the QRS band's magnitude over that of the recording's clear beats; 0 where samples are missing
 */
public record WindowInput(float[] samples, float[] qrsStrength, Kind kind) {
    public static final double RATE_HZ = 200;
    public static final int WINDOW_SAMPLES = 250;

    private static final int BLOCK_SAMPLES = 400;
    private static final int NEAR_BLOCKS = 3;
    private static final int FAR_BLOCKS = 30;
    /**
     * The gain rises for a fading lead only down to this share of the usual height, so that P waves in a pause are not
     * scaled up to beats.
     */
    private static final double LOWEST_SHARE = 0.35;

    private static final double LOWEST_CHEST_MILLIVOLTS = 0.015;
    private static final double HEADROOM = 1.5;

    public static WindowInput of(Lead lead, Kind kind) {
        float[] raw = Resampling.resample(Gaps.bridged(lead.millivolts()), lead.rateHz(), RATE_HZ);
        // An ear lead's slow waves come from the brain and the pulse, and are far larger than its QRS.
        float[] samples =
                Butterworth.highPass(2, RATE_HZ, kind == Kind.EAR ? 4 : 1).zeroPhase(raw);
        samples = Butterworth.lowPass(4, RATE_HZ, 36).zeroPhase(samples);
        float[] strength = Butterworth.bandPass(2, RATE_HZ, 5, 25).zeroPhase(samples);
        double[] tops = new double[(samples.length + BLOCK_SAMPLES - 1) / BLOCK_SAMPLES];
        double rawTop = 0;
        for (int i = 0; i < strength.length; i++) {
            strength[i] = Math.abs(strength[i]);
            tops[i / BLOCK_SAMPLES] = Math.max(tops[i / BLOCK_SAMPLES], strength[i]);
            rawTop = Math.max(rawTop, Math.abs(raw[i]));
        }
        // The second floor keeps the rounding error of a constant lead from being scaled up.
        double floor = Math.max(kind == Kind.ICM && lead.calibrated() ? LOWEST_CHEST_MILLIVOLTS : 1e-12, 1e-5 * rawTop);
        double[] far = new double[tops.length];
        double[] near = new double[tops.length];
        for (int block = 0; block < tops.length; block++) {
            far[block] = Math.max(
                    floor, Math.max(around(tops, block, FAR_BLOCKS, 0.7), 0.5 * around(tops, block, FAR_BLOCKS, 0.9)));
            near[block] = Math.max(
                    LOWEST_SHARE * far[block], Math.min(2 * far[block], around(tops, block, NEAR_BLOCKS, 0.5)));
        }
        for (int i = 0; i < samples.length; i++) {
            boolean missing = Float.isNaN(lead.millivolts()[Math.min(lead.length() - 1, lead.indexAt(i / RATE_HZ))]);
            samples[i] /= (float) (HEADROOM * between(near, i));
            strength[i] = missing ? 0 : (float) (strength[i] / between(far, i));
        }
        return new WindowInput(samples, strength, kind);
    }

    /** Filters and scales a single window at {@link #RATE_HZ} as if it were a whole recording. */
    public static float[] alone(float[] window, Kind kind) {
        return of(new Lead("window", RATE_HZ, window), kind).samples();
    }

    /** Adapts a network for whole recordings to raw windows that come without their recording. */
    public static UnaryOperator<float[][]> eachAlone(UnaryOperator<float[][]> network, Kind kind) {
        return windows -> network.apply(
                Arrays.stream(windows).map(window -> alone(window, kind)).toArray(float[][]::new));
    }

    /** A copy of one window, with zeros beyond the recording's ends. */
    public float[] window(int startSample) {
        float[] window = new float[WINDOW_SAMPLES];
        int from = Math.max(0, startSample);
        int to = Math.min(samples.length, startSample + WINDOW_SAMPLES);
        if (from < to) {
            System.arraycopy(samples, from, window, from - startSample, to - from);
        }
        return window;
    }

    private static double around(double[] tops, int block, int reach, double quantile) {
        int from = Math.max(0, Math.min(block - reach, tops.length - 2 * reach - 1));
        return Sample.of(Arrays.copyOfRange(tops, from, Math.min(tops.length, from + 2 * reach + 1)))
                .quantile(quantile);
    }

    private static double between(double[] perBlock, int sample) {
        double position = Math.max(0, Math.min(perBlock.length - 1, (double) sample / BLOCK_SAMPLES - 0.5));
        int block = (int) position;
        return perBlock[block]
                + (position - block) * (perBlock[Math.min(perBlock.length - 1, block + 1)] - perBlock[block]);
    }
}
