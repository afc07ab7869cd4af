package org.rhythmdesk.training.run;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Map;
import java.util.Random;
import org.rhythmdesk.neural.Adam;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/** Gradient descent on a loss, with a short warm-up and a cosine decay of the learning rate. */
public final class Supervised implements Learner {
    static final int STEPS_PER_ROUND = 10;

    /** Draws a batch and returns its loss. */
    @FunctionalInterface
    public interface Loss {
        NDArray of(ParameterSet parameters, NDManager scope, Random random);
    }

    private final ParameterSet parameters;
    private final Adam adam;
    private final Loss loss;
    private final double learningRate;
    private final long seed;

    public Supervised(Map<String, Tensor> start, Loss loss, double learningRate, long seed)
            throws EngineUnavailableException {

        parameters = new ParameterSet(start);
        adam = new Adam(parameters, new Adam.Settings(1e-8, 1, 0.01));
        this.loss = loss;
        this.learningRate = learningRate;
        this.seed = seed;
    }

    /** Binary cross-entropy for each element, from log-odds. */
    public static NDArray crossEntropy(NDArray logits, NDArray targets) {
        return logits.getNDArrayInternal().softPlus().sub(logits.mul(targets));
    }

    @Override
    public void learn(int round, int rounds) {
        Random random = Learner.random(seed, round);
        double rate = learningRate * schedule(round, rounds);
        for (int step = 0; step < STEPS_PER_ROUND; step++) {
            adam.minimise(rate, scope -> loss.of(parameters, scope, random));
        }
    }

    @Override
    public int stepsPerRound() {
        return STEPS_PER_ROUND;
    }

    @Override
    public Map<String, Tensor> model() {
        return parameters.snapshot();
    }

    @Override
    public Map<String, Tensor> state() {
        return Learner.stateOf(Map.of("model.", model(), "adam.", adam.state()));
    }

    @Override
    public void restore(Weights state, int roundsDone) {
        parameters.assign(state.tensorsUnder("model."));
        adam.restore(state.tensorsUnder("adam."));
    }

    @Override
    public void close() {
        parameters.close();
    }

    /** Returns the share of the full learning rate at which a round is taken. */
    static double schedule(int round, int rounds) {
        double done = (round + 0.5) / rounds;
        return Math.min(1, 0.2 + 25 * done) * (1 + Math.cos(Math.PI * done)) / 2;
    }
}
