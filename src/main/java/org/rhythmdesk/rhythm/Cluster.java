package org.rhythmdesk.rhythm;

import java.util.Arrays;
import org.rhythmdesk.recording.Label;

/**
 * One cluster of an atlas. Both arrays are indexed by {@link Label#ordinal()}.
 *
 * @param id from 0, or {@link #OUTLIERS}
 * @param size how many points it holds, labelled or not
 * @param counts how many of its points have each label
 * @param logPValues the natural logarithm of the chance of at least that count, were labels spread evenly
 */
public record Cluster(int id, int size, int[] counts, double[] logPValues) {
    /** The ID of the points that belong to no cluster. */
    public static final int OUTLIERS = -1;

    /** Returns how many of the cluster's points have the given label. */
    public int count(Label label) {
        return counts[label.ordinal()];
    }

    /** Returns how many of the cluster's points have any label, which can be fewer than its size. */
    public int labelledCount() {
        return Arrays.stream(counts).sum();
    }

    /** Returns the given label's share of the labelled points, from 0 to 1; it is 0 if no point is labelled. */
    public double share(Label label) {
        return (double) count(label) / Math.max(1, labelledCount());
    }

    /**
     * Returns the natural logarithm of the given label's p-value. The lower it is, the more the label stands out here.
     */
    public double logPValue(Label label) {
        return logPValues[label.ordinal()];
    }
}
