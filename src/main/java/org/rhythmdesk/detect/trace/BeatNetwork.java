package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.UNet;

/** The second of the detector's two networks: a U-Net over a {@link BeatSequence}, which sees about 30 beats each way. */
public final class BeatNetwork {
    public static final UNet LAYERS =
            new UNet(BeatSequence.FEATURES, 1, 3, List.of(40, 32, 32), BeatOutput.values().length);

    /** A peak of the trace network's QRS output is a candidate from this probability on. */
    public static final double LEAST_CANDIDATE = 0.04;

    /** In training, the last beat is followed by empty places, and so it is here. */
    private static final int EMPTY_PLACES = 8;

    private BeatNetwork() {}

    /** Returns the probability of each {@link BeatOutput} for each beat. */
    static float[][] read(Map<String, Tensor> tensors, BeatSequence sequence) {
        float[][] features = sequence.features();
        int count = features[0].length;
        Arrays.setAll(features, f -> Arrays.copyOf(features[f], count + EMPTY_PLACES));
        float[][] outputs = LAYERS.logits(tensors, features);
        for (float[] row : outputs) {
            for (int i = 0; i < count; i++) {
                row[i] = TraceFrames.probability(row[i]);
            }
        }
        return outputs;
    }
}
