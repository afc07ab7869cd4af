package org.rhythmdesk.neural;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A convolution's weights as the matrix that multiplies a window of {@link Frames}. Channels are filled up with zeros to
 * whole {@link MatrixProduct#COLUMN_BLOCK blocks}, but for those of the network's input.
 *
 * @param shape the tensor's own: outputs, inputs and taps
 * @param weights a row for each tap of each input, and a column for each output
 */
record PackedLayer(long[] shape, int inputs, float[] weights, float[] bias) {
    private static final String WEIGHT = ".weight";
    private static final String BIAS = ".bias";

    /** Packs each layer of a U-Net. */
    static Map<String, PackedLayer> allOf(Map<String, Tensor> tensors) {
        Map<String, PackedLayer> layers = new TreeMap<>();
        tensors.forEach((name, tensor) -> {
            if (name.endsWith(WEIGHT)) {
                String layer = name.substring(0, name.length() - WEIGHT.length());
                layers.put(layer, of(tensor, Objects.requireNonNull(tensors.get(layer + BIAS)), layer));
            }
        });
        return layers;
    }

    private static PackedLayer of(Tensor weight, Tensor bias, String layer) {
        long[] shape = weight.shape();
        int inputs = layer.equals(UNet.FIRST_LAYER) ? (int) shape[1] : inBlocks(shape[1]);
        int outputs = inBlocks(shape[0]);
        PackedLayer packed = new PackedLayer(
                shape, inputs, new float[(int) shape[2] * inputs * outputs], Arrays.copyOf(bias.values(), outputs));
        for (int i = 0; i < weight.values().length; i++) {
            packed.weights[packed.placeOf(i)] = weight.values()[i];
        }
        return packed;
    }

    /** Adds the layer's two tensors, as a model file holds them. */
    void unpackInto(Map<String, Tensor> tensors, String layer) {
        float[] values = new float[(int) (shape[0] * shape[1] * shape[2])];
        for (int i = 0; i < values.length; i++) {
            values[i] = weights[placeOf(i)];
        }
        tensors.put(layer + WEIGHT, new Tensor(shape, values));
        tensors.put(layer + BIAS, Tensor.vector(Arrays.copyOf(bias, (int) shape[0])));
    }

    /** Returns a layer of the same size that is zero throughout. */
    PackedLayer zeros() {
        return new PackedLayer(shape, inputs, new float[weights.length], new float[bias.length]);
    }

    int taps() {
        return (int) shape[2];
    }

    int outputs() {
        return bias.length;
    }

    /** Returns the length of a window, which is the number of rows. */
    int terms() {
        return taps() * inputs;
    }

    MatrixProduct.Matrix matrix() {
        return MatrixProduct.Matrix.dense(weights, outputs());
    }

    private int placeOf(int index) {
        int input = (int) (index / taps() % shape[1]);
        return (index % taps() * inputs + input) * outputs() + (int) (index / taps() / shape[1]);
    }

    private static int inBlocks(long channels) {
        return (int) (channels + Math.floorMod(-channels, MatrixProduct.COLUMN_BLOCK));
    }
}
