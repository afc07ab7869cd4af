package org.rhythmdesk.rhythm.projection;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;

/**
 * From features to the space in which an atlas finds neighbours: the features themselves as published; their ranks
 * where there are no labels to learn from; else the logarithms of the label probabilities that some small networks
 * agree on.
 */
public record Projection(@Nullable RankScale scale, List<Perceptron> networks) {
    public static final Projection IDENTITY = new Projection(null, List.of());

    private static final double FLOOR = 1e-4;

    public boolean isLearned() {
        return !networks.isEmpty();
    }

    public float[] ranks(float[] features) {
        return scale == null ? features : scale.apply(features);
    }

    public float[] probabilities(float[] ranks) {
        float[] mean = new float[Label.values().length];
        for (Perceptron network : networks) {
            float[] p = network.probabilities(ranks);
            for (int l = 0; l < mean.length; l++) {
                mean[l] += p[l] / networks.size();
            }
        }
        return mean;
    }

    /** The root keeps the leading label decisive; the logarithm spreads out the sure cases. */
    public static float[] point(float[] probabilities) {
        float[] point = new float[probabilities.length];
        for (int l = 0; l < point.length; l++) {
            point[l] = (float) (Math.log(probabilities[l] + FLOOR) + 12 * Math.sqrt(probabilities[l]));
        }
        return point;
    }
}
