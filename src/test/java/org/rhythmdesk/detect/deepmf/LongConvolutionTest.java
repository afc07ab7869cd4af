package org.rhythmdesk.detect.deepmf;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;

class LongConvolutionTest {
    @ParameterizedTest
    @CsvSource({"1,201,25", "3,51,0", "2,51,50"})
    void equalsThePlainConvolution(int batch, int taps, int padding) throws Exception {
        var weights = new InitialWeights(1)
                .conv("c", 3, 6, taps)
                .constant("c.bias", 6, 0.5)
                .layer("x", 30, batch, 3, 300);
        try (var parameters = new ParameterSet(weights.tensors());
                NDManager scope = parameters.newScope()) {
            NDArray input = parameters.in(scope, "x.weight");
            NDArray expected = parameters.conv("c", input, 1, padding);
            NDArray actual = LongConvolution.apply(parameters, "c", input, padding);
            assertThat(actual.getShape()).isEqualTo(expected.getShape());
            assertThat(actual.sub(expected).abs().max().getFloat()).isLessThan(1e-4f);
        }
    }
}
