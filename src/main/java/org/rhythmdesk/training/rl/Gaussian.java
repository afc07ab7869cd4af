package org.rhythmdesk.training.rl;

import ai.djl.ndarray.NDArray;
import java.util.Random;
import org.rhythmdesk.neural.Torch;

/** The diagonal normal distribution of a policy's actions. */
final class Gaussian {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    private Gaussian() {}

    /** Standard normal draws in an array's shape. They come from Java, as PyTorch's generator is shared by all threads. */
    static NDArray noise(NDArray like, Random random) {
        float[] draws = new float[(int) like.size()];
        for (int i = 0; i < draws.length; i++) {
            draws[i] = (float) random.nextGaussian();
        }
        return like.getManager().create(draws, like.getShape());
    }

    /** The log-density of each row of actions that lie {@code noise} deviations from their mean. */
    static NDArray logDensity(NDArray noise, NDArray logSigma) {
        return Torch.times(noise.square(), -0.5)
                .sub(logSigma)
                .sub(LOG_ROOT_TWO_PI)
                .sum(new int[] {1});
    }
}
