package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.stream.Stream;
import uk.me.berndporr.iirj.Biquad;

/** A Butterworth filter, designed by iirj and run as second-order sections. Inputs must hold no NaN. */
public final class Butterworth {
    private static final double HIGHEST_CORNER = 0.47;

    /** Each row is b0, b1, b2, a1, a2. */
    private final double[][] sections;

    private final int paddingSamples;

    private Butterworth(double[][] sections, int paddingSamples) {
        this.sections = sections;
        this.paddingSamples = paddingSamples;
    }

    /** A corner too near the Nyquist frequency is lowered to 0.47 of the rate. */
    public static Butterworth lowPass(int order, double rateHz, double cornerHz) {
        var design = new uk.me.berndporr.iirj.Butterworth();
        double corner = Math.min(cornerHz, HIGHEST_CORNER * rateHz);
        design.lowPass(order, rateHz, corner);
        return of(design, rateHz / corner);
    }

    public static Butterworth highPass(int order, double rateHz, double cornerHz) {
        var design = new uk.me.berndporr.iirj.Butterworth();
        design.highPass(order, rateHz, Math.min(cornerHz, HIGHEST_CORNER * rateHz));
        return of(design, rateHz / cornerHz);
    }

    /** A high-pass and a low-pass, each of the given order. */
    public static Butterworth bandPass(int order, double rateHz, double lowHz, double highHz) {
        Butterworth high = highPass(order, rateHz, lowHz);
        double[][] both = Stream.concat(
                        Arrays.stream(high.sections), Arrays.stream(lowPass(order, rateHz, highHz).sections))
                .toArray(double[][]::new);
        return new Butterworth(both, high.paddingSamples);
    }

    public static Butterworth bandStop(int order, double rateHz, double centreHz, double widthHz) {
        var design = new uk.me.berndporr.iirj.Butterworth();
        design.bandStop(order, rateHz, centreHz, widthHz);
        return of(design, rateHz / widthHz);
    }

    private static Butterworth of(uk.me.berndporr.iirj.Butterworth design, double periodSamples) {
        double[][] sections = new double[design.getNumBiquads()][];
        for (int i = 0; i < sections.length; i++) {
            Biquad q = design.getBiquad(i);
            double a0 = q.getA0();
            sections[i] = new double[] {q.getB0() / a0, q.getB1() / a0, q.getB2() / a0, q.getA1() / a0, q.getA2() / a0};
        }
        return new Butterworth(sections, (int) Math.ceil(2 * periodSamples) + 6);
    }

    /** Filters forward and backward, so that nothing is delayed. The ends are mirrored. */
    public float[] zeroPhase(float[] samples) {
        int n = samples.length;
        if (n == 0) {
            return samples;
        }
        int pad = Math.min(paddingSamples, n - 1);
        float[] work = new float[n + 2 * pad];
        System.arraycopy(samples, 0, work, pad, n);
        for (int i = 1; i <= pad; i++) {
            work[pad - i] = samples[i];
            work[pad + n - 1 + i] = samples[n - 1 - i];
        }
        for (double[] section : sections) {
            run(section, work, 0, 1);
            run(section, work, work.length - 1, -1);
        }
        return Arrays.copyOfRange(work, pad, pad + n);
    }

    /** Filters forward only, starting at rest on the first sample. */
    public float[] causal(float[] samples) {
        float[] work = samples.clone();
        for (int i = 0; i < sections.length && work.length > 0; i++) {
            run(sections[i], work, 0, 1);
        }
        return work;
    }

    private static void run(double[] section, float[] work, int first, int step) {
        double b0 = section[0];
        double b1 = section[1];
        double b2 = section[2];
        double a1 = section[3];
        double a2 = section[4];
        double x1 = work[first];
        double x2 = x1;
        double y1 = x1 * (b0 + b1 + b2) / (1 + a1 + a2);
        double y2 = y1;
        for (int i = first, left = work.length; left > 0; i += step, left--) {
            double x = work[i];
            double y = (b0 * x + b1 * x1 + b2 * x2 - a2 * y2) - a1 * y1;
            work[i] = (float) y;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
        }
    }
}
