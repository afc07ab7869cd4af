package org.rhythmdesk.review.timeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/** An analysis's timeline while reviewers' decisions are being laid over it, one after another. */
public final class TimelineDraft {
    /** What a decision leaves of a span goes to the neighbour if it is shorter than this, as a new analysis may shift an edge by so much. */
    private static final double SLIVER_SECONDS = 0.3;

    private static final double UNSURE = 0.5;

    private final Beats beats;
    private final List<ReviewedSpan> spans = new ArrayList<>();
    private final ReviewedTimeline timeline = new ReviewedTimeline(spans);

    /** Starts from the analysis's own spans, with sinus rhythm divided where its rate is notable. */
    public TimelineDraft(Analysis analysis) {
        beats = analysis.beats();
        analysis.rhythms().forEach(span -> spans.add(undecided(span, null)));
        for (Finding finding : analysis.findings()) {
            under(finding.span(), one -> finding.kind().isPause() && one.rhythm() == Rhythm.PAUSE)
                    .forEach(one ->
                            replace(new ReviewedSpan(one.measured(), null, finding.kind(), one.status(), "", false)));
        }
        for (RhythmEvent event : analysis.events()) {
            if (event.type() != RhythmEvent.Type.PAUSE
                    && event.type() != RhythmEvent.Type.AF
                    && !event.isPossibleFibrillation()) {
                for (ReviewedSpan sinus :
                        under(event.span(), one -> one.rhythm() == Rhythm.SINUS && one.rate() == null)) {
                    Span part = shared(sinus.span(), event.span());
                    // The rate is measured, so it is no less sure than the beats.
                    replace(undecided(
                            RhythmSpan.measured(
                                    Rhythm.SINUS,
                                    part,
                                    beats,
                                    Math.max(
                                            RhythmSpan.CONFIDENT,
                                            sinus.measured().probability())),
                            event.type()));
                }
            }
        }
    }

    /** Returns the timeline as it stands, which later steps go on changing. */
    public ReviewedTimeline timeline() {
        return timeline;
    }

    public void apply(SpanDecision decision) {
        Rhythm rhythm = decision.rhythm();
        if (rhythm == null || spans.isEmpty()) {
            return;
        }
        Span span = shared(
                decision.span(), new Span(0, spans.get(spans.size() - 1).span().endSeconds()));
        List<ReviewedSpan> meant = under(
                span,
                one -> one.rhythm() == rhythm
                        && one.span().overlapSeconds(span) >= one.span().durationSeconds() / 2);
        if (decision.kind() == SpanDecision.Kind.VACATED) {
            vacate(span, rhythm);
        } else if (decision.kind() == SpanDecision.Kind.REJECTED) {
            // Only that rhythm is rejected. Another that a later analysis finds there must not be hidden.
            meant.forEach(one -> replace(one.with(ReviewedSpan.Status.REJECTED, decision.reviewer())));
            reject(span, one -> one.rhythm() == rhythm && one.stands(), decision.reviewer());
        } else if (decision.kind() == SpanDecision.Kind.ACCEPTED && !meant.isEmpty()) {
            meant.forEach(one -> replace(one.with(ReviewedSpan.Status.CONFIRMED, decision.reviewer())));
        } else {
            name(span, rhythm, decision.reviewer());
        }
    }

    /** Rejects as much of the spans that pass a test as lies in a stretch. */
    public void reject(Span stretch, Predicate<ReviewedSpan> test, String reviewer) {
        for (ReviewedSpan one : under(stretch, test)) {
            Span part = shared(one.span(), stretch);
            lay((part.equals(one.span()) ? one : one.over(part, beats)).with(ReviewedSpan.Status.REJECTED, reviewer));
        }
    }

    /** Gives a rhythm to as much of the spans that pass a test as lies in a stretch. */
    public void rename(Span stretch, Predicate<ReviewedSpan> test, Rhythm rhythm, String reviewer) {
        under(stretch, test).forEach(one -> name(shared(one.span(), stretch), rhythm, reviewer));
    }

    /** Gives each span its final status. */
    public void settle(Function<ReviewedSpan, ReviewedSpan.Status> status) {
        spans.replaceAll(one -> one.with(status.apply(one), one.reviewer()));
    }

    private void name(Span span, Rhythm rhythm, String reviewer) {
        if (span.durationSeconds() <= 0) {
            return;
        }
        // Two pauses in a row are two, since a beat parts them. Other spans that a reviewer names alike are one.
        Span whole = span;
        for (ReviewedSpan beside : under(
                new Span(span.startSeconds() - 1e-6, span.endSeconds() + 1e-6),
                one -> one.rhythm() == rhythm
                        && rhythm != Rhythm.PAUSE
                        && one.edited()
                        && one.status() == ReviewedSpan.Status.CONFIRMED)) {
            whole = joined(whole, beside.span());
        }
        lay(new ReviewedSpan(
                RhythmSpan.measured(rhythm, whole, beats, 1),
                null,
                null,
                ReviewedSpan.Status.CONFIRMED,
                reviewer,
                true));
    }

    /** Replaces what lies under a span, and leaves no sliver of it. */
    private void lay(ReviewedSpan span) {
        for (ReviewedSpan rest : replace(span)) {
            if (rest.span().durationSeconds() < SLIVER_SECONDS && rest.isNotable()) {
                replace(undecided(RhythmSpan.measured(Rhythm.SINUS, rest.span(), beats, UNSURE), null));
                vacate(rest.span(), span.rhythm());
            }
        }
    }

    /** A pause does not grow unasked, so where no other neighbour can take the stretch it becomes unsure sinus rhythm. */
    private void vacate(Span stretch, Rhythm leaving) {
        replace(under(
                        new Span(stretch.startSeconds() - 1e-6, stretch.endSeconds() + 1e-6),
                        one -> one.rhythm() != leaving
                                && one.rhythm() != Rhythm.PAUSE
                                && one.stands()
                                && one.span().overlapSeconds(stretch) == 0)
                .stream()
                .findFirst()
                .map(beside -> beside.over(joined(beside.span(), stretch), beats))
                .orElseGet(() -> undecided(RhythmSpan.measured(Rhythm.SINUS, stretch, beats, UNSURE), null)));
    }

    /** Returns what is left of the spans that it has cut. */
    private List<ReviewedSpan> replace(ReviewedSpan laid) {
        List<ReviewedSpan> covered = timeline.touching(laid.span());
        List<ReviewedSpan> rests = covered.stream()
                .flatMap(one -> SpanSet.of(Stream.of(laid.span()), 0).outside(one.span()).stream()
                        .map(rest -> one.over(rest, beats)))
                .toList();
        covered.clear();
        covered.addAll(Stream.concat(rests.stream(), Stream.of(laid))
                .sorted(Comparator.comparingDouble(one -> one.span().startSeconds()))
                .toList());
        return rests;
    }

    private List<ReviewedSpan> under(Span stretch, Predicate<ReviewedSpan> test) {
        return timeline.touching(stretch).stream()
                .filter(one -> one.span().overlapSeconds(stretch) > 0 && test.test(one))
                .toList();
    }

    private static ReviewedSpan undecided(RhythmSpan span, RhythmEvent.@Nullable Type rate) {
        return new ReviewedSpan(
                span,
                rate,
                null,
                span.confident() ? ReviewedSpan.Status.SUGGESTED : ReviewedSpan.Status.POSSIBLE,
                "",
                false);
    }

    private static Span shared(Span one, Span other) {
        return new Span(
                Math.max(one.startSeconds(), other.startSeconds()), Math.min(one.endSeconds(), other.endSeconds()));
    }

    private static Span joined(Span one, Span other) {
        return new Span(
                Math.min(one.startSeconds(), other.startSeconds()), Math.max(one.endSeconds(), other.endSeconds()));
    }
}
