package org.rhythmdesk.scoring;

import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** Detected beats matched one to one with reference beats. Scores of several recordings pool by {@link #plus}. */
public record BeatScore(long found, long invented, long missed) {
    public static final BeatScore ZERO = new BeatScore(0, 0, 0);
    private static final double EDGE_SECONDS = 0.5;

    /** Scores a recording, leaving out its first and last half second. */
    public static BeatScore of(Beats reference, Beats detected, double toleranceSeconds, double durationSeconds) {
        Span scored = new Span(EDGE_SECONDS, durationSeconds - EDGE_SECONDS);
        return of(reference.within(scored), detected.within(scored), toleranceSeconds);
    }

    /** Scores every beat. Pairing the beats in order of time gives the largest possible number of matches. */
    public static BeatScore of(Beats reference, Beats detected, double toleranceSeconds) {
        int found = 0;
        int r = 0;
        int d = 0;
        while (r < reference.count() && d < detected.count()) {
            double lateSeconds = detected.seconds()[d] - reference.seconds()[r];
            if (Math.abs(lateSeconds) <= toleranceSeconds + 1e-9) {
                found++;
                r++;
                d++;
            } else if (lateSeconds < 0) {
                d++;
            } else {
                r++;
            }
        }
        return new BeatScore(found, detected.count() - found, reference.count() - found);
    }

    public BeatScore plus(BeatScore other) {
        return new BeatScore(found + other.found, invented + other.invented, missed + other.missed);
    }

    public double recall() {
        return found + missed == 0 ? 1 : (double) found / (found + missed);
    }

    /** Returns the precision. If nothing was detected, it is 1 when there was nothing to find, and 0 otherwise. */
    public double precision() {
        return found + invented == 0 ? recall() : (double) found / (found + invented);
    }

    public double f1() {
        return found + invented + missed == 0 ? 1 : 2.0 * found / (2 * found + invented + missed);
    }
}
