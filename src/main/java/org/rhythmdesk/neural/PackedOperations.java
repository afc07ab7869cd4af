package org.rhythmdesk.neural;

import java.util.Map;
import java.util.Objects;

/** The U-Net's operations on {@link Frames}, with each convolution as one {@link MatrixProduct}. */
record PackedOperations(Map<String, PackedLayer> layers, MatrixProduct product) implements UNet.Operations<Frames> {
    PackedLayer layer(String name) {
        return Objects.requireNonNull(layers.get(name));
    }

    @Override
    public Frames conv(String name, Frames input, int stride) {
        PackedLayer layer = layer(name);
        Frames out = new Frames(input.length() / stride, layer.outputs());
        System.arraycopy(layer.bias(), 0, out.values(), out.at(0), layer.outputs());
        for (int filled = 1; filled < out.length(); filled *= 2) {
            int count = Math.min(filled, out.length() - filled) * layer.outputs();
            System.arraycopy(out.values(), out.at(0), out.values(), out.at(filled), count);
        }
        product.add(
                input.windows(layer.taps(), stride),
                layer.matrix(),
                out.matrix(),
                out.length(),
                layer.terms(),
                layer.outputs());
        return out;
    }

    @Override
    public Frames relu(Frames input) {
        float[] values = input.values();
        for (int i = 0; i < values.length; i++) {
            values[i] = 0.5f * (values[i] + Math.abs(values[i]));
        }
        return input;
    }

    @Override
    public Frames add(Frames first, Frames second) {
        first.add(second);
        return first;
    }

    @Override
    public Frames doubled(Frames input) {
        Frames out = new Frames(2 * input.length(), input.channels());
        for (int frame = 0; frame < out.length(); frame++) {
            System.arraycopy(input.values(), input.at(frame / 2), out.values(), out.at(frame), input.channels());
        }
        return out;
    }
}
