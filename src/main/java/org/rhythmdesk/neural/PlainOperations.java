package org.rhythmdesk.neural;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;

/**
 * The U-Net's operations on {@code [channel][sample]} arrays. They need no native library and no start-up time. The JIT
 * vectorises a loop only where all arrays share one index, so each tap gets its own shifted copy of the input.
 */
record PlainOperations(Map<String, Tensor> tensors) implements UNet.Operations<float[][]> {
    private static final int TILE = 1024;
    private static final int ROWS_AT_ONCE = 4;

    @Override
    public float[][] conv(String layer, float[][] input, int stride) {
        Tensor weight = Objects.requireNonNull(tensors.get(layer + ".weight"));
        float[] bias = Objects.requireNonNull(tensors.get(layer + ".bias")).values();
        int taps = (int) weight.shape()[2];
        int length = input[0].length / stride;
        int terms = input.length * taps;
        float[][][] phases = new float[input.length][][];
        Arrays.setAll(phases, c -> phases(input[c], stride));
        float[][] out = new float[bias.length][length];
        float[][] rows = new float[ROWS_AT_ONCE][Math.min(TILE, length)];
        float[][] sums = length <= TILE ? out : new float[bias.length][TILE];
        float[] w = weight.values();
        for (int start = 0; start < length; start += TILE) {
            int count = Math.min(TILE, length - start);
            for (int o = 0; o < bias.length; o++) {
                Arrays.fill(sums[o], bias[o]);
            }
            for (int term = 0; term < terms; term += ROWS_AT_ONCE) {
                int used = Math.min(ROWS_AT_ONCE, terms - term);
                for (int r = 0; r < used; r++) {
                    int shift = (term + r) % taps - taps / 2;
                    copyPadded(
                            phases[(term + r) / taps][Math.floorMod(shift, stride)],
                            start + Math.floorDiv(shift, stride),
                            rows[r],
                            count);
                }
                for (int o = 0, at = term; o < bias.length; o++, at += terms) {
                    accumulate(
                            sums[o],
                            count,
                            rows[0],
                            w[at],
                            rows[1],
                            used > 1 ? w[at + 1] : 0,
                            rows[2],
                            used > 2 ? w[at + 2] : 0,
                            rows[3],
                            used > 3 ? w[at + 3] : 0);
                }
            }
            for (int o = 0; length > TILE && o < bias.length; o++) {
                System.arraycopy(sums[o], 0, out[o], start, count);
            }
        }
        return out;
    }

    private static void accumulate(
            float[] sum,
            int count,
            float[] a,
            float wa,
            float[] b,
            float wb,
            float[] c,
            float wc,
            float[] d,
            float wd) {
        for (int i = 0; i < count; i++) {
            sum[i] += (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
        }
    }

    private static void copyPadded(float[] source, int from, float[] into, int count) {
        int first = Math.min(count, Math.max(0, -from));
        int end = Math.max(first, Math.min(count, source.length - from));
        Arrays.fill(into, 0, first, 0);
        if (end > first) {
            System.arraycopy(source, from + first, into, first, end - first);
        }
        Arrays.fill(into, end, count, 0);
    }

    private static float[][] phases(float[] row, int stride) {
        if (stride == 1) {
            return new float[][] {row};
        }
        float[] even = new float[row.length / 2];
        float[] odd = new float[even.length];
        for (int i = 0; i < even.length; i++) {
            even[i] = row[2 * i];
            odd[i] = row[2 * i + 1];
        }
        return new float[][] {even, odd};
    }

    @Override
    public float[][] relu(float[][] input) {
        for (float[] row : input) {
            for (int i = 0; i < row.length; i++) {
                row[i] = 0.5f * (row[i] + Math.abs(row[i]));
            }
        }
        return input;
    }

    @Override
    public float[][] add(float[][] first, float[][] second) {
        for (int c = 0; c < first.length; c++) {
            float[] sum = first[c];
            float[] term = second[c];
            for (int i = 0; i < sum.length; i++) {
                sum[i] += term[i];
            }
        }
        return first;
    }

    @Override
    public float[][] doubled(float[][] input) {
        float[][] out = new float[input.length][2 * input[0].length];
        for (int c = 0; c < input.length; c++) {
            float[] from = input[c];
            float[] to = out[c];
            for (int i = 0; i < from.length; i++) {
                to[2 * i] = from[i];
                to[2 * i + 1] = from[i];
            }
        }
        return out;
    }
}
