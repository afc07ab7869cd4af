package org.rhythmdesk.quality;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/** The time that some spans cover together. */
public final class SpanSet {
    private final List<Span> spans = new ArrayList<>();

    private SpanSet() {}

    /** Joins spans, in any order, that overlap or lie within {@code bridgedSeconds} of each other. */
    public static SpanSet of(Stream<Span> spans, double bridgedSeconds) {
        SpanSet set = new SpanSet();
        spans.sorted(Comparator.comparingDouble(Span::startSeconds)).forEachOrdered(span -> {
            int last = set.spans.size() - 1;
            if (last >= 0 && span.startSeconds() <= set.spans.get(last).endSeconds() + bridgedSeconds) {
                Span before = set.spans.get(last);
                set.spans.set(last, new Span(before.startSeconds(), Math.max(before.endSeconds(), span.endSeconds())));
            } else {
                set.spans.add(span);
            }
        });
        return set;
    }

    public static SpanSet of(List<NoiseSpan> noise, Predicate<NoiseSpan> wanted) {
        return of(noise.stream().filter(wanted).map(NoiseSpan::span), 0);
    }

    /** Where a beat could hide: the lead is dead, or held at its limit for longer than a QRS complex. */
    public static SpanSet unreadable(List<NoiseSpan> noise) {
        return of(noise, NoiseSpan::hidesBeats);
    }

    /** Returns the time that this set covers and another does not. */
    public SpanSet without(SpanSet other) {
        return of(spans.stream().flatMap(span -> other.outside(span).stream()), 0);
    }

    /** Returns the parts of a span that this set covers. */
    public List<Span> inside(Span other) {
        return touching(other).stream()
                .map(span -> new Span(
                        Math.max(span.startSeconds(), other.startSeconds()),
                        Math.min(span.endSeconds(), other.endSeconds())))
                .toList();
    }

    /** In order of time, none touching another. */
    public List<Span> spans() {
        return Collections.unmodifiableList(spans);
    }

    /** The spans that overlap another, whole. */
    public List<Span> touching(Span other) {
        int first = firstEndingAfter(other.startSeconds());
        int end = first;
        while (end < spans.size() && spans.get(end).startSeconds() < other.endSeconds()) {
            end++;
        }
        return spans().subList(first, end);
    }

    public double overlapSeconds(Span other) {
        double seconds = 0;
        for (Span span : touching(other)) {
            seconds += span.overlapSeconds(other);
        }
        return seconds;
    }

    public double share(Span other) {
        return other.durationSeconds() > 0 ? overlapSeconds(other) / other.durationSeconds() : 0;
    }

    /** The parts of a span that this set leaves free. */
    public List<Span> outside(Span other) {
        List<Span> free = new ArrayList<>();
        double from = other.startSeconds();
        for (Span span : touching(other)) {
            if (span.startSeconds() > from) {
                free.add(new Span(from, span.startSeconds()));
            }
            from = span.endSeconds();
        }
        if (from < other.endSeconds()) {
            free.add(new Span(from, other.endSeconds()));
        }
        return free;
    }

    private int firstEndingAfter(double seconds) {
        int found = Collections.binarySearch(
                spans, new Span(seconds, seconds), Comparator.comparingDouble(Span::endSeconds));
        return Math.abs(found + 1);
    }
}
