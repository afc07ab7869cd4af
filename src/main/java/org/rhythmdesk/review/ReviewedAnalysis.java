package org.rhythmdesk.review;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.ReviewedTimeline;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.timeline.TimelineDraft;

/**
 * What an episode shows once everything that reviewers have said is laid over its analysis: decisions on spans first,
 * then the strips' labels, the verdict and the signature. Every screen, report and message reads this.
 */
public final class ReviewedAnalysis {
    private final EpisodeSummary summary;
    private final Analysis analysis;
    private final Map<Integer, List<Decision>> labels;
    private final List<SpanDecision> spanDecisions;
    private final SpanSet edited;
    private final Map<Instant, Long> labelsByTime;
    private final SpanSet seen;
    private volatile @Nullable ReviewedTimeline timeline;
    private volatile @Nullable List<ReviewedFinding> instances;

    /** @param spanDecisions in the order in which they were made */
    public ReviewedAnalysis(
            EpisodeSummary summary,
            Analysis analysis,
            Map<Integer, List<Decision>> labels,
            List<SpanDecision> spanDecisions) {
        this.summary = summary;
        this.analysis = analysis;
        this.labels = labels;
        this.spanDecisions = List.copyOf(spanDecisions);
        edited = SpanSet.of(
                spanDecisions.stream().filter(one -> one.rhythm() != null).map(SpanDecision::span), 0);
        labelsByTime = labels.values().stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(Decision::decidedAt, Collectors.counting()));
        seen = SpanSet.of(
                Stream.concat(
                        spanDecisions.stream()
                                .filter(one -> one.kind() == SpanDecision.Kind.SEEN)
                                .map(SpanDecision::span),
                        labels.keySet().stream()
                                .filter(ordinal -> individual(ordinal).isPresent())
                                .map(this::strip)),
                0);
    }

    public List<SpanDecision> spanDecisions() {
        return spanDecisions;
    }

    /** Returns the caliper readings that reviewers have kept. */
    public List<SpanDecision> readings() {
        return spanDecisions.stream()
                .filter(one -> one.kind() == SpanDecision.Kind.MEASURED)
                .toList();
    }

    public ReviewedTimeline timeline() {
        ReviewedTimeline known = timeline;
        if (known == null) {
            TimelineDraft draft = new TimelineDraft(analysis);
            spanDecisions.forEach(draft::apply);
            applyLabels(draft);
            draft.settle(this::statusOf);
            known = new ReviewedTimeline(List.copyOf(draft.timeline().spans()));
            timeline = known;
        }
        return known;
    }

    /** Returns each instance of a finding, in no order. Those that a false verdict refutes are among them, and say so. */
    public List<ReviewedFinding> instances() {
        List<ReviewedFinding> known = instances;
        if (known == null) {
            known = new FindingsAfterReview(this, summary, analysis).all();
            instances = known;
        }
        return known;
    }

    /** Whether a physician must see the episode, whatever its verdict: for a confident serious finding, a pause or a slow rate that nobody has rejected. */
    public boolean needsPhysician() {
        return instances().stream().anyMatch(ReviewedFinding::forPhysician);
    }

    /** Returns the label that a strip gets if it is confirmed: the suggestion, unless a reviewer's change to the timeline contradicts that. */
    public Label proposal(int ordinal) {
        Label suggested = suggestion(ordinal);
        return isEdited(ordinal) && !timeline().agrees(suggested, strip(ordinal))
                ? timeline().labelOf(strip(ordinal))
                : suggested;
    }

    /** Whether a reviewer has decided about any span under a strip. */
    public boolean isEdited(int ordinal) {
        return edited.overlapSeconds(strip(ordinal)) > 0;
    }

    /** Returns a strip's individual decision if it was made on its own, or differs from the suggestion; not if it was only confirmed with its page. */
    Optional<Standing> deliberate(int ordinal) {
        return individual(ordinal)
                .filter(found ->
                        found.label() != suggestion(ordinal) || labelsByTime.getOrDefault(found.decidedAt(), 0L) == 1);
    }

    /** Returns the first strip to which a reviewer has given a label, individually or in bulk. */
    Optional<Span> firstLabelled(Label label) {
        return labels.entrySet().stream()
                .filter(strip -> Standing.of(strip.getValue())
                        .filter(found -> found.origin().isReviewers() && found.label() == label)
                        .isPresent())
                .map(Map.Entry::getKey)
                .min(Integer::compare)
                .map(this::strip);
    }

    private Optional<Standing> individual(int ordinal) {
        return Standing.of(labels.getOrDefault(ordinal, List.of()))
                .filter(found -> found.origin() == Origin.INDIVIDUAL);
    }

    /**
     * Returns who has overruled something by labelling every strip under it. What has a label of its own is overruled
     * by a change to any other label, and anything by noise. Merely confirming a page overrules only what is unsure.
     */
    Optional<String> overruledBy(Span span, @Nullable Label own, boolean confident) {
        List<Integer> under = Span.subEpisodesTouching(
                        span, analysis.subEpisodes().size())
                .boxed()
                .toList();
        if (!under.stream()
                .allMatch(i -> individual(i)
                        .filter(found -> own == null ? found.label() == Label.NOISE : found.label() != own)
                        .isPresent())) {
            return Optional.empty();
        }
        boolean noise = under.stream().allMatch(i -> individual(i).orElseThrow().label() == Label.NOISE);
        // A label that follows from a change to the timeline says nothing about the strip's other spans.
        return under.stream()
                .flatMap(i -> (noise && !confident
                                ? individual(i)
                                : deliberate(i)
                                        .filter(found -> noise || (found.label() != suggestion(i) && !isEdited(i))))
                        .stream())
                .map(Standing::reviewer)
                .findFirst();
    }

    /** Returns whether enough of a stretch has been on screen to judge it. */
    boolean wasSeen(Span span) {
        return seen.overlapSeconds(span) >= Math.min(Span.SUB_EPISODE_SECONDS, span.durationSeconds()) / 2;
    }

    private void applyLabels(TimelineDraft draft) {
        for (ReviewedSpan span : List.copyOf(draft.timeline().spans())) {
            if (!labels.isEmpty() && span.isNotable() && !span.isDecided()) {
                overruledBy(span.span(), ownLabel(span), span.measured().confident())
                        .ifPresent(reviewer -> draft.reject(span.span(), any -> true, reviewer));
            }
        }
        // AF lasts for many strips, so a label speaks for its own strip's part of it.
        for (int ordinal : new TreeSet<>(labels.keySet())) {
            deliberate(ordinal).filter(found -> !isEdited(ordinal)).ifPresent(found -> {
                Span strip = strip(ordinal);
                if (found.label() == Label.AF && !draft.timeline().agrees(Label.AF, strip)) {
                    draft.rename(
                            strip,
                            one -> one.rhythm() == Rhythm.SINUS || one.rhythm() == Rhythm.NOISE,
                            Rhythm.AF,
                            found.reviewer());
                } else if (found.label() == Label.NOISE) {
                    draft.rename(
                            strip,
                            one -> one.stands() && (one.rhythm() == Rhythm.AF || !one.isNotable()),
                            Rhythm.NOISE,
                            found.reviewer());
                } else if (found.label() == Label.NORMAL && suggestion(ordinal) != Label.NORMAL) {
                    draft.reject(strip, one -> one.rhythm() == Rhythm.AF && !one.isDecided(), found.reviewer());
                    draft.rename(strip, one -> one.rhythm() == Rhythm.NOISE, Rhythm.SINUS, found.reviewer());
                }
            });
        }
    }

    private static @Nullable Label ownLabel(ReviewedSpan span) {
        return switch (span.rhythm()) {
            case PAUSE -> Label.PAUSE;
            case AF -> Label.AF;
            case VENTRICULAR_FIBRILLATION -> Label.TACHYCARDIA;
            default -> span.rate() == RhythmEvent.Type.TACHYCARDIA ? Label.TACHYCARDIA : null;
        };
    }

    /** A false verdict is a word on the trigger's own rhythm, and a signature on the confident spans that were on screen. */
    private ReviewedSpan.Status statusOf(ReviewedSpan span) {
        if (span.isDecided()) {
            return span.status();
        }
        boolean reported = span.shows(summary.trigger());
        if (reported && summary.verdict() == Verdict.FALSE) {
            return ReviewedSpan.Status.REFUTED;
        }
        if (!summary.isSignedOff()) {
            return span.status();
        }
        if (!wasSeen(span.span())) {
            return ReviewedSpan.Status.UNREVIEWED;
        }
        return span.measured().confident() ? ReviewedSpan.Status.CONFIRMED : ReviewedSpan.Status.POSSIBLE;
    }

    private Label suggestion(int ordinal) {
        return analysis.subEpisodes().get(ordinal).suggestion().label();
    }

    private Span strip(int ordinal) {
        return analysis.subEpisodes().get(ordinal).span();
    }

    /** The episode that holds it compares the rest. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ReviewedAnalysis reviewed && spanDecisions.equals(reviewed.spanDecisions);
    }

    @Override
    public int hashCode() {
        return spanDecisions.hashCode();
    }
}
