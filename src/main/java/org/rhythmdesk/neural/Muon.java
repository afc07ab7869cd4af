package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;

/**
 * Muon's update of one layer's weights (Jordan et al., 2024): the gradient with momentum, made orthogonal by
 * Newton-Schulz steps. It is scaled to the size of Adam's update (Liu et al., arXiv 2502.16982), so that one learning
 * rate serves both.
 */
final class Muon {
    private static final float MOMENTUM = 0.95f;
    private static final int STEPS = 5;

    private Muon() {}

    /** Changes the weights and their momentum in place. The gradient must belong to a scope that is closed later. */
    static void update(NDArray weights, NDArray gradient, NDArray momentum, double learningRate, double weightDecay) {
        momentum.muli(MOMENTUM).addi(gradient);
        NDArray x = gradient.duplicate()
                .muli(1 / MOMENTUM)
                .addi(momentum)
                .reshape(weights.getShape().get(0), -1);
        NDArray flat = x.reshape(-1);
        x.muli(1 / (Math.sqrt(flat.dot(flat).getFloat()) + 1e-12));
        for (int step = 0; step < STEPS; step++) {
            NDArray gram = x.matMul(x.transpose());
            NDArray polynomial = gram.matMul(gram).muli(2.0315f).addi(gram.muli(-4.775f));
            x = polynomial.matMul(x).addi(x.muli(3.4445f));
        }
        double size = 0.2 * Math.sqrt(Math.max(x.getShape().get(0), x.getShape().get(1)));
        weights.muli(1 - learningRate * weightDecay)
                .subi(x.muli(learningRate * size).reshape(weights.getShape()));
    }
}
