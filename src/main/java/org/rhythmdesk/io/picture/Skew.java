package org.rhythmdesk.io.picture;

import java.awt.geom.AffineTransform;
import java.util.ArrayList;
import java.util.List;

/** Finds how far a scan is turned, as the slope at which its lines add up most sharply. */
final class Skew {
    private static final double STEEPEST = Math.tan(Math.toRadians(6));
    private static final int SLAB = 24;

    private Skew() {}

    /** Maps the straightened picture to the given one. */
    static AffineTransform of(Plane plane) {
        List<double[]> slabs = new ArrayList<>();
        for (int left = 0; left + SLAB <= plane.width(); left += SLAB) {
            slabs.add(Ruling.ridges(plane.rowMeans(left, left + SLAB), 4));
        }
        double coarse = 2.0 / plane.width();
        double slope = sharpest(slabs, 0, STEEPEST, coarse);
        slope = sharpest(slabs, slope, coarse, coarse / 10);
        return Math.abs(slope) * plane.width() < 0.7
                ? new AffineTransform()
                : AffineTransform.getRotateInstance(Math.atan(slope), plane.width() / 2.0, plane.height() / 2.0);
    }

    private static double sharpest(List<double[]> slabs, double around, double reach, double step) {
        double best = around;
        double most = 0;
        for (int i = 0; i <= 2 * reach / step; i++) {
            // Outward from the middle, so that a tie goes to the smaller turn.
            double slope = around + step * ((i + 1) / 2) * (i % 2 == 0 ? 1 : -1);
            double[] sum = new double[slabs.get(0).length];
            for (int s = 0; s < slabs.size(); s++) {
                double[] slab = slabs.get(s);
                int shift = (int) Math.round(slope * SLAB * (s - (slabs.size() - 1) / 2.0));
                for (int y = Math.max(0, -shift); y < Math.min(sum.length, sum.length - shift); y++) {
                    sum[y] += slab[y + shift];
                }
            }
            double sharpness = 0;
            for (double value : sum) {
                sharpness += value * value;
            }
            if (sharpness > most) {
                most = sharpness;
                best = slope;
            }
        }
        return best;
    }
}
