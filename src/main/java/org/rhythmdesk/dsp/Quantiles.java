package org.rhythmdesk.dsp;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Order statistics, interpolated linearly as NumPy does. Any quantile of an empty array is NaN. */
public final class Quantiles {
    private Quantiles() {}

    public static double of(double[] values, double fraction) {
        return new Percentile()
                .withEstimationType(Percentile.EstimationType.R_7)
                .evaluate(values, Math.max(1e-12, 100 * fraction));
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
