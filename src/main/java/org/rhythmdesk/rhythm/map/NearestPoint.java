package org.rhythmdesk.rhythm.map;

/** Finds the nearest of a fixed set of points by measuring the distance to all of them, one axis at a time. */
public final class NearestPoint {
    /** The coordinates as {@code [axis][point]}, an order in which the compiler measures several points at once. */
    private final float[][] axes;

    private final int count;

    public NearestPoint(float[][] points) {
        count = points.length;
        axes = new float[count == 0 ? 0 : points[0].length][count];
        for (int i = 0; i < count; i++) {
            for (int axis = 0; axis < axes.length; axis++) {
                axes[axis][i] = points[i][axis];
            }
        }
    }

    /** Returns the index of the nearest point; of several equally near, the first. */
    public int nearest(float[] query) {
        float[] sums = new float[count];
        for (int axis = 0; axis < axes.length; axis++) {
            addSquares(sums, axes[axis], query[axis]);
        }
        int best = 0;
        float least = Float.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            if (sums[i] < least) {
                least = sums[i];
                best = i;
            }
        }
        return best;
    }

    private static void addSquares(float[] sums, float[] coordinates, float from) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += (coordinates[i] - from) * (coordinates[i] - from);
        }
    }

    /** Returns the squared distance between two points, or a part of it that has already reached {@code enough}. */
    public static float squaredDistance(float[] a, float[] b, float enough) {
        float sum = 0;
        for (int i = 0; i < a.length && sum < enough; i++) {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }
}
