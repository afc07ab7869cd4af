package org.rhythmdesk.detect.classic;

import java.util.Arrays;

/** Keeps the last few values of a series, to give a running median that one outlier cannot move. */
final class RecentValues {
    private final double[] values;
    private final double[] sorted;
    private int next;

    RecentValues(int count, double initial) {
        values = new double[count];
        Arrays.fill(values, initial);
        sorted = values.clone();
    }

    void add(double value) {
        values[next] = value;
        next = (next + 1) % values.length;
        System.arraycopy(values, 0, sorted, 0, values.length);
        Arrays.sort(sorted);
    }

    double median() {
        return sorted[sorted.length / 2];
    }
}
