package org.rhythmdesk.analysis.timeline;

import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * A stretch of one rhythm.
 *
 * @param beats how many beats it holds, counting those on both of its edges
 * @param rateBpm their mean rate, or NaN where there is none, as in fibrillation, noise or a pause
 * @param probability that this is the rhythm, from 0 to 1
 */
public record RhythmSpan(Rhythm rhythm, Span span, int beats, double rateBpm, double probability) {
    /** A span is confident from this probability on. */
    public static final double CONFIDENT = 0.8;

    /** The most that is claimed where a reading cannot be borne out. */
    static final double UNSURE = 0.6;

    /** Makes a span whose count and rate are those of the beats in it. */
    public static RhythmSpan measured(Rhythm rhythm, Span span, Beats all, double probability) {
        int first = all.indexFrom(span.startSeconds());
        int end = all.indexFrom(Math.nextUp(span.endSeconds()));
        if (rhythm == Rhythm.PAUSE) {
            return new RhythmSpan(rhythm, span, 0, Double.NaN, probability);
        }
        boolean hasRate = end - first >= 2
                && rhythm != Rhythm.NOISE
                && rhythm != Rhythm.VENTRICULAR_FIBRILLATION
                && all.seconds()[end - 1] > all.seconds()[first];
        return new RhythmSpan(
                rhythm,
                span,
                Math.max(0, end - first),
                hasRate ? 60 * (end - first - 1) / (all.seconds()[end - 1] - all.seconds()[first]) : Double.NaN,
                probability);
    }

    public boolean confident() {
        return probability >= CONFIDENT;
    }

    public boolean hasRate() {
        return Double.isFinite(rateBpm);
    }

    public double seconds() {
        return span.durationSeconds();
    }
}
