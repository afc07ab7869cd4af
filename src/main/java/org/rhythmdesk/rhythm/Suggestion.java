package org.rhythmdesk.rhythm;

import com.google.gson.annotations.SerializedName;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Label;

/**
 * The classifier's label for a sub-episode, with its evidence.
 *
 * @param label the label that is suggested; a person still has to decide
 * @param confident false when the sub-episode is far from every cluster, lies in a mixed one, or holds something that
 *     its label does not cover
 * @param cluster the cluster of its nearest neighbour in the atlas
 * @param mapX where that neighbour lies across the atlas's map, in arbitrary units
 * @param mapY where that neighbour lies up the atlas's map, in the same units
 * @param grounds what decided: the measurements that most placed it in its cluster, the weightiest first, or the one
 *     with which a safety rule outranked the cluster
 * @param decidedBy which of those two it was
 * @param remarks why it is unsure, and the findings in it; none of these decided the label
 */
public record Suggestion(
        Label label,
        boolean confident,
        Cluster cluster,
        float mapX,
        float mapY,
        @SerializedName("reasons") List<Reason> grounds,
        Decider decidedBy,
        List<Reason> remarks) {
    /** What chose a suggestion's label. */
    public enum Decider {
        /** The label has the lowest p-value in the cluster. */
        CLUSTER,
        /** A safety rule outranked the cluster. */
        MEASUREMENT,
        /** The suggestion was stored by the first release, which did not record this. */
        UNRECORDED;

        /** Returns the name in JSON. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Copies the lists. A suggestion that the first release stored has neither a decider nor remarks. */
    public Suggestion {
        grounds = List.copyOf(grounds);
        decidedBy = Objects.requireNonNullElse(decidedBy, Decider.UNRECORDED);
        remarks = List.copyOf(Objects.requireNonNullElse(remarks, List.of()));
    }

    /** Returns the grounds and then the remarks, as short sentences. Their wording may change between releases. */
    public List<String> reasons() {
        return Stream.concat(grounds.stream(), remarks.stream())
                .map(Reason::sentence)
                .toList();
    }

    /**
     * Returns the p-value of the suggested label in its cluster, from 0 to 1. It can underflow to zero; {@link
     * Cluster#logPValue} does not.
     */
    public double pValue() {
        return Math.exp(cluster.logPValue(label));
    }

    /** Returns this suggestion with one more remark. */
    public Suggestion withRemark(Reason remark) {
        return new Suggestion(
                label,
                confident,
                cluster,
                mapX,
                mapY,
                grounds,
                decidedBy,
                Stream.concat(remarks.stream(), Stream.of(remark)).toList());
    }
}
