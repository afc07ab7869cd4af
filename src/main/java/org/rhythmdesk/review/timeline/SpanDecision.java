package org.rhythmdesk.review.timeline;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Span;

/**
 * A reviewer's word on a stretch of time. It names no part of an analysis, so it holds whatever a later one finds.
 *
 * @param id orders an episode's decisions; it is 0 until the decision is stored
 * @param rhythm null for a kind that is about no rhythm
 * @param name what a caliper reading measures, such as "PR"; otherwise empty
 */
public record SpanDecision(long id, Kind kind, @Nullable Rhythm rhythm, Span span, String name, String reviewer) {
    /** What the reviewer said. */
    public enum Kind {
        /** The rhythm that is shown there is right. */
        ACCEPTED,
        /** The stretch is this rhythm, whatever was shown. */
        NAMED,
        /** The rhythm that is shown there is wrong. */
        REJECTED,
        /** An edge has moved, and the stretch goes to the rhythm beside it. */
        VACATED,
        /** A caliper reading is kept. */
        MEASURED,
        /** The stretch was on screen when the episode was signed off. */
        SEEN
    }

    /** Makes a decision that is yet to be stored. */
    public static SpanDecision of(Kind kind, @Nullable Rhythm rhythm, Span span) {
        return new SpanDecision(0, kind, rhythm, span, "", "");
    }

    /** Makes a caliper reading that is yet to be stored. */
    public static SpanDecision reading(String name, Span span) {
        return new SpanDecision(0, Kind.MEASURED, null, span, name, "");
    }

    /** Returns the decisions that give a span other edges. */
    public static List<SpanDecision> moving(ReviewedSpan shown, Span wanted) {
        return Stream.concat(
                        SpanSet.of(Stream.of(wanted), 0).outside(shown.span()).stream()
                                .map(left -> of(Kind.VACATED, shown.rhythm(), left)),
                        Stream.of(of(Kind.NAMED, shown.rhythm(), wanted)))
                .toList();
    }

    /** Returns it for the audit trail, such as "rejected pause 12.00–16.00 s". */
    public String describe() {
        return String.format(
                Locale.ROOT,
                "%s%s %.2f–%.2f s",
                kind.name().toLowerCase(Locale.ROOT),
                rhythm == null ? name.isEmpty() ? "" : " " + name : " " + rhythm.id(),
                span.startSeconds(),
                span.endSeconds());
    }

    /** Returns a caliper reading in words, such as "PR 240 ms at 0:12". */
    public String describeReading() {
        return String.format(
                Locale.ROOT,
                "%s %.0f ms at %s",
                name,
                1000 * span.durationSeconds(),
                Durations.offset(span.startSeconds()));
    }
}
