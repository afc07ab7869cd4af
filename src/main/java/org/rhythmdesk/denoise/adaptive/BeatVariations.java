package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.rhythmdesk.dsp.Windows;

/**
 * Finds the few directions in which the beats of one kind really differ, as with breathing or a change of conduction, and
 * adds each beat's own share of them to a {@link BeatTrain}. This is the process noise that ties a beat's samples
 * together. A direction is real if the residual varies along it much more at the beats than at other moments, since
 * noise does not keep time with the heart.
 */
final class BeatVariations {
    private static final double START_SECONDS = -0.14;
    private static final double FADE_SECONDS = 0.03;
    private static final double HIGHEST_HZ = 32;
    private static final int FEWEST_BEATS = 6;
    /** A direction's variance must pass what noise alone reaches by this factor, since real noise comes in bursts. */
    private static final double MARGIN = 1.6;
    /** For the same reason, a beat's noise counts this many times against its share of a direction. */
    private static final double NOISE_WEIGHT = 2;

    private final BeatTrain train;
    private final int offset;
    /** The slowest cosines over a beat, in which noise of any colour is nearly uncorrelated. */
    private final float[][] cosines;

    private final float[] fade;

    private record Direction(float[] unit, double variance) {}

    BeatVariations(BeatTrain train, double rateHz, double endSeconds) {
        this.train = train;
        offset = (int) Math.round(START_SECONDS * rateHz);
        int length = (int) Math.max(2, Math.round((endSeconds - START_SECONDS) * rateHz));
        cosines = new float[Math.min(length, (int) (2 * HIGHEST_HZ * length / rateHz) + 1)][length];
        fade = new float[length];
        for (int i = 0; i < length; i++) {
            fade[i] = (float) Math.min(1, Math.min(i + 0.5, length - i - 0.5) / (FADE_SECONDS * rateHz));
            for (int k = 0; k < cosines.length; k++) {
                cosines[k][i] =
                        (float) (Math.sqrt((k == 0 ? 1.0 : 2.0) / length) * Math.cos(Math.PI * k * (i + 0.5) / length));
            }
        }
    }

    /** Adds the variations of the beats of one kind, given their marks in samples. */
    void add(double[] marks) {
        int[] starts = Arrays.stream(marks)
                .mapToInt(mark -> (int) Math.round(mark) + offset)
                .filter(start -> start >= 0 && start + fade.length <= train.residual.length)
                .toArray();
        if (starts.length < FEWEST_BEATS) {
            return;
        }
        float[] scales = noiseScales(starts);
        float[][] beats =
                Arrays.stream(starts).mapToObj(start -> describe(start, scales)).toArray(float[][]::new);
        List<Direction> directions = directions(beats);
        for (int b = 0; b < beats.length && !directions.isEmpty(); b++) {
            float[] own = beats[b];
            double[] along = directions.stream()
                    .mapToDouble(direction -> Windows.dot(own, direction.unit))
                    .toArray();
            double noise = Math.max(
                            0,
                            Windows.dot(own, own)
                                    - Arrays.stream(along)
                                            .map(value -> value * value)
                                            .sum())
                    / Math.max(1, own.length - along.length);
            float[] weights = new float[own.length];
            for (int d = 0; d < along.length; d++) {
                Direction direction = directions.get(d);
                double believed =
                        along[d] * direction.variance / (direction.variance + NOISE_WEIGHT * noise + Float.MIN_NORMAL);
                for (int k = 0; k < weights.length; k++) {
                    weights[k] += (float) (believed * direction.unit[k]);
                }
            }
            move(weights, scales, starts[b]);
        }
    }

    /** Returns the deviation of each cosine in stretches that lie near the beats but not on them. */
    private float[] noiseScales(int[] starts) {
        float[] ones = new float[cosines.length];
        Arrays.fill(ones, 1);
        float[] scales = new float[cosines.length];
        int count = Math.max(48, starts.length);
        for (int n = 0; n < count; n++) {
            int moved = starts[n % starts.length] + (int) (((n * 0.618034) % 1 - 0.5) * 3 * fade.length);
            float[] stretch = describe(moved, ones);
            for (int k = 0; k < scales.length; k++) {
                scales[k] += stretch[k] * stretch[k] / count;
            }
        }
        for (int k = 0; k < scales.length; k++) {
            scales[k] = (float) Math.sqrt(scales[k]) + Float.MIN_NORMAL;
        }
        return scales;
    }

    /** Returns the directions whose variance lies beyond the edge of the Marchenko-Pastur law. */
    private List<Direction> directions(float[][] beats) {
        int size = cosines.length;
        double[][] scatter = new double[size][size];
        double meanPower = 0;
        for (float[] beat : beats) {
            // Each beat counts alike, so that one burst of noise cannot make a direction of its own.
            double power = Windows.dot(beat, beat) / size + Float.MIN_NORMAL;
            meanPower += power / beats.length;
            for (int row = 0; row < size; row++) {
                for (int column = 0; column < size; column++) {
                    scatter[row][column] += (double) beat[row] * beat[column] / power / beats.length;
                }
            }
        }
        // This keeps the solver off a cluster of exact zeros, where it may not converge.
        IntStream.range(0, size).forEach(row -> scatter[row][row] += 1e-6 * (1 + row));
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(scatter, false));
        double edge = MARGIN * Math.pow(1 + Math.sqrt((double) size / beats.length), 2);
        List<Direction> directions = new ArrayList<>();
        double left = size;
        for (int d = 0;
                d < Math.min(size, beats.length) / 3 && eigen.getRealEigenvalue(d) > edge * left / (size - d);
                d++) {
            double[] vector = eigen.getEigenvector(d).toArray();
            float[] unit = new float[size];
            for (int k = 0; k < size; k++) {
                unit[k] = (float) vector[k];
            }
            directions.add(new Direction(unit, meanPower * (eigen.getRealEigenvalue(d) - left / (size - d))));
            left -= eigen.getRealEigenvalue(d);
        }
        return directions;
    }

    private float[] describe(int start, float[] scales) {
        float[] stretch = Windows.cut(train.residual, start, fade.length);
        float[] coefficients = new float[cosines.length];
        // The constant is left out, since wander fills it.
        for (int k = 1; k < coefficients.length; k++) {
            coefficients[k] = Windows.dot(cosines[k], stretch) / scales[k];
        }
        return coefficients;
    }

    /** Moves a shape from the residual to the prediction. */
    private void move(float[] weights, float[] scales, int start) {
        float[] shape = new float[fade.length];
        for (int k = 0; k < cosines.length; k++) {
            float weight = weights[k] * scales[k];
            for (int i = 0; i < shape.length; i++) {
                shape[i] += weight * cosines[k][i];
            }
        }
        for (int i = 0; i < shape.length; i++) {
            train.residual[start + i] -= fade[i] * shape[i];
            train.predicted[start + i] += fade[i] * shape[i];
        }
    }
}
