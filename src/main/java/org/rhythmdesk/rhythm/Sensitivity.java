package org.rhythmdesk.rhythm;

import java.util.HashMap;
import java.util.Map;
import org.rhythmdesk.recording.Label;

/** For each label, how readily it is suggested: each step up doubles its weight against the others in a cluster. */
public record Sensitivity(Map<Label, Integer> steps) {
    public static final int MOST_STEPS = 4;
    public static final Sensitivity BALANCED = new Sensitivity(Map.of());

    public Sensitivity {
        steps = Map.copyOf(steps);
        if (steps.values().stream().anyMatch(step -> Math.abs(step) > MOST_STEPS)) {
            throw new IllegalArgumentException("A sensitivity runs from -" + MOST_STEPS + " to " + MOST_STEPS);
        }
    }

    public int of(Label label) {
        return steps.getOrDefault(label, 0);
    }

    public Sensitivity with(Label label, int step) {
        Map<Label, Integer> changed = new HashMap<>(steps);
        changed.put(label, step);
        changed.remove(label, 0);
        return new Sensitivity(changed);
    }

    double weight(Label label) {
        return Math.scalb(1.0, of(label));
    }
}
