package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Some values and their order statistics. NaN is left out, and a statistic of nothing is NaN. A statistic may reorder
 * the values, so a sample belongs to one thread.
 */
public final class Sample {
    private final double[] values;

    private Sample(double[] values) {
        this.values = values;
    }

    public static Sample of(int from, int to, IntToDoubleFunction value) {
        double[] values = new double[Math.max(0, to - from)];
        int count = 0;
        for (int i = from; i < to; i++) {
            values[count] = value.applyAsDouble(i);
            count += Double.isNaN(values[count]) ? 0 : 1;
        }
        return new Sample(count == values.length ? values : Arrays.copyOf(values, count));
    }

    /** Takes a copy of the values, which stay as they are. */
    public static Sample of(double[] values) {
        return of(0, values.length, i -> values[i]);
    }

    /** Takes a copy of the values, which stay as they are. */
    public static Sample of(float[] values) {
        return of(0, values.length, i -> values[i]);
    }

    public int count() {
        return values.length;
    }

    /** Interpolates linearly between neighbouring ranks, as NumPy does. A fraction beyond 0 or 1 counts as that end. */
    public double quantile(double fraction) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double at = Math.max(0, Math.min(1, fraction)) * (values.length - 1);
        int below = (int) at;
        select(below);
        if (at == below) {
            return values[below];
        }
        double next = values[values.length - 1];
        for (int i = below + 1; i < values.length; i++) {
            next = values[i] < next ? values[i] : next;
        }
        return values[below] + (at - below) * (next - values[below]);
    }

    /**
     * Moves the value of a rank to that index, with no larger value before it and no smaller one after it. This is
     * Hoare's selection, which takes linear time, even among equal values.
     */
    private void select(int rank) {
        int low = 0;
        int high = values.length - 1;
        while (low < high) {
            double pivot = values[(low + high) >>> 1];
            int left = low;
            int right = high;
            while (left <= right) {
                while (values[left] < pivot) {
                    left++;
                }
                while (values[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    double moved = values[left];
                    values[left++] = values[right];
                    values[right--] = moved;
                }
            }
            low = right < rank ? left : low;
            high = rank < left ? right : high;
        }
    }

    public double median() {
        return quantile(0.5);
    }

    public double mean() {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    public double shareBelow(double limit) {
        int below = 0;
        for (double value : values) {
            below += value < limit ? 1 : 0;
        }
        return (double) below / values.length;
    }

    private double[] sorted() {
        Arrays.sort(values);
        return values;
    }

    /** The largest share of the values that lies in one range of this width. */
    public double densest(double width) {
        double[] sorted = sorted();
        int most = 0;
        for (int low = 0, high = 0; high < sorted.length; high++) {
            while (sorted[high] - sorted[low] > width) {
                low++;
            }
            most = Math.max(most, high - low + 1);
        }
        return (double) most / sorted.length;
    }

    /** The widest step between neighbouring values, the outer tenths left out. */
    public double widestStep() {
        double[] sorted = sorted();
        double widest = sorted.length < 2 ? Double.NaN : 0;
        for (int i = sorted.length / 10 + 1; i < sorted.length - sorted.length / 10; i++) {
            widest = Math.max(widest, sorted[i] - sorted[i - 1]);
        }
        return widest;
    }
}
