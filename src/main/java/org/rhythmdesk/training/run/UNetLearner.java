package org.rhythmdesk.training.run;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.UNetDescent;
import org.rhythmdesk.neural.Weights;

/**
 * Trains a U-Net on batches of lessons, with the same course of the learning rate as {@link Supervised}.
 *
 * @param batches draws the lessons of one step
 */
public record UNetLearner(
        UNetDescent descent, Function<Random, List<UNetDescent.Lesson>> batches, double learningRate, long seed)
        implements Learner {
    @Override
    public void learn(int round, int rounds) {
        Random random = Learner.random(seed, round);
        for (int step = 0; step < stepsPerRound(); step++) {
            descent.step(batches.apply(random), learningRate * Supervised.schedule(round, rounds));
        }
    }

    @Override
    public int stepsPerRound() {
        return Supervised.STEPS_PER_ROUND;
    }

    @Override
    public Map<String, Tensor> model() {
        return descent.model();
    }

    @Override
    public Map<String, Tensor> state() {
        return descent.state();
    }

    @Override
    public void restore(Weights state, int roundsDone) {
        descent.restore(state);
    }

    @Override
    public void close() {
        // All its memory is on the Java heap.
    }
}
