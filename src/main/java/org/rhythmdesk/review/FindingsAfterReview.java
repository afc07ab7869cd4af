package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.ReviewedTimeline;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

/**
 * Reads the findings off a reviewed timeline. Where reviewers have left the spans of an analysis's finding as they were,
 * that finding stays, since it can say more, such as what kind of pause it is. Any other span speaks for itself.
 */
final class FindingsAfterReview {
    private final ReviewedAnalysis reviewed;
    private final EpisodeSummary summary;
    private final Analysis analysis;
    private final Timeline original;
    private final ReviewedTimeline timeline;
    private final List<ReviewedFinding> all = new ArrayList<>();
    private final List<Finding> kept = new ArrayList<>();
    private final Set<ReviewedSpan> unexplained = new LinkedHashSet<>();

    FindingsAfterReview(ReviewedAnalysis reviewed, EpisodeSummary summary, Analysis analysis) {
        this.reviewed = reviewed;
        this.summary = summary;
        this.analysis = analysis;
        original = analysis.timeline();
        timeline = reviewed.timeline();
    }

    List<ReviewedFinding> all() {
        for (Finding finding : analysis.findings()) {
            Rhythm rhythm = finding.kind().rhythm();
            intactSpans(
                            finding.span(),
                            other -> other == rhythm || (other.isBlock() && rhythm.isBlock()),
                            null,
                            finding.confident())
                    .ifPresent(spans -> {
                        boolean sure = finding.confident()
                                || spans.stream().anyMatch(one -> one.status() == ReviewedSpan.Status.CONFIRMED);
                        Finding stated = new Finding(
                                finding.kind(),
                                finding.span(),
                                finding.beats(),
                                finding.rateBpm(),
                                sure,
                                finding.cutShort());
                        kept.add(stated);
                        add(ReviewedFinding.of(stated), spans);
                    });
        }
        List<Map.Entry<RhythmEvent, List<ReviewedSpan>>> events = new ArrayList<>();
        for (RhythmEvent event : analysis.events()) {
            Rhythm rhythm = event.isPossibleFibrillation()
                    ? Rhythm.VENTRICULAR_FIBRILLATION
                    : event.type() == RhythmEvent.Type.PAUSE
                            ? Rhythm.PAUSE
                            : event.type() == RhythmEvent.Type.AF ? Rhythm.AF : null;
            intactSpans(event.span(), other -> other == rhythm, labelOf(event.type()), true)
                    .ifPresent(spans -> events.add(Map.entry(event, spans)));
        }
        timeline.spans().stream()
                .filter(span -> span.rate() == null
                        && span.isNotable()
                        && (span.edited() || unexplained.contains(span) || isNewlyAccepted(span, events)))
                .filter(span -> span.status() != ReviewedSpan.Status.REJECTED)
                .forEach(this::addOwn);
        events.stream()
                .filter(event -> !ReviewedFinding.isExplained(event.getKey(), kept))
                .forEach(event -> addEvent(event.getKey(), event.getValue()));
        addLabelled(RhythmEvent.Type.PAUSE, Label.PAUSE);
        addLabelled(RhythmEvent.Type.TACHYCARDIA, Label.TACHYCARDIA);
        addLabelled(RhythmEvent.Type.AF, Label.AF);
        return List.copyOf(all);
    }

    /**
     * Returns the spans of a finding or an event if they are still as the analysis drew them. A rate, and what lies
     * hidden under another rhythm, has none, and stands unless most of it is rejected, noise or overruled by labels.
     */
    private Optional<List<ReviewedSpan>> intactSpans(
            Span span, Predicate<Rhythm> own, @Nullable Label label, boolean confident) {
        List<ReviewedSpan> now = timeline.touching(span).stream()
                .filter(one -> own.test(one.rhythm()))
                .toList();
        long before = original.touching(span).stream()
                .filter(one -> own.test(one.rhythm()))
                .count();
        if (before == 0) {
            double struck =
                    timeline.secondsOf(span, one -> one.isDecided() && (!one.stands() || one.rhythm() == Rhythm.NOISE));
            boolean gone = struck > span.durationSeconds() / 2
                    || !now.isEmpty()
                    || reviewed.overruledBy(span, label, confident).isPresent();
            return gone ? Optional.empty() : Optional.of(now);
        }
        if (now.size() == before
                && now.stream().noneMatch(one -> one.edited() || one.status() == ReviewedSpan.Status.REJECTED)) {
            return Optional.of(now);
        }
        unexplained.addAll(now);
        return Optional.empty();
    }

    /** The analysis may leave an unsure span out of its findings. Once a reviewer accepts it, it is one. */
    private boolean isNewlyAccepted(ReviewedSpan span, List<Map.Entry<RhythmEvent, List<ReviewedSpan>>> events) {
        return span.isDecided()
                && events.stream().noneMatch(event -> event.getValue().contains(span))
                && analysis.findings().stream()
                        .noneMatch(finding -> finding.span().overlapSeconds(span.span()) > 0
                                && (finding.kind().rhythm() == span.rhythm()
                                        || (finding.kind().rhythm().isBlock()
                                                && span.rhythm().isBlock())));
    }

    private void addOwn(ReviewedSpan span) {
        RhythmSpan measured = span.measured();
        boolean sure = span.status() == ReviewedSpan.Status.CONFIRMED || measured.confident();
        Optional<Finding> finding = Stream.of(Finding.Kind.values())
                .filter(kind -> !kind.isPause()
                        && (kind.rhythm() == span.rhythm()
                                || (kind.rhythm().isBlock() && span.rhythm().isBlock())))
                .findFirst()
                .map(kind -> new Finding(kind, span.span(), measured.beats(), measured.rateBpm(), sure));
        finding.ifPresent(kept::add);
        ReviewedFinding alike;
        if (span.rhythm() == Rhythm.PAUSE || span.rhythm() == Rhythm.AF) {
            alike = ReviewedFinding.of(new RhythmEvent(
                    span.rhythm() == Rhythm.AF ? RhythmEvent.Type.AF : RhythmEvent.Type.PAUSE,
                    span.span(),
                    measured.hasRate() ? measured.rateBpm() : 0));
        } else {
            alike = finding.map(ReviewedFinding::of)
                    .orElseGet(() -> new ReviewedFinding(
                            span.rhythm().id(), "", new Triage(Priority.NOTHING, 0, ""), span.span(), 1, false, false));
        }
        add(
                alike.named(
                        span.title(),
                        span.stands() ? span.describe() : alike.worst().headline()),
                List.of(span));
    }

    private void addEvent(RhythmEvent event, List<ReviewedSpan> spans) {
        ReviewedFinding found = ReviewedFinding.of(event);
        if (event.isPossibleFibrillation()) {
            if (spans.stream().anyMatch(ReviewedSpan::isDecided)) {
                spans.forEach(this::addOwn);
            } else {
                add(found, spans);
            }
        } else if (spans.isEmpty()) {
            boolean accepted =
                    timeline.secondsOf(event.span(), one -> one.isDecided() && one.rate() == event.type()) > 0;
            add(!accepted && isRefuted(event.type()) ? found.asRefuted() : found, spans);
        } else {
            boolean possible = spans.stream()
                    .allMatch(one -> !one.measured().confident() && one.status() != ReviewedSpan.Status.CONFIRMED);
            add(
                    possible
                            ? found.named(found.title(), "Possible " + ReviewedSpan.inSentence(event.describe()))
                            : found,
                    spans);
        }
    }

    private void add(ReviewedFinding found, List<ReviewedSpan> spans) {
        if (!spans.isEmpty() && spans.stream().allMatch(one -> one.status() == ReviewedSpan.Status.REFUTED)) {
            all.add(found.asRefuted());
        } else if (summary.isSignedOff()
                && spans.stream().noneMatch(ReviewedSpan::isDecided)
                && !reviewed.wasSeen(found.span())) {
            all.add(found.named(found.title(), found.worst().headline() + ", unreviewed"));
        } else {
            all.add(found);
        }
    }

    /** Adds an arrhythmia that a reviewer labelled and that nothing else shows. */
    private void addLabelled(RhythmEvent.Type type, Label label) {
        Priority group = Priority.of(label);
        boolean shown = all.stream().anyMatch(found -> found.id().equals(type.id()))
                || kept.stream()
                        .anyMatch(finding -> label == Label.PAUSE
                                ? finding.kind().isPause()
                                : label == Label.AF
                                        ? finding.kind() == Finding.Kind.ATRIAL_FLUTTER
                                        : finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION
                                                || finding.rateBpm() >= Finding.LEAST_RUN_BPM);
        if (!shown) {
            reviewed.firstLabelled(label).ifPresent(strip -> {
                ReviewedFinding found = new ReviewedFinding(
                        type.id(),
                        type.title(),
                        new Triage(group, 0, label.title() + " labelled by a reviewer"),
                        strip,
                        1,
                        label == Label.PAUSE,
                        false);
                all.add(isRefuted(type) ? found.asRefuted() : found);
            });
        }
    }

    private boolean isRefuted(RhythmEvent.Type type) {
        return summary.verdict() == Verdict.FALSE
                && summary.trigger()
                        == switch (type) {
                            case PAUSE -> Trigger.PAUSE;
                            case TACHYCARDIA -> Trigger.TACHYCARDIA;
                            case AF -> Trigger.AF;
                            case BRADYCARDIA -> Trigger.BRADYCARDIA;
                            case RATE_DROP -> Trigger.RATE_DROP;
                        };
    }

    private static @Nullable Label labelOf(RhythmEvent.Type type) {
        return switch (type) {
            case PAUSE -> Label.PAUSE;
            case TACHYCARDIA -> Label.TACHYCARDIA;
            case AF -> Label.AF;
            case BRADYCARDIA, RATE_DROP -> null;
        };
    }
}
