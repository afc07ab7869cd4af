package org.rhythmdesk.dsp;

/** Operations on a sliding window. */
public final class Windows {
    private Windows() {}

    /** The centred mean of {@code 2 * reach + 1} samples, with zeros beyond the ends. */
    public static float[] mean(float[] x, int reach) {
        float[] out = new float[x.length];
        double scale = 1.0 / (2 * reach + 1);
        double sum = 0;
        for (int i = -reach; i < x.length; i++) {
            sum += (i + reach < x.length ? x[i + reach] : 0.0) - (i > reach ? x[i - reach - 1] : 0.0);
            if (i >= 0) {
                out[i] = (float) (sum * scale);
            }
        }
        return out;
    }

    /** A copy of {@code length} samples, with zeros beyond the ends. */
    public static float[] cut(float[] x, int from, int length) {
        float[] out = new float[length];
        int start = Math.max(0, from);
        int count = Math.min(x.length, from + length) - start;
        if (count > 0) {
            System.arraycopy(x, start, out, start - from, count);
        }
        return out;
    }

    /** Returns a {@link #cut} with the straight line between its ends subtracted. */
    public static float[] levelled(float[] x, int from, int length) {
        float[] out = cut(x, from, length);
        float first = out[0];
        float last = out[length - 1];
        for (int i = 0; i < length; i++) {
            out[i] -= first + (last - first) * i / (length - 1);
        }
        return out;
    }

    /** A copy with zero mean and unit norm, so that the {@link #dot} of two is their correlation. */
    public static float[] standardised(float[] x) {
        double mean = 0;
        for (float value : x) {
            mean += value;
        }
        float[] out = new float[x.length];
        for (int i = 0; i < x.length; i++) {
            out[i] = (float) (x[i] - mean / x.length);
        }
        float norm = (float) Math.sqrt(dot(out, out));
        for (int i = 0; norm > 0 && i < x.length; i++) {
            out[i] /= norm;
        }
        return out;
    }

    /** Returns {@code length} samples from a position that may lie between two, by Catmull-Rom interpolation. */
    public static float[] interpolated(float[] x, double from, int length) {
        int whole = (int) Math.floor(from);
        float t = (float) (from - whole);
        float[] near = cut(x, whole - 1, length + 3);
        float a = 0.5f * t * (-1 + t * (2 - t));
        float b = 1 + 0.5f * t * t * (3 * t - 5);
        float c = 0.5f * t * (1 + t * (4 - 3 * t));
        float d = 0.5f * t * t * (t - 1);
        float[] out = new float[length];
        for (int i = 0; i < length; i++) {
            out[i] = a * near[i] + b * near[i + 1] + c * near[i + 2] + d * near[i + 3];
        }
        return out;
    }

    /** Returns the {@link #dot} of a vector with each of the first few others, which are given as {@code [element][vector]}. */
    public static float[] dots(float[] vector, float[][] others, int count) {
        float[] sums = new float[count];
        for (int element = 0; element < vector.length; element++) {
            float factor = vector[element];
            float[] row = others[element];
            for (int i = 0; i < count; i++) {
                sums[i] += factor * row[i];
            }
        }
        return sums;
    }

    public static float dot(float[] a, float[] b) {
        float sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
