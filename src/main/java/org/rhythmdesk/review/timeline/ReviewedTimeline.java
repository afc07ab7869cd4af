package org.rhythmdesk.review.timeline;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/**
 * The rhythm of every moment of a recording after review.
 *
 * @param spans in order of time, without gaps or overlaps
 */
public record ReviewedTimeline(List<ReviewedSpan> spans) {
    /** Returns the spans that overlap a stretch of time, whole. */
    public List<ReviewedSpan> touching(Span stretch) {
        int first = indexAt(stretch.startSeconds());
        int end = first;
        while (end < spans.size() && spans.get(end).span().startSeconds() < stretch.endSeconds()) {
            end++;
        }
        return spans.subList(first, end);
    }

    /** Returns the place of the first span that ends after a time, or the number of spans. */
    public int indexAt(double seconds) {
        int low = 0;
        int high = spans.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (spans.get(middle).span().endSeconds() <= seconds) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns how much of a stretch of time lies in the spans that pass a test. */
    public double secondsOf(Span stretch, Predicate<ReviewedSpan> test) {
        return touching(stretch).stream()
                .filter(test)
                .mapToDouble(one -> one.span().overlapSeconds(stretch))
                .sum();
    }

    /** Returns the span that says most about a stretch: the gravest notable one, or else the longest. There is none without a trace. */
    public Optional<ReviewedSpan> leading(Span stretch) {
        return touching(stretch).stream()
                .min(Comparator.comparing((ReviewedSpan one) -> !one.stands())
                        .thenComparingInt(one -> one.isNotable() ? one.rhythm().ordinal() : Rhythm.values().length)
                        .thenComparingDouble(one -> -one.span().overlapSeconds(stretch)));
    }

    /** Returns whether a strip's label and the rhythms under it can both be true. No label names a block or a slow rate. */
    public boolean agrees(Label label, Span strip) {
        return switch (label) {
            case PAUSE -> holds(strip, Rhythm.PAUSE) > 0;
            case AF -> holds(strip, Rhythm.AF) + holds(strip, Rhythm.ATRIAL_FLUTTER) > 0;
            case TACHYCARDIA ->
                holds(strip, Rhythm.VENTRICULAR_FIBRILLATION) > 0
                        || secondsOf(
                                        strip,
                                        one -> one.status() != ReviewedSpan.Status.REJECTED
                                                && (one.measured().rateBpm() >= Finding.LEAST_RUN_BPM
                                                        || one.rate() == RhythmEvent.Type.TACHYCARDIA))
                                > 0;
            case NORMAL -> labelOf(strip) == Label.NORMAL;
            case NOISE -> labelOf(strip) == Label.NORMAL || labelOf(strip) == Label.NOISE;
        };
    }

    /** Returns the label that the rhythms under a strip imply. */
    public Label labelOf(Span strip) {
        double half = strip.durationSeconds() / 2;
        if (touching(strip).stream()
                .anyMatch(one -> one.rhythm() == Rhythm.PAUSE
                        && one.status() != ReviewedSpan.Status.REJECTED
                        && one.span().overlapSeconds(strip)
                                >= Math.min(half, one.span().durationSeconds() / 2))) {
            return Label.PAUSE;
        }
        if (holds(strip, Rhythm.VENTRICULAR_FIBRILLATION) > 0
                || holds(strip, Rhythm.VENTRICULAR_RUN) + holds(strip, Rhythm.SUPRAVENTRICULAR_RUN) >= half) {
            return Label.TACHYCARDIA;
        }
        return holds(strip, Rhythm.AF) >= half
                ? Label.AF
                : holds(strip, Rhythm.NOISE) >= half ? Label.NOISE : Label.NORMAL;
    }

    private double holds(Span strip, Rhythm rhythm) {
        return secondsOf(strip, one -> one.rhythm() == rhythm && one.status() != ReviewedSpan.Status.REJECTED);
    }
}
