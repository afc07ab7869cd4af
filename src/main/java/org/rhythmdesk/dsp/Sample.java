package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Some values, sorted for their order statistics. NaN is left out, and a statistic of nothing is NaN. */
public final class Sample {
    private final double[] sorted;

    private Sample(double[] sorted) {
        this.sorted = sorted;
    }

    public static Sample of(int from, int to, IntToDoubleFunction value) {
        double[] values = new double[Math.max(0, to - from)];
        int count = 0;
        for (int i = from; i < to; i++) {
            values[count] = value.applyAsDouble(i);
            count += Double.isNaN(values[count]) ? 0 : 1;
        }
        Arrays.sort(values, 0, count);
        return new Sample(Arrays.copyOf(values, count));
    }

    public int count() {
        return sorted.length;
    }

    public double quantile(double fraction) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double at = fraction * (sorted.length - 1);
        int below = (int) at;
        return sorted[below] + (at - below) * (sorted[Math.min(sorted.length - 1, below + 1)] - sorted[below]);
    }

    public double median() {
        return quantile(0.5);
    }

    public double mean() {
        double sum = 0;
        for (double value : sorted) {
            sum += value;
        }
        return sum / sorted.length;
    }

    public double shareBelow(double limit) {
        int below = 0;
        while (below < sorted.length && sorted[below] < limit) {
            below++;
        }
        return (double) below / sorted.length;
    }

    /** The largest share of the values that lies in one range of this width. */
    public double densest(double width) {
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
        double widest = sorted.length < 2 ? Double.NaN : 0;
        for (int i = sorted.length / 10 + 1; i < sorted.length - sorted.length / 10; i++) {
            widest = Math.max(widest, sorted[i] - sorted[i - 1]);
        }
        return widest;
    }
}
