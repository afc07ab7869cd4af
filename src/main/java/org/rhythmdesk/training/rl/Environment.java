package org.rhythmdesk.training.rl;

import java.util.Random;

/** A problem for an agent. An episode depends on its generator and its actions alone, so it can be replayed. */
public interface Environment {
    int episodeSteps();

    int actionSize();

    Episode start(Random random);

    /** One try at the problem. */
    interface Episode {
        float[] observation();

        /** Acts, and returns the reward. */
        double step(float[] action);
    }
}
