package org.rhythmdesk.rhythm;

import org.rhythmdesk.recording.Label;

/**
 * Where a sub-episode falls in an atlas.
 *
 * @param cluster that of its nearest neighbour
 * @param likelihoods by {@link Label#ordinal()}: the projection's probabilities, or without one the cluster's shares
 * @param strange whether its features are far from everything that the atlas has seen
 */
public record Placement(Cluster cluster, float mapX, float mapY, float[] likelihoods, boolean strange) {
    public double likelihood(Label label) {
        return likelihoods[label.ordinal()];
    }
}
