package org.rhythmdesk.review;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.WorklistPlace;

/**
 * An episode's line in the worklist.
 *
 * @param name the ID that users see and exports hold
 * @param disputedId during an identity conflict, the patient who has the ID that this episode's file gave
 * @param cause why the alert was false, as recorded with that verdict
 * @param placement where the patient's plan has moved it to in the worklist, if anywhere
 * @param simulated whether it is one of the samples, whose results are never sent
 * @param followUp why the patient is to be contacted, until someone closes that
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
        Signing signing,
        @Nullable Indication indication,
        @Nullable WorklistPlace placement,
        boolean simulated,
        @Nullable String followUp,
        long revision) {

    /** When it was recorded, or else imported. */
    public LocalDateTime time() {
        return recordedAt != null ? recordedAt : LocalDateTime.ofInstant(importedAt, ZoneId.systemDefault());
    }

    /** The patient's name, else their ID, else the episode's. For screens and reports only. */
    public String who() {
        return TextDirection.isolated(patientName != null ? patientName : requireNonNullElse(patientId, name));
    }

    /** Returns the heading that it is listed under when the worklist is in order of urgency. */
    public String heading() {
        return placement == null ? priority.title() : placement.heading();
    }

    /** Returns it as it would be once signed off with a verdict. */
    EpisodeSummary signedAs(@Nullable Verdict given, @Nullable Cause why) {
        return new EpisodeSummary(
                id,
                name,
                patientId,
                patientName,
                disputedId,
                trigger,
                recordedAt,
                importedAt,
                durationSeconds,
                priority,
                headline,
                opinion,
                longestPauseSeconds,
                subEpisodes,
                labelled,
                conflicts,
                given,
                why,
                flagged,
                new SignOff("", importedAt),
                signing,
                indication,
                placement,
                simulated,
                followUp,
                revision);
    }

    /** Whether it is in the blind check, and shown without opinion or suggestions until it has a verdict. */
    public boolean isMasked() {
        return placement != null && placement.masked();
    }

    public boolean isSignedOff() {
        return signOff != null;
    }

    /** Whether another episode is the same patient's and within 24 hours, so that midnight does not part a night's alerts. */
    public boolean sharesDayWith(EpisodeSummary other) {
        return patientId != null
                && patientId.equals(other.patientId)
                && Duration.between(time(), other.time()).abs().toHours() < 24;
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
