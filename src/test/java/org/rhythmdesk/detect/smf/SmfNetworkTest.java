package org.rhythmdesk.detect.smf;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.neural.Convolution;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Torch;

class SmfNetworkTest {
    /** Stored as [output][tap][input], which a convolution wants as [output][input][tap]. */
    private static NDArray conv(ParameterSet parameters, String layer, NDArray input, int taps) {
        NDArray weight = parameters.in(input.getManager(), layer + ".weight");
        return Convolution.of(
                        input,
                        weight.reshape(weight.getShape().get(0), taps, -1).swapAxes(1, 2),
                        taps / 2,
                        0,
                        1)
                .maximum(0);
    }

    @Test
    void theTrunkIsThePapersTwoStridedConvolutions() throws Exception {
        try (var parameters = new ParameterSet(
                        SmfNetwork.trunk(1, 0).layer("x", 10, 2, 251).tensors());
                NDManager scope = parameters.newScope()) {
            NDArray observations = parameters.in(scope, "x.weight");
            NDArray second = conv(
                    parameters,
                    "conv2",
                    conv(
                            parameters,
                            "conv1",
                            Torch.slice(observations, 1, 0, 250).expandDims(1),
                            8),
                    4);
            NDArray signal = parameters
                    .linear("signal", second.swapAxes(1, 2).reshape(2, -1))
                    .maximum(0);
            NDArray expected = parameters
                    .linear("joint", signal.concat(Torch.slice(observations, 1, 250, 251), 1))
                    .maximum(0);
            assertThat(SmfNetwork.features(parameters, observations, null)
                            .sub(expected)
                            .abs()
                            .max()
                            .getFloat())
                    .isLessThan(1e-4f);
        }
    }
}
