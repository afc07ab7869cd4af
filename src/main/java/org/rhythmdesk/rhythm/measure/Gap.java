package org.rhythmdesk.rhythm.measure;

import org.rhythmdesk.recording.Span;

/**
 * A stretch of live signal without a beat.
 *
 * @param activity how far the signal swings in it, in beat heights
 * @param unreadable the mean probability that noise hides the rhythm in it
 * @param fibrillation the mean probability of ventricular fibrillation in it
 * @param possibleBeat the highest probability of a QRS complex in it, away from its ends
 * @param cutShort whether the recording or its signal ends at one of its ends, so that it may have lasted longer
 */
public record Gap(
        Span span, double activity, double unreadable, double fibrillation, double possibleBeat, boolean cutShort) {
    /** The pause label's own definition, which a clinic's alert limits do not move. */
    public static final double PAUSE_SECONDS = 3;

    /** No beat could hide in a baseline that swings less than this. */
    private static final double STILL_ACTIVITY = 0.08;

    private static final double READABLE = 0.35;
    private static final double DOUBTFUL_BEAT = 0.3;

    /** Makes a gap from beat to beat. */
    public Gap(Span span, double activity, double unreadable, double fibrillation, double possibleBeat) {
        this(span, activity, unreadable, fibrillation, possibleBeat, false);
    }

    public double seconds() {
        return span.durationSeconds();
    }

    /** Whether the heart can be seen to stand still, and is neither fibrillating nor hidden by noise. */
    public boolean isStandstill() {
        return activity < STILL_ACTIVITY || fibrillation < 0.5 && unreadable < READABLE;
    }

    /** Whether it is a standstill in which nothing might be a small beat. */
    public boolean isCertainStandstill() {
        return isStandstill() && possibleBeat < DOUBTFUL_BEAT;
    }

    /** Whether it is as long as a pause, and a sub-episode holds most of it or a pause's worth. */
    public boolean isPauseOf(Span subEpisode) {
        return seconds() >= PAUSE_SECONDS && span.overlapSeconds(subEpisode) >= Math.min(PAUSE_SECONDS, seconds() / 2);
    }
}
