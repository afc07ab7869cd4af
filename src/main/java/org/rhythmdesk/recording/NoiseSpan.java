package org.rhythmdesk.recording;

import java.util.Locale;

/**
 * A stretch in which the lead cannot be trusted.
 *
 * @param span when the fault starts and ends
 * @param cause what is wrong
 */
public record NoiseSpan(Span span, Cause cause) {
    /** A lead that is held at its limit for this long has lost more than the top of a QRS complex. */
    private static final double LEAST_HIDING_SECONDS = 0.25;

    /**
     * Says whether the signal is lost here for long enough to hide a beat, so that an interval across this stretch is no
     * RR interval.
     *
     * @return false for high-frequency noise, through which beats can still be seen
     */
    public boolean hidesBeats() {
        return cause != Cause.HIGH_FREQUENCY && span.durationSeconds() >= LEAST_HIDING_SECONDS;
    }
    /** What is wrong with the lead. */
    public enum Cause {
        /**
         * Muscle noise or a like artefact. Spans that a reviewer or a detector marked as unreadable have this cause
         * too.
         */
        HIGH_FREQUENCY,
        /** The amplifier is held at its limit. */
        CLIPPED,
        /** The samples do not change. */
        FLAT,
        /** The file has no samples here. */
        MISSING;

        /** Returns the name that JSON output uses, such as {@code high-frequency}. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        /** Returns whether the stretch holds no signal at all, so that a lack of beats there is no sign of a pause. */
        public boolean isDead() {
            return this == FLAT || this == MISSING;
        }
    }
}
