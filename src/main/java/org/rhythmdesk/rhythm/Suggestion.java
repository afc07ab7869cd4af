package org.rhythmdesk.rhythm;

import java.util.List;
import org.rhythmdesk.recording.Label;

/**
 * The classifier's label for a sub-episode, with its evidence.
 *
 * @param confident false when the sub-episode is far from every cluster or lies in a mixed one
 * @param cluster the cluster of its nearest neighbour in the atlas
 * @param mapX where that neighbour lies on the atlas's map
 * @param reasons short measured facts in a clinician's words, the weightiest first
 */
public record Suggestion(
        Label label, boolean confident, Cluster cluster, float mapX, float mapY, List<String> reasons) {
    public Suggestion {
        reasons = List.copyOf(reasons);
    }

    /** The p-value of the suggested label in its cluster. It can underflow to zero. */
    public double pValue() {
        return Math.exp(cluster.logPValue(label));
    }
}
