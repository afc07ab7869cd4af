package org.rhythmdesk.review;

import org.jspecify.annotations.Nullable;

/**
 * How far an episode has come on its way to the medical record.
 *
 * @param countersignature the physician's, which a reopening takes away
 * @param sentBack the physician's name and note, from sending the episode back until countersigning it
 * @param version how often the result has become final
 * @param fingerprint a hash that stands for the episode in every workspace and backup
 */
public record Signing(
        Stage stage,
        @Nullable SignOff countersignature,
        @Nullable String sentBack,
        int version,
        String fingerprint) {
    /** Whose turn it is. */
    public enum Stage {
        OPEN,
        AWAITING_PHYSICIAN,
        FINAL
    }

    public boolean awaitsPhysician() {
        return stage == Stage.AWAITING_PHYSICIAN;
    }

    public boolean isFinal() {
        return stage == Stage.FINAL;
    }

    /** Whether the result is final, and replaces one that was final before. */
    public boolean isCorrected() {
        return isFinal() && version > 1;
    }
}
