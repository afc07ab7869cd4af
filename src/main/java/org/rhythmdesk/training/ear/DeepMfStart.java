package org.rhythmdesk.training.ear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.deepmf.DeepMfInput;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.Kernel;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.Tensor;

/** Deep-MF's weights before training. */
final class DeepMfStart {
    private static final int CHANNELS = DeepMfNetwork.CHANNELS;
    private static final int TAPS = DeepMfNetwork.MATCHED_TAPS;
    private static final int SHIFT_SAMPLES = 8;
    /** PyTorch's default, which the paper presumably used. */
    private static final double GAIN = Math.sqrt(1 / 3.0);

    private DeepMfStart() {}

    /** @param template a mean beat for the kernels on the first input, each shifted further; null to leave them random */
    static Map<String, Tensor> autoencoder(long seed, float @Nullable [] template) {
        var weights = new InitialWeights(seed).layer("encoder1", GAIN, CHANNELS, 3, TAPS);
        for (String layer : List.of("encoder2", "encoder3", "encoder4", "decoder1", "decoder2", "decoder3")) {
            weights.layer(layer, GAIN, CHANNELS, CHANNELS, DeepMfNetwork.REFINING_TAPS);
        }
        Map<String, Tensor> tensors =
                weights.layer("decoder4", GAIN, 1, CHANNELS, TAPS).tensors();
        Tensor first = Objects.requireNonNull(tensors.get("encoder1.weight"));
        if (template != null) {
            float[] unit = EarSignal.scaled(EarSignal.normalised(template), GAIN);
            int peak = EarSignal.BEFORE_SAMPLES;
            float[][] marks = new float[CHANNELS][];
            for (int kernel = 0; kernel < CHANNELS; kernel++) {
                int shift = kernel * SHIFT_SAMPLES;
                Arrays.fill(first.values(), 3 * kernel * TAPS, (3 * kernel + 1) * TAPS, 0);
                System.arraycopy(unit, 0, first.values(), 3 * kernel * TAPS + shift, TAPS - shift);
                marks[kernel] = new float[] {
                    shift + highest(unit, peak - 55, peak - 18),
                    shift + peak,
                    shift + highest(unit, peak + 35, peak + 90)
                };
            }
            tensors.put(Kernel.MARKS, Tensor.matrix(marks));
        }
        tensors.put(Kernel.INITIAL, first);
        return tensors;
    }

    /**
     * Returns the classifier's initial weights. The read-out starts by passing each feature to the sample that it is
     * centred on, so it need not learn that for each of the 250 features.
     */
    static Map<String, Tensor> classifier(long seed) {
        Map<String, Tensor> tensors = new InitialWeights(seed + 1)
                .layer("classifier", GAIN, CHANNELS, CHANNELS, DeepMfNetwork.REFINING_TAPS)
                .constant("classifier.bias", CHANNELS, -4)
                .constant("readout.bias", DeepMfInput.WINDOW_SAMPLES, 0)
                .tensors();
        float[][] readout = new float[DeepMfInput.WINDOW_SAMPLES][CHANNELS * DeepMfNetwork.FEATURES];
        for (int channel = 0; channel < CHANNELS; channel++) {
            for (int feature = 0; feature < DeepMfNetwork.FEATURES; feature++) {
                readout[DeepMfNetwork.FEATURE_OFFSET + feature][channel * DeepMfNetwork.FEATURES + feature] =
                        (float) (1 / (CHANNELS * DeepMfNetwork.READOUT_SCALE));
            }
        }
        tensors.put("readout.weight", Tensor.matrix(readout));
        return tensors;
    }

    private static int highest(float[] values, int from, int to) {
        return IntStream.range(from, to)
                .boxed()
                .max(Comparator.comparingDouble(i -> values[i]))
                .orElseThrow();
    }
}
