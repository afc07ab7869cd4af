package org.rhythmdesk.dsp;

/** Changes a signal's rate with a windowed sinc, which also removes what the new rate cannot hold. */
public final class Resampling {
    private static final int LOBES = 4;
    private static final int PHASES = 64;

    private Resampling() {}

    /** Output sample {@code i} lies at {@code i / toHz} seconds. Equal rates return the input itself. */
    public static float[] resample(float[] samples, double fromHz, double toHz) {
        if (fromHz == toHz || samples.length == 0) {
            return samples;
        }
        double step = fromHz / toHz;
        double stretch = Math.max(1, step);
        int reach = (int) Math.ceil(LOBES * stretch);
        float[][] kernels = kernels(reach, stretch);
        float[] out = new float[(int) Math.max(1, Math.round(samples.length / step))];
        int last = samples.length - 1;
        for (int i = 0; i < out.length; i++) {
            double position = i * step;
            int whole = (int) position;
            float[] kernel = kernels[(int) ((position - whole) * PHASES + 0.5)];
            int first = whole - reach + 1;
            float even = 0;
            float odd = 0;
            if (first >= 0 && first + kernel.length <= samples.length) {
                for (int k = 0; k < kernel.length; k += 2) {
                    even += kernel[k] * samples[first + k];
                    odd += kernel[k + 1] * samples[first + k + 1];
                }
            } else {
                for (int k = 0; k < kernel.length; k++) {
                    even += kernel[k] * samples[Math.max(0, Math.min(last, first + k))];
                }
            }
            out[i] = even + odd;
        }
        return out;
    }

    private static float[][] kernels(int reach, double stretch) {
        float[][] kernels = new float[PHASES + 1][2 * reach];
        for (int phase = 0; phase <= PHASES; phase++) {
            double sum = 0;
            for (int k = 0; k < 2 * reach; k++) {
                double x = (k - reach + 1 - (double) phase / PHASES) / stretch;
                kernels[phase][k] = Math.abs(x) >= LOBES ? 0 : (float) (sinc(x) * sinc(x / LOBES));
                sum += kernels[phase][k];
            }
            for (int k = 0; k < 2 * reach; k++) {
                kernels[phase][k] /= (float) sum;
            }
        }
        return kernels;
    }

    private static double sinc(double x) {
        return x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    }
}
