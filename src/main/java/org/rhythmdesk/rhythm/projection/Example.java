package org.rhythmdesk.rhythm.projection;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;

/**
 * A sub-episode to train an atlas on.
 *
 * @param labels its one label; or those of its episode, of which any may be its own; or none
 * @param patient examples of one patient are held out together
 * @param simulated whether it was simulated or altered for training. It then teaches the projection, but stays off the
 *     map and out of the clusters' counts.
 */
public record Example(float[] features, Set<Label> labels, String patient, boolean simulated) {
    public Example {
        labels = labels.isEmpty() ? Set.of() : Collections.unmodifiableSet(EnumSet.copyOf(labels));
    }

    /** A real sub-episode, with or without a label. */
    public static Example of(float[] features, @Nullable Label label, String patient) {
        return new Example(features, label == null ? Set.of() : Set.of(label), patient, false);
    }
}
