package org.rhythmdesk.detect.birnn;

import ai.djl.ndarray.NDManager;
import ai.djl.nn.Activation;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;

/** The {@link BiRnn} on a whole recording, through the same overlapping windows as the SMF. */
public final class BiRnnDetector implements BeatDetector, AutoCloseable {
    private final ParameterSet parameters;
    private final double threshold;

    public BiRnnDetector(Weights weights) throws EngineUnavailableException {
        parameters = new ParameterSet(weights.tensors());
        threshold = weights.number("threshold");
    }

    @Override
    public Beats detect(Lead lead) {
        return vote(lead).beats(threshold);
    }

    public WindowVote vote(Lead lead) {
        return WindowVote.of(WindowInput.of(lead, Kind.ICM), windows -> {
            try (NDManager scope = parameters.newScope()) {
                return Tensor.of(Activation.sigmoid(BiRnn.logits(
                                parameters, Tensor.matrix(windows).in(scope).tanh())))
                        .rows();
            }
        });
    }

    @Override
    public void close() {
        parameters.close();
    }
}
