package org.rhythmdesk.neural;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Draws a new network's tensors from a seed. Each layer gets {@code name.weight} and a zero {@code name.bias}. */
public final class InitialWeights {
    /** The gain that keeps the variance level through a ReLU (He et al. 2015). */
    public static final double KAIMING = Math.sqrt(2);

    private final Random random;
    private final Map<String, Tensor> tensors = new TreeMap<>();

    public InitialWeights(long seed) {
        random = new Random(seed);
    }

    public InitialWeights conv(String name, int inputs, int outputs, int taps) {
        return layer(name, KAIMING, outputs, inputs, taps);
    }

    public InitialWeights linear(String name, int inputs, int outputs) {
        return layer(name, KAIMING, outputs, inputs);
    }

    /** Normal weights whose deviation is the gain over the root of the fan-in. The first size counts the outputs. */
    public InitialWeights layer(String name, double gain, long... shape) {
        float[] values = new float[(int) Arrays.stream(shape).reduce(1, Math::multiplyExact)];
        double deviation = gain / Math.sqrt((double) values.length / shape[0]);
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (deviation * random.nextGaussian());
        }
        tensors.put(name + ".weight", new Tensor(shape, values));
        return constant(name + ".bias", (int) shape[0], 0);
    }

    /** A vector of one value, which replaces any tensor of that name. */
    public InitialWeights constant(String name, int length, double value) {
        float[] values = new float[length];
        Arrays.fill(values, (float) value);
        tensors.put(name, Tensor.vector(values));
        return this;
    }

    public Map<String, Tensor> tensors() {
        return new TreeMap<>(tensors);
    }
}
