package org.rhythmdesk.review;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/**
 * A sub-episode with its suggestion and whatever its decisions come to. Label, reviewer and time are null while
 * there is no label; the origin is too, except in a conflict.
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

    /** What keeps one person's sub-episodes together when some are held out: the patient, else the episode. */
    public String group() {
        return patientId != null ? patientId : "episode " + episode;
    }

    /** The label, unless it is only the model's own word, from which the model must not learn. */
    public @Nullable Label humanLabel() {
        return origin == Origin.MODEL_LABELLED ? null : label;
    }
}
