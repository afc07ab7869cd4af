package org.rhythmdesk.training.smf;

import java.util.Locale;
import org.rhythmdesk.task.UserException;

/**
 * How to train an SMF.
 *
 * @param filterSteps how many templates are applied in a row
 * @param trainingSteps steps of the environment, or of the optimiser for a supervised run
 * @param published whether to use the paper's learning rates, batches and update rate, and not the faster ones
 */
public record SmfPlan(
        Algorithm algorithm,
        int filterSteps,
        int taps,
        Reward reward,
        long trainingSteps,
        long seed,
        boolean published) {
    public static final int MOST_FILTER_STEPS = 8;
    public static final int MOST_TAPS = 64;

    /** The paper's two algorithms, and supervised training, which can serve as a start for either. */
    public enum Algorithm {
        PPO,
        SAC,
        SUPERVISED;

        /** The paper's length of run; a supervised step takes in a whole batch. */
        public int usualSteps() {
            return this == SUPERVISED ? 5000 : 100_000;
        }
    }

    /** Returns this plan, or refuses it if a value is out of range. */
    public SmfPlan checked() throws UserException {
        if (filterSteps < 1 || filterSteps > MOST_FILTER_STEPS) {
            throw new UserException(
                    "The number of filter steps must be from 1 to " + MOST_FILTER_STEPS + ", not " + filterSteps);
        }
        if (taps < 2 || taps > MOST_TAPS) {
            throw new UserException("A template must have from 2 to " + MOST_TAPS + " taps, not " + taps);
        }
        if (trainingSteps < 1 || trainingSteps > Integer.MAX_VALUE) {
            throw new UserException(
                    "The number of training steps must be from 1 to " + Integer.MAX_VALUE + ", not " + trainingSteps);
        }
        return this;
    }

    public String description() {
        return String.format(
                Locale.ROOT,
                "%s, %d filter steps of %d taps, reward %s, %d steps, seed %d%s",
                algorithm,
                filterSteps,
                taps,
                reward.name().toLowerCase(Locale.ROOT),
                trainingSteps,
                seed,
                published ? ", published settings" : "");
    }
}
