package org.rhythmdesk.training.run;

import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/**
 * A training algorithm, taken a round at a time. Each round draws its randomness from the seed and its own number, so
 * a restored learner goes on exactly as the interrupted one would have.
 */
public interface Learner extends AutoCloseable {
    /** Does round {@code round} of {@code rounds}, counted from 0. */
    void learn(int round, int rounds);

    /** How many steps of the environment, or of the optimiser where there is none, one round takes. */
    int stepsPerRound();

    /** The tensors that inference needs. */
    Map<String, Tensor> model();

    /** All that {@link #restore} needs. */
    Map<String, Tensor> state();

    void restore(Weights state, int roundsDone);

    @Override
    void close();

    /** The generator for one numbered use of a seed. Neighbouring numbers give unrelated streams. */
    static Random random(long seed, long number) {
        return new Random(new SplittableRandom(seed * 0x9E3779B97F4A7C15L + number * 0xD1B54A32D192ED03L).nextLong());
    }

    /** Gathers a state from parts, each under its prefix. */
    static Map<String, Tensor> stateOf(Map<String, Map<String, Tensor>> parts) {
        Map<String, Tensor> state = new TreeMap<>();
        parts.forEach((prefix, part) -> part.forEach((name, tensor) -> state.put(prefix + name, tensor)));
        return state;
    }
}
