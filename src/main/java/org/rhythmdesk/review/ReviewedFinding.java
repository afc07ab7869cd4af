package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.triage.NamedSpan;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

/**
 * One kind of thing that an episode shows once the reviewer's labels and verdict are taken into account. This is what
 * goes into the medical record.
 *
 * @param id the kind's name in {@code analyze --json}
 * @param worst the gravest instance's place in the worklist, with its description as the headline
 * @param span where that instance is
 * @param count how many instances the episode has
 */
public record ReviewedFinding(String id, String title, Triage worst, Span span, int count) {
    /**
     * Returns the episode's findings, the gravest first. It leaves out what the reviewer has relabelled, and the
     * trigger's own rhythm if the verdict is false. It adds an arrhythmia that a person labelled and the software missed.
     */
    public static List<ReviewedFinding> of(Episode episode) {
        Analysis analysis = episode.analysis();
        Trigger refuted =
                episode.summary().verdict() == Verdict.FALSE ? episode.summary().trigger() : null;
        List<Finding> findings = analysis.findings().stream()
                .filter(finding -> !(finding.kind().isPause() && refuted == Trigger.PAUSE))
                .filter(finding ->
                        stands(episode, finding.span(), i -> SubEpisodePriorities.isOverruled(episode, i, finding)))
                .toList();
        List<RhythmEvent> events = analysis.events().stream()
                .filter(event -> triggerOf(event.type()) != refuted || event.isPossibleFibrillation())
                .filter(event ->
                        stands(episode, event.span(), i -> SubEpisodePriorities.isOverruled(episode, i, event)))
                .toList();
        List<ReviewedFinding> all = instances(findings, events);
        for (RhythmEvent.Type type : RhythmEvent.Type.values()) {
            if (triggerOf(type) != refuted && events.stream().noneMatch(event -> event.type() == type)) {
                SubEpisodePriorities.labelOf(type)
                        .flatMap(label -> labelled(episode, type, label))
                        .ifPresent(all::add);
            }
        }
        return byKind(all);
    }

    /** Returns the first strip that a reviewer has given a label, as a finding of the type that the label names. */
    private static Optional<ReviewedFinding> labelled(Episode episode, RhythmEvent.Type type, Label label) {
        List<SubEpisode> strips = episode.analysis().subEpisodes();
        return IntStream.range(0, strips.size())
                .filter(i -> episode.standing(i)
                        .filter(standing -> standing.origin().isReviewers() && standing.label() == label)
                        .isPresent())
                .mapToObj(i -> new ReviewedFinding(
                        type.id(),
                        type.title(),
                        new Triage(Priority.of(label), 0, label.title() + " labelled by a reviewer"),
                        strips.get(i).span(),
                        1))
                .findFirst();
    }

    /** Returns the findings of an analysis that nobody has reviewed, the gravest first. */
    public static List<ReviewedFinding> of(Analysis analysis) {
        return byKind(instances(analysis.findings(), analysis.events()));
    }

    /** An event that a finding explains is not counted again. */
    private static List<ReviewedFinding> instances(List<Finding> findings, List<RhythmEvent> events) {
        List<ReviewedFinding> all = new ArrayList<>();
        findings.forEach(finding -> all.add(new ReviewedFinding(
                finding.kind().id(),
                finding.kind().title(),
                Triage.of(finding)
                        .orElse(new Triage(
                                Priority.NOTHING, (int) finding.span().durationSeconds(), finding.describe())),
                finding.span(),
                1)));
        events.stream()
                .filter(event -> findings.stream()
                        .noneMatch(finding ->
                                finding.span().overlapSeconds(event.span()) > 0 && NamedSpan.explains(finding, event)))
                .forEach(event -> all.add(new ReviewedFinding(
                        event.type().id(), event.type().title(), Triage.of(event), event.span(), 1)));
        return all;
    }

    private static List<ReviewedFinding> byKind(List<ReviewedFinding> all) {
        return all.stream()
                .collect(Collectors.toMap(ReviewedFinding::id, one -> one, ReviewedFinding::with, TreeMap::new))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(one -> -one.worst.urgency()))
                .toList();
    }

    /** Returns the sum of two findings of one kind. */
    public ReviewedFinding with(ReviewedFinding other) {
        ReviewedFinding graver = BinaryOperator.maxBy(
                        Comparator.<ReviewedFinding>comparingInt(one -> one.worst.urgency())
                                .thenComparingDouble(one -> one.span.durationSeconds()))
                .apply(this, other);
        return new ReviewedFinding(id, title, graver.worst, graver.span, count + other.count);
    }

    /** Returns it in words, such as "Pause 4.6 s (and 2 more)". */
    public String describe() {
        return worst.headline() + (count > 1 ? " (and " + (count - 1) + " more)" : "");
    }

    /**
     * A reviewer rejects a finding by changing a label under it, or by calling it all noise. Merely confirming a
     * suggestion rejects nothing, or a fast run would vanish from a strip that is rightly labelled AF.
     */
    private static boolean stands(Episode episode, Span span, IntPredicate contradicts) {
        List<SubEpisode> all = episode.analysis().subEpisodes();
        List<Integer> under = Span.subEpisodesTouching(span, all.size()).boxed().toList();
        boolean rejected = under.stream()
                        .anyMatch(i -> episode.labelOrSuggestion(i)
                                != all.get(i).suggestion().label())
                || under.stream().allMatch(i -> episode.labelOrSuggestion(i) == Label.NOISE);
        return !(rejected && under.stream().allMatch(contradicts::test));
    }

    private static Trigger triggerOf(RhythmEvent.Type type) {
        return switch (type) {
            case PAUSE -> Trigger.PAUSE;
            case TACHYCARDIA -> Trigger.TACHYCARDIA;
            case AF -> Trigger.AF;
            case BRADYCARDIA -> Trigger.BRADYCARDIA;
            case RATE_DROP -> Trigger.RATE_DROP;
        };
    }
}
