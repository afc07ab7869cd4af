package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Order statistics, interpolated linearly as NumPy does. Any quantile of an empty array is NaN. */
public final class Quantiles {
    private Quantiles() {}

    public static double of(double[] values, double fraction) {
        if (values.length > 256 && hasManyTies(values)) {
            return Sample.of(0, values.length, i -> values[i]).quantile(Math.max(0, Math.min(1, fraction)));
        }
        return new Percentile()
                .withEstimationType(Percentile.EstimationType.R_7)
                .evaluate(values, Math.max(1e-12, 100 * fraction));
    }

    /** The library's selection takes quadratic time among equal values, as in a flat lead or a picture. */
    private static boolean hasManyTies(double[] values) {
        double[] some = new double[32];
        Arrays.setAll(some, i -> values[(int) ((long) i * values.length / some.length)]);
        Arrays.sort(some);
        return IntStream.range(2, some.length).anyMatch(i -> some[i] == some[i - 2]);
    }

    public static double of(float[] values, double fraction) {
        double[] wide = new double[values.length];
        Arrays.setAll(wide, i -> values[i]);
        return of(wide, fraction);
    }

    public static double median(double[] values) {
        return of(values, 0.5);
    }

    public static double median(float[] values) {
        return of(values, 0.5);
    }
}
