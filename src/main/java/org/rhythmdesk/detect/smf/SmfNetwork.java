package org.rhythmdesk.detect.smf;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Torch;

/**
 * The trunk of the paper's figure 3, which the policy and the critics share in form: convolutions of 8 taps by 4 and 4
 * taps by 2, with 16 and 32 channels, then two layers of 128, the step's index joining before the second.
 *
 * <p>Each convolution's kernel is twice its stride, so it is computed as a linear layer over pairs of neighbouring
 * blocks. That is the same function, and trains several times faster at this size.
 */
public final class SmfNetwork {
    public static final int FEATURES = 128;
    /** The layer that turns the features into a template. */
    public static final String MEAN = "mean";

    private static final int SIGNAL = WindowInput.WINDOW_SAMPLES;
    private static final int FIRST_BLOCKS = 61;
    private static final int SECOND_BLOCKS = 30;

    private SmfNetwork() {}

    /** @param actionSize how many taps a critic takes beside the state; 0 for a policy */
    public static InitialWeights trunk(long seed, int actionSize) {
        return new InitialWeights(seed)
                .linear("conv1", 8, 16)
                .linear("conv2", 4 * 16, 32)
                .linear("signal", (SECOND_BLOCKS - 1) * 32, FEATURES)
                .linear("joint", FEATURES + 1 + actionSize, FEATURES);
    }

    /** @param observations a row of {@link SmfChain#observation()} for each window */
    public static NDArray features(ParameterSet parameters, NDArray observations, @Nullable NDArray actions) {
        long batch = observations.getShape().get(0);
        NDArray blocks = Torch.slice(observations, 1, 0, 4L * FIRST_BLOCKS).reshape(batch, FIRST_BLOCKS, 4);
        NDArray first = relu(parameters.linear("conv1", neighbours(blocks)));
        NDArray second = relu(parameters.linear("conv2", neighbours(first.reshape(batch, SECOND_BLOCKS, 32))));
        var joined = new NDList(
                relu(parameters.linear("signal", second.reshape(batch, -1))),
                Torch.slice(observations, 1, SIGNAL, SIGNAL + 1));
        if (actions != null) {
            joined.add(actions);
        }
        return relu(parameters.linear("joint", NDArrays.concat(joined, 1)));
    }

    /** The mean action, which is what inference uses. */
    public static NDArray templates(ParameterSet parameters, NDArray observations, boolean squashed) {
        NDArray mean = parameters.linear(MEAN, features(parameters, observations, null));
        return squashed ? mean.tanh() : mean;
    }

    private static NDArray neighbours(NDArray blocks) {
        long count = blocks.getShape().get(1);
        return Torch.slice(blocks, 1, 0, count - 1).concat(Torch.slice(blocks, 1, 1, count), 2);
    }

    private static NDArray relu(NDArray array) {
        return array.getNDArrayInternal().relu();
    }
}
