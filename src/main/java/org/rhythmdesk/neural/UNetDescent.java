package org.rhythmdesk.neural;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Trains a {@link UNet} on cross-entropy without the neural engine, which is several times slower on layers this small.
 * The hidden layers' weights take {@link Muon}'s steps, and everything else Adam's.
 */
public final class UNetDescent {
    private static final String MODEL = "model.";
    private static final String MEAN = "mean.";
    private static final String SQUARE = "square.";
    private static final String STEPS = "steps";
    private static final float BETA_1 = 0.9f;
    private static final float BETA_2 = 0.99f;

    /**
     * One signal with its right answers.
     *
     * @param input as {@code [input][sample]}, of any length
     * @param targets the right probabilities, as {@code [output][frame]}
     * @param weights what each of those counts in the loss, which is zero where the answer is unknown
     */
    public record Lesson(float[][] input, float[][] targets, float[][] weights) {}

    private final UNet network;
    private final double weightDecay;
    private final MatrixProduct product = MatrixProduct.fastest();
    private final Map<String, PackedLayer> layers;
    private final Map<String, PackedLayer> gradients = new TreeMap<>();
    private final Map<String, PackedLayer> means = new TreeMap<>();
    private final Map<String, PackedLayer> squares = new TreeMap<>();
    private int steps;

    /** The weight decay is decoupled, as in AdamW. */
    public UNetDescent(UNet network, Map<String, Tensor> start, double weightDecay) {
        this.network = network;
        this.weightDecay = weightDecay;
        layers = PackedLayer.allOf(start);
        for (Map<String, PackedLayer> part : List.of(gradients, means, squares)) {
            layers.forEach((name, layer) -> part.put(name, layer.zeros()));
        }
    }

    /** Takes one step down the mean loss of a frame, with its gradient clipped to a norm of one. */
    public void step(List<Lesson> lessons, double learningRate) {
        measureGradient(lessons);
        double norm = Math.sqrt(gradients.values().stream()
                .mapToDouble(layer -> Muon.squares(layer.weights()) + Muon.squares(layer.bias()))
                .sum());
        if (!Double.isFinite(norm)) {
            return;
        }
        steps++;
        layers.forEach((name, layer) -> {
            PackedLayer gradient = Objects.requireNonNull(gradients.get(name));
            PackedLayer mean = Objects.requireNonNull(means.get(name));
            PackedLayer square = Objects.requireNonNull(squares.get(name));
            if (norm > 1) {
                Muon.scale(gradient.weights(), 1 / norm);
                Muon.scale(gradient.bias(), 1 / norm);
            }
            Muon.scale(layer.weights(), 1 - learningRate * weightDecay);
            if (name.equals(UNet.FIRST_LAYER) || name.equals(UNet.LAST_LAYER)) {
                adam(layer.weights(), gradient.weights(), mean.weights(), square.weights(), learningRate);
            } else {
                Muon.update(layer, gradient.weights(), mean.weights(), learningRate, product);
            }
            adam(layer.bias(), gradient.bias(), mean.bias(), square.bias(), learningRate);
        });
    }

    /** Returns the gradient of the mean loss of a frame, by the names of the model's tensors. */
    Map<String, Tensor> gradient(List<Lesson> lessons) {
        measureGradient(lessons);
        return unpacked(gradients, "");
    }

    private void measureGradient(List<Lesson> lessons) {
        for (PackedLayer gradient : gradients.values()) {
            Arrays.fill(gradient.weights(), 0);
            Arrays.fill(gradient.bias(), 0);
        }
        float share =
                1f / lessons.stream().mapToInt(one -> one.targets[0].length).sum();
        Backpropagation tape = new Backpropagation(new PackedOperations(layers, product), gradients);
        for (Lesson lesson : lessons) {
            Frames logits = network.forward(tape, Frames.of(lesson.input, network.padded(lesson.input[0].length)));
            float[] slope = tape.slope(logits).values();
            for (int output = 0; output < lesson.targets.length; output++) {
                float[] targets = lesson.targets[output];
                float[] weights = lesson.weights[output];
                for (int i = 0, at = logits.at(0) + output; i < targets.length; i++, at += logits.channels()) {
                    if (weights[i] > 0) {
                        float probability = (float) (1 / (1 + Math.exp(-logits.values()[at])));
                        slope[at] = share * weights[i] * (probability - targets[i]);
                    }
                }
            }
            tape.backward();
        }
    }

    private void adam(float[] values, float[] gradient, float[] mean, float[] square, double rate) {
        float corrected = (float) (rate * Math.sqrt(1 - Math.pow(BETA_2, steps)) / (1 - Math.pow(BETA_1, steps)));
        for (int i = 0; i < values.length; i++) {
            mean[i] = BETA_1 * mean[i] + (1 - BETA_1) * gradient[i];
            square[i] = BETA_2 * square[i] + (1 - BETA_2) * gradient[i] * gradient[i];
            values[i] -= corrected * mean[i] / ((float) Math.sqrt(square[i]) + 1e-8f);
        }
    }

    /** Returns a copy of the present weights. */
    public Map<String, Tensor> model() {
        return unpacked(layers, "");
    }

    /** Returns what a checkpoint needs to go on exactly where this stopped. */
    public Map<String, Tensor> state() {
        Map<String, Tensor> state = unpacked(layers, MODEL);
        state.putAll(unpacked(means, MEAN));
        state.putAll(unpacked(squares, SQUARE));
        state.put(STEPS, Tensor.vector(steps));
        return state;
    }

    public void restore(Weights state) {
        layers.putAll(PackedLayer.allOf(state.tensorsUnder(MODEL)));
        means.putAll(PackedLayer.allOf(state.tensorsUnder(MEAN)));
        squares.putAll(PackedLayer.allOf(state.tensorsUnder(SQUARE)));
        steps = (int) state.tensor(STEPS).values()[0];
    }

    private static Map<String, Tensor> unpacked(Map<String, PackedLayer> packed, String prefix) {
        Map<String, Tensor> tensors = new TreeMap<>();
        packed.forEach((name, layer) -> layer.unpackInto(tensors, prefix + name));
        return tensors;
    }
}
