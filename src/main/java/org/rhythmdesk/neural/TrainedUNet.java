package org.rhythmdesk.neural;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A {@link UNet} with its weights, ready to run without the neural engine. Threads may share it. */
public final class TrainedUNet {
    private final UNet layers;
    private final Map<String, Tensor> tensors;
    private final @Nullable PackedOperations packed;

    /** Runs on the processor's vector instructions if Java lets it, and otherwise in plain loops. */
    public TrainedUNet(UNet layers, Map<String, Tensor> tensors) {
        this(layers, tensors, MatrixProduct.vectorised().orElse(null));
    }

    TrainedUNet(UNet layers, Map<String, Tensor> tensors, @Nullable MatrixProduct product) {
        layers.check(tensors);
        this.layers = layers;
        this.tensors = tensors;
        packed = product == null ? null : new PackedOperations(PackedLayer.allOf(tensors), product);
    }

    public UNet layers() {
        return layers;
    }

    /**
     * Runs the network, from {@code [input][sample]} to log-odds as {@code [output][frame]}. It passes over any inputs
     * beyond its own, so a later release can append some and still run this model.
     */
    public float[][] logits(float[][] input) {
        float[][] own = Arrays.copyOf(input, layers.inputs());
        int length = layers.padded(input[0].length);
        int frames = layers.frames(input[0].length);
        if (packed != null) {
            return layers.forward(packed, Frames.of(own, length)).rows(layers.outputs(), frames);
        }
        Arrays.setAll(own, channel -> Arrays.copyOf(own[channel], length));
        float[][] logits = layers.forward(new PlainOperations(tensors), own);
        Arrays.setAll(logits, channel -> Arrays.copyOf(logits[channel], frames));
        return logits;
    }

    public Map<String, Tensor> tensors() {
        return tensors;
    }
}
