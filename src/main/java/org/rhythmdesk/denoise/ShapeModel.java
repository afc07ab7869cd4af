package org.rhythmdesk.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * What like beats have in common in one {@link Zone}: a mean, and the few directions in which they really differ. It is
 * the inter-beat stage with a process noise that ties the samples of a beat together. Directions are told from noise
 * of variance 1, and weighted, by Gavish and Donoho's optimal shrinkage (arXiv 1405.7511).
 */
final class ShapeModel {
    private final int count;
    private final double[] mean;
    private final List<Direction> directions = new ArrayList<>();

    /** @param gain the share of a beat's own departure along it that is believed */
    private record Direction(double[] unit, double gain, double variance) {}

    ShapeModel(List<double[]> beats) {
        count = beats.size();
        int size = beats.get(0).length;
        double[] sum = new double[size];
        beats.forEach(beat -> IntraBeatSmoother.addTo(sum, beat, 1.0 / count));
        double larger = Math.max(count - 1, size);
        double ratio = Math.min(count - 1, size) / larger;
        var eigen = new EigenDecomposition(new Array2DRowRealMatrix(scatter(beats, sum, 1 / larger), false));
        for (int i = 0; i < size && eigen.getRealEigenvalue(i) > Math.pow(1 + Math.sqrt(ratio), 2); i++) {
            double value = eigen.getRealEigenvalue(i);
            double gain = Math.sqrt(Math.pow(value - ratio - 1, 2) - 4 * ratio) / value;
            directions.add(new Direction(eigen.getEigenvector(i).toArray(), gain, gain * value * larger / (count - 1)));
        }
        mean = new double[size];
        for (int k = 0; k < size; k++) {
            // The mean of a few beats is itself noisy where the heart has no power.
            double power = Arrays.stream(sum, Math.max(0, k - 2), Math.min(size, k + 3))
                    .map(value -> value * value)
                    .average()
                    .orElseThrow();
            mean[k] = sum[k] * Math.max(0, 1 - 1 / (count * power + 1e-12));
        }
    }

    private static double[][] scatter(List<double[]> beats, double[] mean, double factor) {
        double[][] scatter = new double[mean.length][mean.length];
        for (double[] beat : beats) {
            double[] departure = IntraBeatSmoother.minus(beat, mean);
            for (int row = 0; row < mean.length; row++) {
                IntraBeatSmoother.addTo(scatter[row], departure, departure[row] * factor);
            }
        }
        for (int row = 0; row < mean.length; row++) {
            // The noise is far above this; it keeps the solver off a cluster of exact zeros, where it may not converge.
            scatter[row][row] += 1e-6 * (1 + row);
            for (int column = 0; column < row; column++) {
                scatter[column][row] = scatter[row][column];
            }
        }
        return scatter;
    }

    double[] mean() {
        return mean;
    }

    double[] fuse(double[] beat) {
        double[] departure = IntraBeatSmoother.minus(beat, mean);
        double[] fused = mean.clone();
        for (Direction direction : directions) {
            IntraBeatSmoother.addTo(fused, direction.unit(), direction.gain() * dot(departure, direction.unit(), 0));
        }
        return fused;
    }

    /** How many of a beat's own degrees of freedom, and so of its noise's, reach the result. */
    double freedom() {
        return Math.min(
                mean.length, directions.stream().mapToDouble(Direction::gain).sum() + (double) mean.length / count);
    }

    /** The standard deviation from beat to beat of each sample of the first lead. */
    float[] variation(Zone zone) {
        float[] variation = new float[zone.length()];
        for (Direction direction : directions) {
            float[] shape = zone.shape(direction.unit(), 0);
            for (int i = 0; i < shape.length; i++) {
                variation[i] =
                        (float) Math.sqrt(variation[i] * variation[i] + direction.variance() * shape[i] * shape[i]);
            }
        }
        return variation;
    }

    static double dot(double[] a, double[] b, int from) {
        double sum = 0;
        for (int i = from; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
