package org.rhythmdesk.review;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;

/**
 * An episode's line in the worklist.
 *
 * @param name the ID that users see and exports hold
 * @param disputedId during an identity conflict, the patient who has the ID that this episode's file gave
 * @param cause why the alert was false, as recorded with that verdict
 * @param revision changes whenever anything about the episode does
 */
public record EpisodeSummary(
        long id,
        String name,
        @Nullable String patientId,
        @Nullable String patientName,
        @Nullable String disputedId,
        @Nullable Trigger trigger,
        @Nullable LocalDateTime recordedAt,
        Instant importedAt,
        double durationSeconds,
        Priority priority,
        String headline,
        @Nullable Opinion opinion,
        double longestPauseSeconds,
        int subEpisodes,
        int labelled,
        int conflicts,
        @Nullable Verdict verdict,
        @Nullable Cause cause,
        boolean flagged,
        @Nullable SignOff signOff,
        long revision) {

    /** When it was recorded, or else imported. */
    public LocalDateTime time() {
        return recordedAt != null ? recordedAt : LocalDateTime.ofInstant(importedAt, ZoneId.systemDefault());
    }

    /** The patient's name, else their ID, else the episode's. For screens and reports only. */
    public String who() {
        return TextDirection.isolated(patientName != null ? patientName : requireNonNullElse(patientId, name));
    }

    public boolean isSignedOff() {
        return signOff != null;
    }

    /** Such as "Pause alert". */
    public String triggerTitle() {
        if (trigger == null) {
            return "No trigger";
        }
        return trigger == Trigger.PATIENT || trigger == Trigger.RATE_DROP
                ? trigger.title()
                : trigger.title() + " alert";
    }

    /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
    @Override
    public String toString() {
        return "EpisodeSummary[" + id + "]";
    }
}
