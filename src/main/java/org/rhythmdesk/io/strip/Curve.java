package org.rhythmdesk.io.strip;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;

/**
 * A line that runs from left to right. A point whose y is NaN marks a gap; the first and last points are never gaps.
 */
public record Curve(double[] x, double[] y) {
    private static final double SAME_PLACE = 1e-3;

    public int size() {
        return x.length;
    }

    public double left() {
        return x[0];
    }

    public double right() {
        return x[x.length - 1];
    }

    public double width() {
        return right() - left();
    }

    /** The height about which the line runs. */
    public double level() {
        double[] heights = Arrays.stream(sample(left(), width() / 200, 201))
                .filter(Double::isFinite)
                .toArray();
        return heights.length == 0 ? y[0] : Sample.of(heights).median();
    }

    public boolean isBroken() {
        return Arrays.stream(y).anyMatch(Double::isNaN);
    }

    /** How many gaps it has. */
    public long gaps() {
        return IntStream.range(1, y.length)
                .filter(i -> Double.isNaN(y[i]) && !Double.isNaN(y[i - 1]))
                .count();
    }

    public Curve scaled(double factor) {
        return new Curve(
                Arrays.stream(x).map(value -> value * factor).toArray(),
                Arrays.stream(y).map(value -> value * factor).toArray());
    }

    /** The distance between samples. It holds even if coordinates were rounded, or points on a straight line dropped. */
    public double step() {
        double[] steps = steps();
        if (steps.length == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double usual = Sample.of(steps).quantile(0.25);
        return Arrays.stream(steps)
                .filter(step -> step <= 1.75 * usual)
                .average()
                .orElse(usual);
    }

    /** Whether the points lie a whole number of steps apart, as samples do. */
    public boolean isEven() {
        double step = step();
        double[] steps = steps();
        return Arrays.stream(steps)
                        .filter(one -> Math.abs(one / step - Math.rint(one / step)) < 0.12)
                        .count()
                > 0.95 * steps.length;
    }

    private double[] steps() {
        return IntStream.range(1, x.length)
                .filter(i -> x[i] - x[i - 1] > SAME_PLACE && !Double.isNaN(y[i] + y[i - 1]))
                .mapToDouble(i -> x[i] - x[i - 1])
                .toArray();
    }

    /** Heights at even places: NaN in a gap, and more than half a step beyond either end. */
    public double[] sample(double from, double step, int count) {
        double[] heights = new double[count];
        int next = 0;
        for (int i = 0; i < count; i++) {
            double place = from + i * step;
            while (next < x.length && x[next] < place) {
                next++;
            }
            double before = next > 0 ? y[next - 1] : Double.NaN;
            double after = next < x.length ? y[next] : Double.NaN;
            if (!Double.isNaN(before + after)) {
                heights[i] = before + (after - before) * (place - x[next - 1]) / (x[next] - x[next - 1]);
            } else if (!Double.isNaN(before) && place - x[next - 1] <= step / 2) {
                heights[i] = before;
            } else {
                heights[i] = !Double.isNaN(after) && x[next] - place <= step / 2 ? after : Double.NaN;
            }
        }
        return heights;
    }

    /** The points between two places, or null if there are fewer than two. */
    public @Nullable Curve between(double from, double to) {
        int first = 0;
        int last = x.length - 1;
        while (first <= last && (x[first] < from - SAME_PLACE || Double.isNaN(y[first]))) {
            first++;
        }
        while (last >= first && (x[last] > to + SAME_PLACE || Double.isNaN(y[last]))) {
            last--;
        }
        return last <= first
                ? null
                : new Curve(Arrays.copyOfRange(x, first, last + 1), Arrays.copyOfRange(y, first, last + 1));
    }
}
