package org.rhythmdesk.review;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

/**
 * One kind of thing that an episode shows after review. This is what goes into the medical record.
 *
 * @param id the kind's name in {@code analyze --json}
 * @param worst the gravest instance's place in the worklist, with its description as the headline
 * @param span where that instance is
 * @param count how many instances the episode has
 * @param forPhysician whether it is a pause, a slow rate, or a serious finding that is confident or confirmed
 * @param refuted whether it is the trigger's own rhythm, and the verdict is false
 */
public record ReviewedFinding(
        String id, String title, Triage worst, Span span, int count, boolean forPhysician, boolean refuted) {
    /** A finding of the same nature, which says more, explains an event if it covers this share of it. */
    private static final double COVERED = 0.8;

    /** Returns the episode's findings, the gravest first, without those that are rejected or refuted. */
    public static List<ReviewedFinding> of(Episode episode) {
        return byKind(episode.reviewed().instances().stream()
                .filter(one -> !one.refuted)
                .toList());
    }

    /** Returns the findings of an analysis that nobody has reviewed, the gravest first. */
    public static List<ReviewedFinding> of(Analysis analysis) {
        return byKind(instances(analysis));
    }

    /** Returns each instance in an analysis that nobody has reviewed. An event that a finding explains is not counted again. */
    public static List<ReviewedFinding> instances(Analysis analysis) {
        return Stream.concat(
                        analysis.findings().stream().map(ReviewedFinding::of),
                        analysis.events().stream()
                                .filter(event -> !isExplained(event, analysis.findings()))
                                .map(ReviewedFinding::of))
                .toList();
    }

    static ReviewedFinding of(Finding finding) {
        return new ReviewedFinding(
                finding.kind().id(),
                finding.kind().title(),
                Triage.of(finding)
                        .orElse(new Triage(
                                Priority.NOTHING, (int) finding.span().durationSeconds(), finding.describe())),
                finding.span(),
                1,
                finding.kind().isPause()
                        || (finding.confident() && finding.kind().isSerious()),
                false);
    }

    static ReviewedFinding of(RhythmEvent event) {
        return new ReviewedFinding(
                event.type().id(),
                event.type().title(),
                Triage.of(event),
                event.span(),
                1,
                event.type() == RhythmEvent.Type.PAUSE || event.type() == RhythmEvent.Type.BRADYCARDIA,
                false);
    }

    static boolean isExplained(RhythmEvent event, List<Finding> findings) {
        return findings.stream()
                .anyMatch(finding -> finding.span().overlapSeconds(event.span()) > 0 && explains(finding, event));
    }

    private static List<ReviewedFinding> byKind(List<ReviewedFinding> all) {
        return all.stream()
                .collect(Collectors.toMap(ReviewedFinding::kind, one -> one, ReviewedFinding::with, TreeMap::new))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(one -> -one.worst.urgency()))
                .toList();
    }

    /** Returns what instances of one kind share. The three degrees of block have one ID, but are told apart. */
    public String kind() {
        return id + " " + title;
    }

    /** Returns the sum of two findings of one kind. */
    public ReviewedFinding with(ReviewedFinding other) {
        ReviewedFinding graver = BinaryOperator.maxBy(
                        Comparator.<ReviewedFinding>comparingInt(one -> one.worst.urgency())
                                .thenComparingDouble(one -> one.span.durationSeconds()))
                .apply(this, other);
        return new ReviewedFinding(
                id, title, graver.worst, graver.span, count + other.count, forPhysician || other.forPhysician, refuted);
    }

    /** Returns it in words, such as "Pause 4.6 s (and 2 more)". */
    public String describe() {
        return worst.headline() + (count > 1 ? " (and " + (count - 1) + " more)" : "");
    }

    ReviewedFinding named(String otherTitle, String headline) {
        return new ReviewedFinding(
                id,
                otherTitle,
                new Triage(worst.priority(), worst.severity(), headline),
                span,
                count,
                forPhysician,
                refuted);
    }

    ReviewedFinding asRefuted() {
        return new ReviewedFinding(id, title, worst, span, count, forPhysician, true);
    }

    private static boolean explains(Finding finding, RhythmEvent event) {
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
