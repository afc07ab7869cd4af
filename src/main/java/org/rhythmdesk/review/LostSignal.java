package org.rhythmdesk.review;

import java.util.List;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.ReviewedTimeline;

/** Stretches that are flat, missing or saturated. An interval across one is no RR interval, and must not be shown as one. */
public final class LostSignal {
    private LostSignal() {}

    /** Whether an interval is mostly sure fibrillation, and so no RR interval either. */
    public static boolean isFibrillation(Span interval, ReviewedTimeline timeline) {
        return timeline.secondsOf(
                        interval, span -> isFibrillation(span) && span.status() != ReviewedSpan.Status.POSSIBLE)
                > interval.durationSeconds() / 2;
    }

    /** Whether fibrillation takes up any of a span, so that the rate of the beats found there would mislead. */
    public static boolean holdsFibrillation(Span span, ReviewedTimeline timeline) {
        return timeline.secondsOf(span, LostSignal::isFibrillation) > 0;
    }

    private static boolean isFibrillation(ReviewedSpan span) {
        return span.rhythm() == Rhythm.VENTRICULAR_FIBRILLATION && span.stands();
    }

    public static boolean touches(Span span, List<NoiseSpan> noise) {
        return noise.stream()
                .anyMatch(found -> (found.cause().isDead() || found.hidesBeats())
                        && found.span().overlapSeconds(span) > 0);
    }
}
