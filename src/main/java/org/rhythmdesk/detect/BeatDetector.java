package org.rhythmdesk.detect;

import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * Finds heartbeats. An implementation must be safe to share between threads, because one detector serves all the
 * recordings of a batch at once.
 */
@FunctionalInterface
public interface BeatDetector {
    /**
     * Finds the beats in a lead.
     *
     * @param lead a lead of any rate and length; missing samples are NaN
     * @return the beats, timed from the lead's first sample; {@link Beats#NONE} if there are none, as in a flat or very
     *     short lead
     */
    Beats detect(Lead lead);

    /**
     * Finds the beats, and says where the lead cannot be read. An analysis calls this method. Override it if the
     * detector can tell.
     *
     * @param lead as for {@link #detect}
     * @return by default, the result of {@link #detect} with no unreadable spans and no warnings
     */
    default Detection examine(Lead lead) {
        return Detection.of(detect(lead));
    }

    /**
     * Returns whether {@link #examine} is the only judge of noise; by default it is not. If it is, an analysis skips its
     * own search for high-frequency noise. Flat, clipped and missing stretches are found in either case.
     */
    default boolean judgesQuality() {
        return false;
    }
}
