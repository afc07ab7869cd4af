package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Supervised;

class UNetTest {
    /** Its widths are no whole blocks, and its length no whole tiles. */
    private static final UNet LAYERS = new UNet(3, 2, 11, List.of(16, 40, 48), 5);

    private static final int LENGTH = 203;

    private static float[][] random(int rows, int columns, long seed) {
        Random random = new Random(seed);
        float[][] values = new float[rows][columns];
        for (float[] row : values) {
            IntStream.range(0, columns).forEach(i -> row[i] = random.nextFloat());
        }
        return values;
    }

    @Test
    void theTestsRunOnVectorsAsTheLauncherDoes() {
        assumeTrue(Set.of("amd64", "aarch64").contains(System.getProperty("os.arch")), "This processor has no vectors");
        assertThat(MatrixProduct.vectorised()).isPresent();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 9, 48, LENGTH})
    void vectorsAndPlainLoopsAgree(int length) {
        Map<String, Tensor> tensors = LAYERS.initialTensors(1);
        float[][] input = random(3, length, 2);
        float[] loops = Tensor.matrix(new TrainedUNet(LAYERS, tensors, null).logits(input))
                .values();
        for (MatrixProduct product : List.of(MatrixProduct.PLAIN, MatrixProduct.fastest())) {
            assertThat(Tensor.matrix(new TrainedUNet(LAYERS, tensors, product).logits(input))
                            .values())
                    .containsExactly(loops, within(1e-4f));
        }
    }

    @Test
    void theGradientIsPyTorchs() throws UserException {
        Map<String, Tensor> tensors = LAYERS.initialTensors(3);
        int frames = (LENGTH + 1) / 2;
        var lesson = new UNetDescent.Lesson(random(3, LENGTH, 4), random(5, frames, 5), random(5, frames, 6));
        Map<String, Tensor> ours = new UNetDescent(LAYERS, tensors, 0).gradient(List.of(lesson));
        try (ParameterSet parameters = new ParameterSet(tensors);
                NDManager scope = parameters.newScope()) {
            parameters.setTrainable(true);
            Torch.recordGradients(true);
            NDArray logits = LAYERS.logits(
                    parameters, Tensor.matrix(lesson.input()).in(scope).expandDims(0));
            NDArray loss = Supervised.crossEntropy(
                            logits, Tensor.matrix(lesson.targets()).in(scope))
                    .mul(Tensor.matrix(lesson.weights()).in(scope))
                    .sum();
            JniUtils.backward((PtNDArray) loss, (PtNDArray) scope.create(1f / frames), false, false);
            Torch.recordGradients(false);
            assertThat(ours.keySet()).isEqualTo(tensors.keySet());
            ours.forEach((name, gradient) -> assertThat(gradient.values())
                    .as(name)
                    .containsExactly(
                            JniUtils.getGradient((PtNDArray) parameters.get(name))
                                    .toFloatArray(),
                            within(1e-4f)));
        }
    }

    @Test
    void aRestoredDescentGoesOnExactly() {
        var lessons = List.of(new UNetDescent.Lesson(random(3, 64, 4), random(5, 32, 5), random(5, 32, 6)));
        UNetDescent first = new UNetDescent(LAYERS, LAYERS.initialTensors(1), 0.1);
        first.step(lessons, 0.01);
        UNetDescent second = new UNetDescent(LAYERS, LAYERS.initialTensors(2), 0.1);
        second.restore(new Weights("checkpoint", Map.of(), first.state()));
        first.step(lessons, 0.01);
        second.step(lessons, 0.01);
        assertThat(new Weights("", Map.of(), second.model()).tensorHash())
                .isEqualTo(new Weights("", Map.of(), first.model()).tensorHash());
    }

    @Test
    void anArchitectureReadsBackAsItIsDescribed() {
        assertThat(UNet.described(LAYERS.describe())).isEqualTo(LAYERS);
        assertThatThrownBy(() -> UNet.described("a forest")).isInstanceOf(IllegalArgumentException.class);
    }
}
