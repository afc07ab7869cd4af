package org.rhythmdesk.detect.deepmf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/**
 * One kernel of the encoder.
 *
 * @param layer from 1
 * @param source the name of the signal that it filters
 * @param initial its taps before training; known for the first layer only, else empty
 * @param marks the taps at which the P, QRS and T of its initial template lie; empty if it started at random
 */
public record Kernel(
        int layer, int output, int input, String source, float[] taps, float[] initial, Map<String, Integer> marks) {
    /** The name of the tensor that keeps the first layer's initial kernels. */
    public static final String INITIAL = "initial.encoder1.weight";
    /** The name of the tensor with a row of P, QRS and T taps for each kernel that started as a template. */
    public static final String MARKS = "initial.marks";

    /** A layer's kernels, by output and then input. */
    public static List<Kernel> ofLayer(Weights model, int layer) {
        Tensor weight = model.tensor("encoder" + layer + ".weight");
        int inputs = (int) weight.shape()[1];
        float[][] taps = weight.rows();
        float[][] initial = layer == 1 ? model.tensor(INITIAL).rows() : new float[taps.length][0];
        List<Kernel> kernels = new ArrayList<>();
        for (int i = 0; i < taps.length; i++) {
            Map<String, Integer> marks = new LinkedHashMap<>();
            if (layer == 1 && i % inputs == 0 && model.tensors().containsKey(MARKS)) {
                float[] row = model.tensor(MARKS).rows()[i / inputs];
                marks.put("P", (int) row[0]);
                marks.put("QRS", (int) row[1]);
                marks.put("T", (int) row[2]);
            }
            String source =
                    layer == 1 ? DeepMfInput.names(model).get(i % inputs) : "L" + (layer - 1) + "." + (i % inputs + 1);
            kernels.add(new Kernel(layer, i / inputs, i % inputs, source, taps[i], initial[i], marks));
        }
        return kernels;
    }

    public String name() {
        return "Layer %d, kernel %d on %s".formatted(layer, output + 1, source);
    }

    /** The model with this kernel at zero. */
    public Weights mutedIn(Weights model) {
        String name = "encoder" + layer + ".weight";
        Tensor weight = model.tensor(name);
        float[] values = weight.values().clone();
        int from = (output * (int) weight.shape()[1] + input) * taps.length;
        Arrays.fill(values, from, from + taps.length, 0);
        return model.withTensors("", Map.of(name, new Tensor(weight.shape(), values)));
    }
}
