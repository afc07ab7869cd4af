package org.rhythmdesk.training.run;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.rhythmdesk.neural.Adam;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/** Gradient descent on a loss, with a short warm-up and a cosine decay of the learning rate. */
public final class Supervised implements Learner {
    private static final int STEPS_PER_ROUND = 10;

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
        this(start, loss, learningRate, seed, name -> false);
    }

    /** Steps the tensors whose names pass a test by Muon, which needs fewer batches than Adam in a deep network. */
    public Supervised(Map<String, Tensor> start, Loss loss, double learningRate, long seed, Predicate<String> byMuon)
            throws EngineUnavailableException {
        parameters = new ParameterSet(start);
        adam = new Adam(parameters, new Adam.Settings(1e-8, 1, 0.01), byMuon);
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
        double done = (round + 0.5) / rounds;
        double rate = learningRate * Math.min(1, 0.2 + 25 * done) * (1 + Math.cos(Math.PI * done)) / 2;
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
}
