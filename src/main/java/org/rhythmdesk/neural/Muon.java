package org.rhythmdesk.neural;

import org.rhythmdesk.neural.MatrixProduct.Matrix;

/**
 * Muon's update of one layer's weights (Jordan et al., 2024): the gradient with momentum, made orthogonal by
 * Newton-Schulz steps. It is scaled to the size of Adam's update (Liu et al., arXiv 2502.16982), so that one learning
 * rate serves both.
 */
final class Muon {
    private static final float MOMENTUM = 0.95f;
    private static final int STEPS = 5;

    private Muon() {}

    /** Changes a layer's weights and their momentum in place. */
    static void update(PackedLayer layer, float[] gradient, float[] momentum, double rate, MatrixProduct product) {
        int columns = layer.outputs();
        int rows = layer.terms();
        float[] x = new float[gradient.length];
        for (int i = 0; i < x.length; i++) {
            momentum[i] = MOMENTUM * momentum[i] + gradient[i];
            x[i] = gradient[i] + MOMENTUM * momentum[i];
        }
        scale(x, 1 / (Math.sqrt(squares(x)) + 1e-12));
        for (int step = 0; step < STEPS; step++) {
            Matrix now = Matrix.dense(x, columns);
            Matrix gram = Matrix.dense(new float[columns * columns], columns);
            product.add(now.transposed(), now, gram, columns, rows, columns);
            float[] polynomial = new float[columns * columns];
            product.add(gram, gram, Matrix.dense(polynomial, columns), columns, columns, columns);
            for (int i = 0; i < polynomial.length; i++) {
                polynomial[i] = 2.0315f * polynomial[i] - 4.775f * gram.values()[i];
            }
            for (int i = 0; i < polynomial.length; i += columns + 1) {
                polynomial[i] += 3.4445f;
            }
            x = new float[x.length];
            product.add(now, Matrix.dense(polynomial, columns), Matrix.dense(x, columns), rows, columns, columns);
        }
        float size = (float) (rate * 0.2 * Math.sqrt(Math.max(rows, columns)));
        float[] weights = layer.weights();
        for (int i = 0; i < x.length; i++) {
            weights[i] -= size * x[i];
        }
    }

    static double squares(float[] values) {
        double sum = 0;
        for (float value : values) {
            sum += value * value;
        }
        return sum;
    }

    static void scale(float[] values, double factor) {
        float by = (float) factor;
        for (int i = 0; i < values.length; i++) {
            values[i] *= by;
        }
    }
}
