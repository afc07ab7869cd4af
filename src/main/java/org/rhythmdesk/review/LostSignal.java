package org.rhythmdesk.review;

import java.util.List;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/** Stretches that are flat, missing or saturated. An interval across one is no RR interval, and must not be shown as one. */
public final class LostSignal {
    private LostSignal() {}

    /** Whether an interval is mostly fibrillation, and so no RR interval either. */
    public static boolean isFibrillation(Span interval, List<Finding> findings) {
        return findings.stream()
                .anyMatch(finding -> finding.confident()
                        && finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION
                        && finding.span().overlapSeconds(interval) > interval.durationSeconds() / 2);
    }

    /** Whether fibrillation takes up any of a span, so that the rate of the beats found there would mislead. */
    public static boolean holdsFibrillation(Span span, List<Finding> findings) {
        return findings.stream()
                .anyMatch(finding -> finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION
                        && finding.span().overlapSeconds(span) > 0);
    }

    public static boolean touches(Span span, List<NoiseSpan> noise) {
        return noise.stream()
                .anyMatch(found -> (found.cause().isDead() || found.hidesBeats())
                        && found.span().overlapSeconds(span) > 0);
    }
}
