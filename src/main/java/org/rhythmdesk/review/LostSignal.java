package org.rhythmdesk.review;

import java.util.List;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/** Stretches that are flat, missing or saturated. An interval across one is no RR interval, and must not be shown as one. */
public final class LostSignal {
    private LostSignal() {}

    public static boolean touches(Span span, List<NoiseSpan> noise) {
        return noise.stream()
                .anyMatch(found -> (found.cause().isDead() || found.hidesBeats())
                        && found.span().overlapSeconds(span) > 0);
    }
}
