package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.util.Utils;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdamTest {
    private static float step(Adam adam, ParameterSet parameters) {
        return adam.minimise(
                0.1, scope -> parameters.in(scope, "w").sub(3).square().sum());
    }

    @Test
    void theEngineIsOffline() throws Exception {
        Torch.start();
        assertThat(Utils.isOfflineMode()).isTrue();
        assertThat(System.getProperty("OPT_OUT_TRACKING")).isEqualTo("true");
    }

    @Test
    void theFirstStepIsOneLearningRateAndTheLastIsAtTheMinimum() throws Exception {
        try (var parameters = new ParameterSet(Map.of("w", Tensor.vector(0, 5), "unused", Tensor.vector(1)))) {
            var adam = new Adam(parameters, Adam.Settings.DEFAULT);
            assertThat(step(adam, parameters)).isEqualTo(13);
            assertThat(parameters.get("w").toFloatArray()).containsExactly(new float[] {0.1f, 4.9f}, within(1e-5f));
            for (int i = 0; i < 300; i++) {
                step(adam, parameters);
            }
            assertThat(parameters.get("w").toFloatArray()).containsExactly(new float[] {3, 3}, within(1e-3f));
            assertThat(parameters.get("unused").toFloatArray()).containsExactly(1);
        }
    }

    @Test
    void aGarbageCollectionBeforeTheBackwardPassLeavesTheGradientRight() throws Exception {
        try (var parameters = new ParameterSet(Map.of("w", Tensor.vector(1)))) {
            var adam = new Adam(parameters, Adam.Settings.DEFAULT);
            adam.minimise(0.1, scope -> {
                NDArray loss = Torch.times(parameters.in(scope, "w"), 3).sum();
                for (int i = 0; i < 3; i++) {
                    System.gc();
                    IntStream.range(0, 2000).forEach(k -> ByteBuffer.allocateDirect(8));
                }
                return loss;
            });
            // Adam's mean starts as a tenth of the gradient.
            assertThat(adam.state().get("mean.w").values()[0]).isCloseTo(0.3f, within(1e-6f));
        }
    }

    @Test
    void aRestoredOptimiserGoesOnExactly() throws Exception {
        try (var first = new ParameterSet(Map.of("w", Tensor.vector(0, 5)));
                var second = new ParameterSet(first.snapshot())) {
            var adam = new Adam(first, new Adam.Settings(1e-8, 0.5, 0.01));
            step(adam, first);
            step(adam, first);
            var resumed = new Adam(second, new Adam.Settings(1e-8, 0.5, 0.01));
            second.assign(first.snapshot());
            resumed.restore(adam.state());
            step(adam, first);
            step(resumed, second);
            assertThat(second.get("w").toFloatArray()).isEqualTo(first.get("w").toFloatArray());
        }
    }

    @Test
    void threadsShareParametersAndLeaveNothingBehind() throws Exception {
        try (var parameters = new ParameterSet(
                Map.of("c.weight", new Tensor(new long[] {1, 1, 2}, new float[] {1, 2}), "c.bias", Tensor.vector(1)))) {
            IntStream.range(0, 200).parallel().forEach(i -> {
                try (NDManager scope = parameters.newScope()) {
                    NDArray input = scope.create(new float[] {i, 1, 0}, new Shape(1, 1, 3));
                    assertThat(parameters.conv("c", input, 1, 0).toFloatArray()).containsExactly(i + 3, 2);
                }
            });
            assertThat(parameters.get("c.bias").getManager().getManagedArrays()).hasSize(2);
        }
    }
}
