package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.Map;

/**
 * A {@link UNet} with one input, and one output for every sample. Its first level halves the rate, so its head writes
 * two samples at a time.
 *
 * @param widths the number of channels at each level
 */
public record SampleUNet(List<Integer> widths) {
    private UNet layers() {
        return new UNet(1, 2, 11, widths, 2);
    }

    /** Draws the weights of an untrained network. */
    public Map<String, Tensor> initialTensors(long seed) {
        return layers().initialTensors(seed);
    }

    /** Runs the network on PyTorch, from {@code [batch, samples]} to log-odds of the same shape. */
    public NDArray logits(ParameterSet parameters, NDArray input) {
        long batch = input.getShape().get(0);
        long length = input.getShape().get(1);
        NDArray phases = layers().logits(parameters, input.reshape(batch, 1, length));
        return Torch.slice(phases.swapAxes(1, 2).reshape(batch, -1), 1, 0, length);
    }

    /** Makes the network ready to run without the neural engine. */
    public TrainedUNet with(Map<String, Tensor> tensors) {
        return new TrainedUNet(layers(), tensors);
    }

    /** Runs such a network on one signal. */
    public static float[] logits(TrainedUNet network, float[] input) {
        float[][] phases = network.logits(new float[][] {input});
        float[] logits = new float[input.length];
        for (int i = 0; i < logits.length; i++) {
            logits[i] = phases[i & 1][i >> 1];
        }
        return logits;
    }
}
