package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A one-dimensional U-Net (after Ronneberger et al., arXiv 1505.04597). Each level below the first halves the rate. The
 * network is defined once, in {@link #forward}, and runs on PyTorch for training and in plain Java for analysis.
 *
 * @param inputs the number of input channels
 * @param firstStride 2 if the first level halves the rate too, so that there is one output frame for two samples
 * @param firstTaps the length of the first layer's kernels
 * @param widths the number of channels at each level
 * @param outputs the number of output channels, each of them log-odds
 */
public record UNet(int inputs, int firstStride, int firstTaps, List<Integer> widths, int outputs) {
    private static final int TAPS = 5;

    /** The operations that the network is made of. Convolutions are centred and padded with zeros. */
    interface Operations<T> {
        T conv(String layer, T input, int stride);

        /** Sets negative values to zero, and may write the result into its argument. */
        T relu(T input);

        /** Adds two arrays, and may write the result into the first. */
        T add(T first, T second);

        /** Repeats each sample. */
        T doubled(T input);
    }

    public UNet {
        widths = List.copyOf(widths);
    }

    /** Draws the weights of an untrained network. */
    public Map<String, Tensor> initialTensors(long seed) {
        InitialWeights weights = new InitialWeights(seed);
        for (int level = 0; level < widths.size(); level++) {
            int width = widths.get(level);
            int above = level == 0 ? inputs : widths.get(level - 1);
            weights.conv("down" + level, above, width, level == 0 ? firstTaps : TAPS);
            weights.layer("encode" + level, 0.7, width, width, TAPS);
            if (level > 0) {
                weights.layer("up" + level, 0.7, above, width, 3);
                weights.layer("decode" + level, 0.7, above, above, level == 1 ? 3 : TAPS);
            }
        }
        return weights.layer("head", 0.1, outputs, widths.get(0), 3)
                .constant("head.bias", outputs, -3)
                .tensors();
    }

    /** Whether a tensor holds the weights of a layer between the first and the last. */
    public static boolean isHiddenWeight(String name) {
        return name.endsWith(".weight") && !name.startsWith("head") && !name.startsWith("down0");
    }

    /** Runs the network on PyTorch, from {@code [batch, inputs, samples]} to {@code [batch, outputs, frames]}. */
    public NDArray logits(ParameterSet parameters, NDArray input) {
        long length = input.getShape().get(2);
        NDArray padded = Torch.pad(input, 0, Math.floorMod(-length, block()));
        return Torch.slice(forward(new TorchOperations(parameters), padded), 2, 0, frames((int) length));
    }

    /** Runs the network without the neural engine, from {@code [input][sample]} to {@code [output][frame]}. */
    public float[][] logits(Map<String, Tensor> tensors, float[][] input) {
        int length = input[0].length;
        float[][] padded = new float[input.length][];
        Arrays.setAll(padded, c -> Arrays.copyOf(input[c], length + Math.floorMod(-length, block())));
        float[][] logits = forward(new PlainOperations(tensors), padded);
        Arrays.setAll(logits, c -> Arrays.copyOf(logits[c], frames(length)));
        return logits;
    }

    private int frames(int samples) {
        return (samples + firstStride - 1) / firstStride;
    }

    /** The input is padded to a multiple of this length. */
    private int block() {
        return firstStride << (widths.size() - 1);
    }

    private <T> T forward(Operations<T> ops, T input) {
        List<T> skips = new ArrayList<>();
        T x = input;
        for (int level = 0; level < widths.size(); level++) {
            x = ops.relu(ops.conv("down" + level, x, level == 0 ? firstStride : 2));
            x = ops.relu(ops.add(ops.conv("encode" + level, x, 1), x));
            skips.add(x);
        }
        for (int level = widths.size() - 1; level > 0; level--) {
            x = ops.relu(ops.add(ops.doubled(ops.conv("up" + level, x, 1)), skips.get(level - 1)));
            x = ops.relu(ops.add(ops.conv("decode" + level, x, 1), x));
        }
        return ops.conv("head", x, 1);
    }

    private record TorchOperations(ParameterSet parameters) implements Operations<NDArray> {
        @Override
        public NDArray conv(String layer, NDArray input, int stride) {
            int taps = (int) parameters.get(layer + ".weight").getShape().get(2);
            return parameters.conv(layer, input, stride, taps / 2);
        }

        @Override
        public NDArray relu(NDArray input) {
            return input.getNDArrayInternal().relu();
        }

        @Override
        public NDArray add(NDArray first, NDArray second) {
            return first.add(second);
        }

        @Override
        public NDArray doubled(NDArray input) {
            return input.stack(input, 3)
                    .reshape(input.getShape().get(0), input.getShape().get(1), -1);
        }
    }
}
