package org.rhythmdesk.rhythm;

import java.util.Arrays;
import org.rhythmdesk.recording.Label;

/** How often each reference label got each suggestion. */
public final class Confusion {
    private final long[][] counts = new long[Label.values().length][Label.values().length];

    public void add(Label reference, Label suggested, long times) {
        counts[reference.ordinal()][suggested.ordinal()] += times;
    }

    public long count(Label reference, Label suggested) {
        return counts[reference.ordinal()][suggested.ordinal()];
    }

    public long references(Label label) {
        return Arrays.stream(counts[label.ordinal()]).sum();
    }

    public long suggestions(Label label) {
        return Arrays.stream(counts).mapToLong(row -> row[label.ordinal()]).sum();
    }

    public long total() {
        return Arrays.stream(Label.values()).mapToLong(this::references).sum();
    }

    /** NaN for a label that never occurs. */
    public double sensitivity(Label label) {
        return (double) count(label, label) / references(label);
    }

    public double specificity(Label label) {
        return 1 - (double) (suggestions(label) - count(label, label)) / (total() - references(label));
    }

    /** NaN for a label that neither occurs nor is suggested. */
    public double f1(Label label) {
        return 2.0 * count(label, label) / (references(label) + suggestions(label));
    }

    /** Over the labels that occur. */
    public double meanF1() {
        return Arrays.stream(Label.values())
                .filter(label -> references(label) > 0)
                .mapToDouble(this::f1)
                .average()
                .orElse(Double.NaN);
    }

    public double accuracy() {
        return (double) Arrays.stream(Label.values())
                        .mapToLong(label -> count(label, label))
                        .sum()
                / total();
    }
}
