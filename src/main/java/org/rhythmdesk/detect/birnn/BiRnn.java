package org.rhythmdesk.detect.birnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.recurrent.RNN;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;

/** Two bidirectional tanh layers of 64 and a linear read-out for each sample (arXiv 2508.21652, section 5.2). */
public final class BiRnn {
    public static final String MODEL_KIND = "bi-rnn";

    private static final int HIDDEN = 64;
    private static final int LAYERS = 2;
    private static final List<String> CELLS = List.of("forward1", "backward1", "forward2", "backward2");

    private BiRnn() {}

    public static Map<String, Tensor> initial(long seed) {
        var weights = new InitialWeights(seed);
        for (String cell : CELLS) {
            weights.layer(cell + ".input", 0.8, HIDDEN, cell.endsWith("1") ? 1 : 2 * HIDDEN)
                    .layer(cell + ".state", 0.8, HIDDEN, HIDDEN);
        }
        // Beats are rare, so the read-out starts at "no".
        return weights.layer("out", 0.3, 1, 2 * HIDDEN)
                .constant("out.bias", 1, -4)
                .tensors();
    }

    /** From {@code [batch, samples]} to the log-odds of an R-peak at each sample. */
    public static NDArray logits(ParameterSet parameters, NDArray windows) {
        var tensors = new NDList();
        for (String cell : CELLS) {
            Stream.of(".input.weight", ".state.weight", ".input.bias", ".state.bias")
                    .forEach(part -> tensors.add(parameters.get(cell + part)));
        }
        NDArray steps = windows.expandDims(2);
        NDArray state = windows.getManager()
                .zeros(new Shape(2L * LAYERS, windows.getShape().get(0), HIDDEN));
        NDArray features = steps.getNDArrayInternal()
                .rnn(steps, state, tensors, true, LAYERS, RNN.Activation.TANH, 0, false, true, true)
                .head();
        return parameters.linear("out", features).squeeze(2);
    }
}
