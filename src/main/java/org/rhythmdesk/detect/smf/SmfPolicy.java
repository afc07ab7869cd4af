package org.rhythmdesk.detect.smf;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;

/** A trained agent, which designs the templates for windows of 250 samples. Threads may share it. */
public final class SmfPolicy implements AutoCloseable {
    private static final int BATCH = 128;

    private final SmfDesign design;
    private final ParameterSet parameters;

    public SmfPolicy(Weights weights) throws EngineUnavailableException {
        design = SmfDesign.of(weights);
        parameters = new ParameterSet(weights.tensors());
    }

    public SmfDesign design() {
        return design;
    }

    /** Takes each window through every step. */
    public List<SmfChain> run(float[][] windows) {
        List<SmfChain> chains = new ArrayList<>(windows.length);
        for (int from = 0; from < windows.length; from += BATCH) {
            chains.addAll(finish(Arrays.stream(windows, from, Math.min(windows.length, from + BATCH))
                    .map(window -> SmfChain.start(window, design.scaling()))
                    .toList()));
        }
        return chains;
    }

    /** The last signal of each window's chain. */
    public float[][] outputs(float[][] windows) {
        return run(windows).stream().map(SmfChain::output).toArray(float[][]::new);
    }

    /** As {@link #outputs}, for raw windows that come without their recording, such as those of a window table. */
    public float[][] outputsOfRaw(float[][] windows) {
        return design.scaling() == Scaling.MIN_MAX
                ? outputs(windows)
                : WindowInput.eachAlone(this::outputs, design.lead()).apply(windows);
    }

    /**
     * Replaces one template of a chain. The agent then designs the later templates again, for the signal that results.
     */
    public SmfChain withTemplate(SmfChain chain, int step, float[] template) {
        return finish(List.of(chain.upTo(step).then(template))).get(0);
    }

    private List<SmfChain> finish(List<SmfChain> begun) {
        SmfChain[] chains = begun.toArray(SmfChain[]::new);
        while (chains[0].steps() < design.steps()) {
            try (NDManager scope = parameters.newScope()) {
                NDArray observations = Tensor.matrix(
                                Arrays.stream(chains).map(SmfChain::observation).toArray(float[][]::new))
                        .in(scope);
                float[][] templates = Tensor.of(SmfNetwork.templates(parameters, observations, design.squashed()))
                        .rows();
                Arrays.setAll(chains, i -> chains[i].then(templates[i]));
            }
        }
        return List.of(chains);
    }

    @Override
    public void close() {
        parameters.close();
    }
}
