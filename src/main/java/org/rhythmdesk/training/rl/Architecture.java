package org.rhythmdesk.training.rl;

import ai.djl.ndarray.NDArray;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;

/** The trunk of an agent's networks. The algorithms add their own heads to it. */
public interface Architecture {
    /** The head that gives the mean action. */
    String MEAN = "mean";

    int featureCount();

    /** @param actionSize how many actions a critic takes beside the observation; 0 for a policy */
    InitialWeights trunk(long seed, int actionSize);

    NDArray features(ParameterSet parameters, NDArray observations, @Nullable NDArray actions);

    /** An untrained trunk with its mean head, whose first actions are near zero. */
    default Map<String, Tensor> newPolicy(long seed, int actionSize) {
        return trunk(seed, 0).layer(MEAN, 0.01, actionSize, featureCount()).tensors();
    }
}
