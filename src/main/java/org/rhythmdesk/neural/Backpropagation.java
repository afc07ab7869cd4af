package org.rhythmdesk.neural;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;

/** Runs the U-Net's operations and remembers them, so that it can add up the gradient of a loss for every weight. */
final class Backpropagation implements UNet.Operations<Frames> {
    /** The weights' gradient is summed over this many frames at a time, which stay in the processor's cache. */
    private static final int FRAMES_AT_ONCE = 128;

    private final PackedOperations forward;
    private final Map<String, PackedLayer> gradients;
    private final Map<String, float[]> transposed = new HashMap<>();
    private final Map<Frames, Frames> slopes = new IdentityHashMap<>();
    private final Deque<Runnable> steps = new ArrayDeque<>();

    /** The weights must not change while it is in use. */
    Backpropagation(PackedOperations forward, Map<String, PackedLayer> gradients) {
        this.forward = forward;
        this.gradients = gradients;
    }

    /** Returns the loss's gradient with respect to some frames. The caller fills in that of the network's output. */
    Frames slope(Frames frames) {
        return slopes.computeIfAbsent(frames, any -> new Frames(frames.length(), frames.channels()));
    }

    /** Goes back through the operations since the last call, and adds to the gradients. */
    void backward() {
        while (!steps.isEmpty()) {
            steps.pop().run();
        }
        slopes.clear();
    }

    @Override
    public Frames conv(String name, Frames input, int stride) {
        Frames out = forward.conv(name, input, stride);
        steps.push(() -> {
            addLayerGradient(Objects.requireNonNull(gradients.get(name)), input, stride, slope(out));
            if (!name.equals(UNet.FIRST_LAYER)) {
                addInputSlope(name, slope(input), stride, slope(out));
            }
        });
        return out;
    }

    private void addLayerGradient(PackedLayer gradient, Frames input, int stride, Frames slope) {
        MatrixProduct.Matrix windows = input.windows(gradient.taps(), stride);
        for (int first = 0; first < slope.length(); first += FRAMES_AT_ONCE) {
            int count = Math.min(FRAMES_AT_ONCE, slope.length() - first);
            var part = new MatrixProduct.Matrix(slope.values(), slope.at(first), slope.channels(), 1);
            forward.product()
                    .add(
                            new MatrixProduct.Matrix(input.values(), windows.at(first, 0), 1, windows.rowStep()),
                            part,
                            gradient.matrix(),
                            gradient.terms(),
                            count,
                            gradient.outputs());
            forward.product()
                    .add(
                            new MatrixProduct.Matrix(new float[] {1}, 0, 0, 0),
                            part,
                            MatrixProduct.Matrix.dense(gradient.bias(), gradient.outputs()),
                            1,
                            count,
                            gradient.outputs());
        }
    }

    private void addInputSlope(String name, Frames inputSlope, int stride, Frames slope) {
        PackedLayer layer = forward.layer(name);
        forward.product()
                .add(
                        slope.matrix(),
                        MatrixProduct.Matrix.dense(transposed.computeIfAbsent(name, this::transpose), layer.terms()),
                        inputSlope.windows(layer.taps(), stride),
                        slope.length(),
                        layer.outputs(),
                        layer.terms());
        // The padding is no result of any layer, so what reached it goes no further.
        Arrays.fill(inputSlope.values(), 0, inputSlope.at(0), 0);
        Arrays.fill(inputSlope.values(), inputSlope.at(inputSlope.length()), inputSlope.values().length, 0);
    }

    private float[] transpose(String name) {
        PackedLayer layer = forward.layer(name);
        int terms = layer.terms();
        int outputs = layer.outputs();
        float[] weights = layer.weights();
        float[] turned = new float[weights.length];
        for (int output = 0; output < outputs; output++) {
            for (int term = 0; term < terms; term++) {
                turned[output * terms + term] = weights[term * outputs + output];
            }
        }
        return turned;
    }

    @Override
    public Frames relu(Frames input) {
        steps.push(() -> {
            float[] slope = slope(input).values();
            float[] active = input.values();
            // This is one where a unit is active and zero elsewhere, in a form that the compiler vectorises.
            for (int i = 0; i < slope.length; i++) {
                slope[i] *= Math.min(1, active[i] * 1e30f);
            }
        });
        return forward.relu(input);
    }

    @Override
    public Frames add(Frames first, Frames second) {
        steps.push(() -> slope(second).add(slope(first)));
        return forward.add(first, second);
    }

    @Override
    public Frames doubled(Frames input) {
        Frames out = forward.doubled(input);
        steps.push(() -> {
            float[] from = slope(out).values();
            float[] to = slope(input).values();
            int channels = input.channels();
            for (int frame = 0; frame < input.length(); frame++) {
                int source = out.at(2 * frame);
                int target = input.at(frame);
                for (int c = 0; c < channels; c++) {
                    to[target + c] += from[source + c] + from[source + channels + c];
                }
            }
        });
        return out;
    }
}
