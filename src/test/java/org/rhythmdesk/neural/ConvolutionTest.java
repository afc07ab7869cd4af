package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConvolutionTest {
    /** The same sums as matrix products, one for each tap. */
    private static NDArray byTaps(NDArray input, NDArray kernels) {
        long taps = kernels.getShape().get(2);
        long length = input.getShape().get(2) - taps + 1;
        return LongStream.range(0, taps)
                .mapToObj(
                        k -> Torch.slice(kernels, 2, k, k + 1).squeeze(2).matMul(Torch.slice(input, 2, k, k + length)))
                .reduce(NDArray::add)
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "2,1,16,5",
        "2,3,6,9",
        "1,6,6,3",
        "2,12,20,3",
        "3,20,28,5",
        "2,30,60,6",
        "2,88,40,3",
        "2,40,2,1",
        "2,60,10,21",
        "2,6,40,5",
        "2,48,2,3",
        "17,16,32,7",
        "10,32,48,2"
    })
    void valuesAndGradientsEqualPlainSums(int batch, int inputs, int outputs, int taps) throws Exception {
        var initial = new InitialWeights(1)
                .conv("c", inputs, outputs, taps)
                .layer("x", 10, batch, inputs, 40)
                .tensors();
        try (var fast = new ParameterSet(initial);
                var plain = new ParameterSet(initial)) {
            var fastAdam = new Adam(fast, Adam.Settings.DEFAULT);
            var plainAdam = new Adam(plain, Adam.Settings.DEFAULT);
            float loss = fastAdam.minimise(
                    0,
                    scope -> fast.conv("c", fast.in(scope, "x.weight"), 1, 0)
                            .sin()
                            .sum());
            assertThat(loss)
                    .isCloseTo(
                            plainAdam.minimise(
                                    0,
                                    scope -> byTaps(plain.in(scope, "x.weight"), plain.in(scope, "c.weight"))
                                            .sin()
                                            .sum()),
                            within(1e-2f));
            // After one step, Adam's mean is a tenth of the gradient.
            for (String name : List.of("mean.x.weight", "mean.c.weight")) {
                float[] actual = fastAdam.state().get(name).values();
                float[] expected = plainAdam.state().get(name).values();
                assertThat(IntStream.range(0, actual.length)
                                .mapToDouble(i -> Math.abs(actual[i] - expected[i]))
                                .max()
                                .orElseThrow())
                        .as(name)
                        .isLessThan(1e-3);
            }
        }
    }
}
