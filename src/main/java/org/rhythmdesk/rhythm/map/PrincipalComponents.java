package org.rhythmdesk.rhythm.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.rhythmdesk.dsp.Windows;

/** Projects points onto the directions in which they vary most, so that distances change little and cost far less. */
final class PrincipalComponents {
    private static final int SAMPLED = 3000;

    private PrincipalComponents() {}

    /** Projects the points. There must be at least two, with no fewer dimensions than are to be kept. */
    static float[][] of(float[][] points, int dimensions) {
        int count = Math.min(SAMPLED, points.length);
        double[][] sample = IntStream.range(0, count)
                .mapToObj(i -> points[(int) ((long) i * points.length / count)])
                .map(point -> IntStream.range(0, point.length)
                        .mapToDouble(d -> point[d])
                        .toArray())
                .toArray(double[][]::new);
        EigenDecomposition largestFirst = new EigenDecomposition(new Covariance(sample).getCovarianceMatrix());
        float[][] axes = new float[dimensions][points[0].length];
        for (int axis = 0; axis < dimensions; axis++) {
            double[] direction = largestFirst.getEigenvector(axis).toArray();
            for (int d = 0; d < direction.length; d++) {
                axes[axis][d] = (float) direction[d];
            }
        }
        return Arrays.stream(points)
                .parallel()
                .map(point -> {
                    float[] turned = new float[dimensions];
                    for (int axis = 0; axis < dimensions; axis++) {
                        turned[axis] = Windows.dot(point, axes[axis]);
                    }
                    return turned;
                })
                .toArray(float[][]::new);
    }
}
