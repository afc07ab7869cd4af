package org.rhythmdesk.neural;

import ai.djl.ndarray.NDArray;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A one-dimensional U-Net (after Ronneberger et al., arXiv 1505.04597). Each level below the first halves the rate. The
 * network is defined once, in {@link #forward}. It runs on PyTorch, or in Java as a {@link TrainedUNet} and a {@link
 * UNetDescent}.
 *
 * @param inputs the number of input channels
 * @param firstStride 2 if the first level halves the rate too, so that there is one output frame for two samples
 * @param firstTaps the length of the first layer's kernels
 * @param widths the number of channels at each level
 * @param outputs the number of output channels, each of them log-odds
 */
public record UNet(int inputs, int firstStride, int firstTaps, List<Integer> widths, int outputs) {
    static final String FIRST_LAYER = "down0";
    static final String LAST_LAYER = "head";

    private static final int TAPS = 5;
    private static final int MOST_LEVELS = 12;
    private static final int MOST_CHANNELS = 1024;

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
        if (firstStride < 1
                || firstStride > 2
                || firstTaps < 1
                || firstTaps / 2 > Frames.MARGIN
                || widths.isEmpty()
                || widths.size() > MOST_LEVELS
                || Stream.concat(widths.stream(), Stream.of(inputs, outputs))
                        .anyMatch(channels -> channels < 1 || channels > MOST_CHANNELS)) {
            throw new IllegalArgumentException("its architecture is no U-Net that this RhythmDesk can run");
        }
    }

    /**
     * Reads what {@link #describe} wrote.
     *
     * @throws IllegalArgumentException if it describes no U-Net
     */
    public static UNet described(String text) {
        Matcher parts = Pattern.compile(
                        "U-Net: (\\d+) inputs, first stride (\\d+), (\\d+) first taps, widths ([\\d ]+), (\\d+) outputs")
                .matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("its architecture is unknown: " + text);
        }
        return new UNet(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)),
                Stream.of(parts.group(4).split(" ")).map(Integer::valueOf).toList(),
                Integer.parseInt(parts.group(5)));
    }

    /** Returns the architecture as a model file states it. */
    public String describe() {
        return "U-Net: " + inputs + " inputs, first stride " + firstStride + ", " + firstTaps + " first taps, widths "
                + widths.stream().map(String::valueOf).collect(Collectors.joining(" ")) + ", " + outputs + " outputs";
    }

    /**
     * Checks that some tensors are exactly those of this architecture.
     *
     * @throws IllegalArgumentException naming the first that is missing, surplus or of another shape
     */
    void check(Map<String, Tensor> tensors) {
        Map<String, long[]> shapes = new TreeMap<>();
        for (Layer layer : layers()) {
            shapes.put(layer.name + ".weight", new long[] {layer.outputs, layer.inputs, layer.taps});
            shapes.put(layer.name + ".bias", new long[] {layer.outputs});
        }
        Tensor.checkShapes(shapes, tensors);
    }

    private record Layer(String name, double initialGain, int outputs, int inputs, int taps) {}

    private List<Layer> layers() {
        List<Layer> layers = new ArrayList<>();
        for (int level = 0; level < widths.size(); level++) {
            int width = widths.get(level);
            int above = level == 0 ? inputs : widths.get(level - 1);
            layers.add(new Layer("down" + level, InitialWeights.KAIMING, width, above, level == 0 ? firstTaps : TAPS));
            layers.add(new Layer("encode" + level, 0.7, width, width, TAPS));
            if (level > 0) {
                layers.add(new Layer("up" + level, 0.7, above, width, 3));
                layers.add(new Layer("decode" + level, 0.7, above, above, level == 1 ? 3 : TAPS));
            }
        }
        layers.add(new Layer(LAST_LAYER, 0.1, outputs, widths.get(0), 3));
        return layers;
    }

    /** Draws the weights of an untrained network. */
    public Map<String, Tensor> initialTensors(long seed) {
        InitialWeights weights = new InitialWeights(seed);
        layers().forEach(
                        layer -> weights.layer(layer.name, layer.initialGain, layer.outputs, layer.inputs, layer.taps));
        return weights.constant(LAST_LAYER + ".bias", outputs, -3).tensors();
    }

    /** Runs the network on PyTorch, from {@code [batch, inputs, samples]} to {@code [batch, outputs, frames]}. */
    public NDArray logits(ParameterSet parameters, NDArray input) {
        long length = input.getShape().get(2);
        NDArray padded = Torch.pad(input, 0, padded((int) length) - length);
        return Torch.slice(forward(new TorchOperations(parameters), padded), 2, 0, frames((int) length));
    }

    int frames(int samples) {
        return (samples + firstStride - 1) / firstStride;
    }

    /** Returns the length to which an input is padded, so that every level can halve it. */
    int padded(int samples) {
        return samples + Math.floorMod(-samples, firstStride << (widths.size() - 1));
    }

    <T> T forward(Operations<T> ops, T input) {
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
        return ops.conv(LAST_LAYER, x, 1);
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
