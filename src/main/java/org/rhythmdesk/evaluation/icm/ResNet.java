package org.rhythmdesk.evaluation.icm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Activation;
import ai.djl.nn.pooling.Pool;
import java.util.List;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Torch;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * The paper's baseline B, a residual network of 34 layers: one convolution, 16 blocks of two, and a read-out. Every second
 * block halves the length, and every fourth adds channels.
 *
 * <p>In place of batch normalisation and dropout, each block starts close to the identity. It learns from sub-episodes with
 * their episode's labels, so none has to be padded to a minute.
 *
 * @param width the channels of the first blocks; 64 in the original
 */
record ResNet(int width) {
    private static final int BLOCKS = 16;
    private static final int TAPS = 15;
    private static final int BATCH = 32;
    private static final double LEARNING_RATE = 1e-3;

    List<Label> classify(List<Strip> training, List<Strip> test, int steps, long seed, Progress progress)
            throws UserException {
        var weights = new InitialWeights(seed).conv("first", 1, width, TAPS);
        for (int block = 0; block < BLOCKS; block++) {
            weights.conv("a" + block, channels(Math.max(0, block - 1)), channels(block), TAPS)
                    .layer("b" + block, 0.1, channels(block), channels(block), TAPS);
        }
        weights.layer("out", 0.1, Label.values().length, channels(BLOCKS - 1));
        return new StripNetwork(weights.tensors(), Strip::samples, this::logits)
                        .probabilities(
                                training, test, new StripNetwork.Plan(steps, BATCH, LEARNING_RATE, seed), progress)
                        .stream()
                        .map(StripNetwork::likeliest)
                        .toList();
    }

    private int channels(int block) {
        return width * (1 + block / 4);
    }

    private NDArray logits(ParameterSet parameters, NDArray strips) {
        NDArray signal = parameters.conv("first", strips.expandDims(1), 1, TAPS / 2);
        for (int block = 0; block < BLOCKS; block++) {
            if (block % 2 == 0) {
                signal = Pool.maxPool1d(signal, new Shape(2), new Shape(2), new Shape(0), false);
            }
            NDArray inner = Activation.relu(parameters.conv("a" + block, Activation.relu(signal), 1, TAPS / 2));
            long added = channels(block) - signal.getShape().get(1);
            NDArray shortcut = added == 0
                    ? signal
                    : Torch.pad(signal.swapAxes(1, 2), 0, added).swapAxes(1, 2);
            signal = shortcut.add(parameters.conv("b" + block, inner, 1, TAPS / 2));
        }
        return parameters.linear("out", Activation.relu(signal).mean(new int[] {2}));
    }
}
