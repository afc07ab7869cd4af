package org.rhythmdesk.detect.trace;

import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNet;

/** The second of the detector's two networks: a U-Net over a {@link BeatSequence}, which sees about 60 beats each way. */
public final class BeatNetwork {
    public static final UNet LAYERS =
            new UNet(BeatSequence.FEATURES, 1, 3, List.of(64, 48, 48, 48), BeatOutput.values().length);

    /** A peak of the trace network's QRS output is a candidate from this probability on. */
    public static final double LEAST_CANDIDATE = 0.04;

    /** In training, the last beat is followed by empty places, and so it is here. */
    public static final int EMPTY_PLACES = 8;

    private BeatNetwork() {}

    /** Returns the probability of each {@link BeatOutput} for each beat, from {@link BeatSequence#features}. */
    public static float[][] read(TrainedUNet network, float[][] described) {
        int count = described[0].length;
        float[][] features = new float[described.length][];
        Arrays.setAll(features, f -> Arrays.copyOf(described[f], count + EMPTY_PLACES));
        float[][] outputs = TraceModel.withAll(BeatOutput.values().length, network.logits(features));
        for (float[] row : outputs) {
            for (int i = 0; i < count; i++) {
                row[i] = TraceFrames.probability(row[i]);
            }
        }
        return outputs;
    }
}
