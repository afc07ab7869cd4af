package org.rhythmdesk.review;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/**
 * A sub-episode with its suggestion and its standing label. Without a label, the reviewer and time are null; so is the
 * origin, except in a conflict.
 */
public record SubEpisodeRow(
        SubEpisodeKey key,
        String episode,
        @Nullable String patientId,
        boolean signedOff,
        Span span,
        float[] features,
        Label suggestion,
        double logPValue,
        @Nullable Label label,
        @Nullable Origin origin,
        @Nullable String reviewer,
        @Nullable Instant decidedAt) {

    /**
     * Returns the patient's ID, or else the episode's. Splitting data by it keeps one person's sub-episodes on one
     * side.
     */
    public String group() {
        return patientId != null ? patientId : "episode " + episode;
    }

    /** Returns the label unless it is model-labelled, because a model must not be trained on its own output. */
    public @Nullable Label humanLabel() {
        return origin == Origin.MODEL_LABELLED ? null : label;
    }
}
