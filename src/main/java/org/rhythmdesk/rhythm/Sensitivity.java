package org.rhythmdesk.rhythm;

import java.util.HashMap;
import java.util.Map;
import org.rhythmdesk.recording.Label;

/**
 * How readily each label is suggested. Each step up doubles a label's weight against the others in a cluster, and each
 * step down halves it.
 *
 * @param steps each label's step; a label that is left out has step 0
 */
public record Sensitivity(Map<Label, Integer> steps) {
    /** The furthest that a label can be moved, up or down. */
    public static final int MOST_STEPS = 4;
    /** Every label at step 0. */
    public static final Sensitivity BALANCED = new Sensitivity(Map.of());

    /**
     * Copies and checks the steps.
     *
     * @throws IllegalArgumentException if a step is further than {@link #MOST_STEPS} from zero
     */
    public Sensitivity {
        steps = Map.copyOf(steps);
        if (steps.values().stream().anyMatch(step -> Math.abs(step) > MOST_STEPS)) {
            throw new IllegalArgumentException("A sensitivity runs from -" + MOST_STEPS + " to " + MOST_STEPS);
        }
    }

    /** Returns the given label's step, which is 0 unless one was set. */
    public int of(Label label) {
        return steps.getOrDefault(label, 0);
    }

    /**
     * Returns a copy with one label's step replaced.
     *
     * @param label the label to change
     * @param step its new step; 0 restores the default
     * @throws IllegalArgumentException if the step is further than {@link #MOST_STEPS} from zero
     */
    public Sensitivity with(Label label, int step) {
        Map<Label, Integer> changed = new HashMap<>(steps);
        changed.put(label, step);
        changed.remove(label, 0);
        return new Sensitivity(changed);
    }

    /** Returns the share that a label's count in a cluster is tested against. Each step up halves its odds. */
    double expectedShare(Label label, double overallShare) {
        double weighted = Math.scalb(overallShare, -of(label));
        return weighted / (weighted + 1 - overallShare);
    }
}
