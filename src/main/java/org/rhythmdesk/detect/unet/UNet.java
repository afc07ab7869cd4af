package org.rhythmdesk.detect.unet;

import ai.djl.ndarray.NDArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Torch;

/**
 * A one-dimensional U-Net (after Ronneberger et al., arXiv 1505.04597) that gives each sample the log-odds of lying on
 * a beat. Each level halves the rate, the first one too, and the head writes two samples at a time. The network is
 * defined once, in {@link #forward}, and runs on PyTorch for training and in plain Java for detection.
 *
 * @param widths the channels at each level
 */
public record UNet(List<Integer> widths) {
    /** Six levels, which see about 4 s on each side at 128 Hz. */
    public static final UNet STANDARD = new UNet(List.of(16, 16, 32, 32, 48, 48));

    private static final int TAPS = 5;

    /** The operations that the network is made of. Convolutions are centred and padded with zeros. */
    interface Operations<T> {
        T conv(String layer, T input, int stride);

        /** May reuse its argument. */
        T relu(T input);

        /** May reuse its first argument. */
        T add(T first, T second);

        /** Repeats each sample. */
        T doubled(T input);
    }

    public UNet {
        widths = List.copyOf(widths);
    }

    /** An input's length must be a multiple of this. */
    int block() {
        return 1 << widths.size();
    }

    public Map<String, Tensor> initialTensors(long seed) {
        InitialWeights weights = new InitialWeights(seed);
        for (int level = 0; level < widths.size(); level++) {
            int width = widths.get(level);
            weights.conv(
                    "down" + level, level == 0 ? 1 : widths.get(level - 1), width, level == 0 ? 2 * TAPS + 1 : TAPS);
            weights.layer("encode" + level, 0.7, width, width, TAPS);
            if (level > 0) {
                weights.layer("up" + level, 0.7, widths.get(level - 1), width, 3);
                weights.layer(
                        "decode" + level, 0.7, widths.get(level - 1), widths.get(level - 1), level == 1 ? 3 : TAPS);
            }
        }
        return weights.layer("head", 0.1, 2, widths.get(0), 3)
                .constant("head.bias", 2, -3)
                .tensors();
    }

    /** From {@code [batch, samples]}, of any length, to log-odds of the same shape. */
    public NDArray logits(ParameterSet parameters, NDArray input) {
        long batch = input.getShape().get(0);
        long length = input.getShape().get(1);
        NDArray padded = Torch.pad(input.reshape(batch, 1, length), 0, Math.floorMod(-length, block()));
        return Torch.slice(
                forward(new TorchOperations(parameters), padded).swapAxes(1, 2).reshape(batch, -1), 1, 0, length);
    }

    /** The log-odds of one signal, without the neural engine. */
    public float[] logits(Map<String, Tensor> tensors, float[] input) {
        float[][] padded = {Arrays.copyOf(input, input.length + Math.floorMod(-input.length, block()))};
        float[][] phases = forward(new PlainOperations(tensors), padded);
        float[] logits = new float[input.length];
        for (int i = 0; i < logits.length; i++) {
            logits[i] = phases[i & 1][i >> 1];
        }
        return logits;
    }

    private <T> T forward(Operations<T> ops, T input) {
        List<T> skips = new ArrayList<>();
        T x = input;
        for (int level = 0; level < widths.size(); level++) {
            x = ops.relu(ops.conv("down" + level, x, 2));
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
            return parameters.conv(
                    layer,
                    input,
                    stride,
                    (int) parameters.get(layer + ".weight").getShape().get(2) / 2);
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
