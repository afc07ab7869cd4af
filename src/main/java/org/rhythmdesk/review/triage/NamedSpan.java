package org.rhythmdesk.review.triage;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Span;

/**
 * An event or a finding as it is drawn under a trace, on screen and in reports.
 *
 * @param priority the group of the worklist that it belongs to, which gives its colour
 * @param lane its height among the spans that it overlaps, so that it can be drawn clear of them. The gravest has 0.
 */
public record NamedSpan(Span span, String name, Priority priority, int lane) {
    /** An event is left out if a finding of the same nature, which says more, covers this share of it. */
    private static final double COVERED = 0.8;

    /** Returns those that overlap a row, in order of onset. */
    public static List<NamedSpan> in(Analysis analysis, Span row) {
        List<Finding> findings = analysis.findings().stream()
                .filter(finding -> finding.span().overlapSeconds(row) > 0)
                .toList();
        Stream<NamedSpan> events = analysis.events().stream()
                .filter(event -> event.span().overlapSeconds(row) > 0
                        && findings.stream().noneMatch(finding -> explains(finding, event)))
                .map(event -> new NamedSpan(
                        event.span(), event.describe(), Triage.of(event).priority(), 0));
        Stream<NamedSpan> named = findings.stream()
                .map(finding -> new NamedSpan(
                        finding.span(),
                        finding.describe(),
                        Triage.of(finding).map(Triage::priority).orElse(Priority.NOTHING),
                        0));
        List<NamedSpan> placed = new ArrayList<>();
        Stream.concat(named, events)
                .sorted(Comparator.comparing(NamedSpan::priority).thenComparingDouble(one -> one.span.startSeconds()))
                .forEachOrdered(one -> {
                    Set<Integer> taken = placed.stream()
                            .filter(earlier -> earlier.room(row).overlapSeconds(one.room(row)) > 0)
                            .map(NamedSpan::lane)
                            .collect(Collectors.toSet());
                    int lane = IntStream.rangeClosed(0, taken.size())
                            .filter(free -> !taken.contains(free))
                            .findFirst()
                            .orElseThrow();
                    placed.add(new NamedSpan(one.span, one.name, one.priority, lane));
                });
        placed.sort(Comparator.comparingDouble(one -> one.span.startSeconds()));
        return placed;
    }

    /** Returns the part of a row that it takes up with its name, which may be wider than the span itself. */
    private Span room(Span row) {
        double from = Math.max(span.startSeconds(), row.startSeconds());
        double to = Math.min(span.endSeconds(), row.endSeconds());
        double width = Math.max(to - from, 0.0075 * name.length() * row.durationSeconds());
        double start = Math.max(row.startSeconds(), Math.min(row.endSeconds() - width, (from + to - width) / 2));
        return new Span(start, start + width);
    }

    public static boolean explains(Finding finding, RhythmEvent event) {
        boolean alike = switch (event.type()) {
            case PAUSE -> finding.kind().isPause();
            case TACHYCARDIA ->
                Set.of(
                                Finding.Kind.VENTRICULAR_FIBRILLATION,
                                Finding.Kind.VENTRICULAR_RUN,
                                Finding.Kind.SUPRAVENTRICULAR_RUN)
                        .contains(finding.kind());
            case AF, BRADYCARDIA, RATE_DROP -> false;
        };
        return alike
                && finding.span().overlapSeconds(event.span())
                        >= COVERED * event.span().durationSeconds();
    }
}
