package org.rhythmdesk.rhythm;

import com.google.gson.annotations.SerializedName;
import java.util.List;
import org.rhythmdesk.recording.Label;

/**
 * The classifier's label for a sub-episode, with its evidence.
 *
 * @param label the label that is suggested; a person still has to decide
 * @param confident false when the sub-episode is far from every cluster or lies in a mixed one
 * @param cluster the cluster of its nearest neighbour in the atlas
 * @param mapX where that neighbour lies across the atlas's map, in arbitrary units
 * @param mapY where that neighbour lies up the atlas's map, in the same units
 * @param grounds the measured facts behind the label, the weightiest first
 */
public record Suggestion(
        Label label,
        boolean confident,
        Cluster cluster,
        float mapX,
        float mapY,
        @SerializedName("reasons") List<Reason> grounds) {
    /** Copies the grounds. */
    public Suggestion {
        grounds = List.copyOf(grounds);
    }

    /** Returns the grounds as short sentences in a clinician's words. Their wording may change between releases. */
    public List<String> reasons() {
        return grounds.stream().map(Reason::sentence).toList();
    }

    /**
     * Returns the p-value of the suggested label in its cluster, from 0 to 1. It can underflow to zero; {@link
     * Cluster#logPValue} does not.
     */
    public double pValue() {
        return Math.exp(cluster.logPValue(label));
    }
}
