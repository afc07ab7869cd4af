package org.rhythmdesk.ui.review.state;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.ui.shell.Session;

/** The selected span of the open episode's timeline, and the reviewer's decisions about it. */
public final class TimelineModel {
    private static final double SHORTEST_SECONDS = 0.2;

    /** The stretch that the mouse is marking. */
    public final ObjectProperty<Optional<Span>> dragged = new SimpleObjectProperty<>(Optional.empty());

    private final ReadOnlyObjectWrapper<Optional<ReviewedSpan>> selected =
            new ReadOnlyObjectWrapper<>(Optional.empty());
    private final ReviewModel model;
    private final Session session;
    private final BooleanSupplier holding;

    /** A moment in the selected span, which outlasts changes to the timeline. It is NaN until one is picked in the selected strip. */
    private double picked = Double.NaN;

    private long episodeId = -1;

    /** @param holding whether the selected span is to stay while another strip is selected, as it must while the cursor walks to its new edge */
    public TimelineModel(ReviewModel model, Session session, BooleanSupplier holding) {
        this.holding = holding;
        this.model = model;
        this.session = session;
        for (ObservableValue<?> source : List.of(model.traced(), model.selected(), session.blind())) {
            source.subscribe(value -> follow());
        }
    }

    /** The span that the keys act on. At first it is the selected strip's most telling one. */
    public ReadOnlyObjectProperty<Optional<ReviewedSpan>> selected() {
        return selected.getReadOnlyProperty();
    }

    public void select(double seconds) {
        model.withEpisode(open -> pick(open, seconds));
    }

    /** Selects the next span, or the previous one if the step is negative. */
    public void step(int direction) {
        model.withEpisode(open -> selected.get().ifPresent(span -> {
            List<ReviewedSpan> all = open.timeline().spans();
            Span next = all.get(Math.max(0, Math.min(all.size() - 1, all.indexOf(span) + direction)))
                    .span();
            double inset = Math.min(0.05, next.durationSeconds() / 2);
            pick(open, direction > 0 ? next.startSeconds() + inset : next.endSeconds() - inset);
        }));
    }

    public void accept() {
        decide(
                "Accept rhythm",
                span -> List.of(SpanDecision.of(SpanDecision.Kind.ACCEPTED, span.rhythm(), span.span())));
    }

    public void reject() {
        decide("Reject rhythm", span -> {
            if (!span.isNotable()) {
                say("There is no finding here to reject. Q names another rhythm");
            }
            return span.isNotable()
                    ? List.of(SpanDecision.of(SpanDecision.Kind.REJECTED, span.rhythm(), span.span()))
                    : List.of();
        });
    }

    public void rename(Rhythm rhythm) {
        decide(
                "Rename rhythm",
                span -> List.of(SpanDecision.of(
                        rhythm == span.rhythm() ? SpanDecision.Kind.ACCEPTED : SpanDecision.Kind.NAMED,
                        rhythm,
                        span.span())));
    }

    public void add(Span stretch, Rhythm rhythm) {
        save(
                "Add rhythm",
                open -> within(open, stretch).stream()
                        .map(span -> SpanDecision.of(SpanDecision.Kind.NAMED, rhythm, span))
                        .toList(),
                stretch);
    }

    /** Gives a span that was on screen other edges. */
    public void move(ReviewedSpan span, Span wanted) {
        save(
                "Move edge",
                open -> open.timeline().spans().contains(span) && span.stands()
                        ? within(open, wanted)
                                .map(inside -> SpanDecision.moving(span, inside))
                                .orElse(List.of())
                        : List.of(),
                wanted);
    }

    public void moveStart(double seconds) {
        selected.get()
                .ifPresent(span -> move(span, new Span(seconds, span.span().endSeconds())));
    }

    public void moveEnd(double seconds) {
        selected.get().ifPresent(span -> move(span, new Span(span.span().startSeconds(), seconds)));
    }

    public void keepReading(Episode seen, String name, Span span) {
        model.decide(
                seen,
                open -> model.save(
                        open,
                        () -> decisions()
                                .decideSpans("Keep reading", open.summary(), List.of(SpanDecision.reading(name, span))),
                        () -> say("The reading is kept, and goes into the report")));
    }

    public void dropReading(SpanDecision reading) {
        model.decide(open -> model.save(open, () -> decisions().dropReading(open.id(), reading), () -> {}));
    }

    private Optional<Span> within(Episode open, Span wanted) {
        Span inside = new Span(
                Math.max(0, wanted.startSeconds()), Math.min(open.summary().durationSeconds(), wanted.endSeconds()));
        if (inside.durationSeconds() < SHORTEST_SECONDS) {
            say("A span must last at least 0.2 s");
            return Optional.empty();
        }
        return Optional.of(inside);
    }

    private void decide(String title, Function<ReviewedSpan, List<SpanDecision>> decision) {
        save(title, open -> selected.get().map(decision).orElse(List.of()), null);
    }

    /** @param shown the stretch to select afterwards, or null to keep the selection */
    private void save(String title, Function<Episode, List<SpanDecision>> decision, @Nullable Span shown) {
        model.withTrace(open -> {
            List<SpanDecision> wanted = model.isBlind() ? List.of() : decision.apply(open);
            if (!wanted.isEmpty()) {
                Span span = shown != null ? shown : wanted.get(0).span();
                Span strip = model.selectedSpan(open);
                double moment = span.overlapSeconds(strip) > 0
                        ? Math.max(span.startSeconds(), strip.startSeconds()) + span.overlapSeconds(strip) / 2
                        : span.startSeconds() + SHORTEST_SECONDS / 2;
                model.save(
                        open, () -> decisions().decideSpans(title, open.summary(), wanted), () -> pick(open, moment));
            }
        });
    }

    private void pick(Episode open, double seconds) {
        picked = Math.max(0, Math.min(open.summary().durationSeconds() - 1e-3, seconds));
        model.selectTime(picked);
        follow();
    }

    /** Brings the selected span up to date with the episode and the selected strip. */
    public void follow() {
        Episode open = model.traced().get().orElse(null);
        if (open == null || model.isBlind()) {
            selected.set(Optional.empty());
            return;
        }
        Span strip = model.selectedSpan(open);
        Optional<ReviewedSpan> before =
                selected.get().filter(span -> open.id() == episodeId && holding.getAsBoolean() && Double.isNaN(picked));
        picked = before.map(span -> span.span().startSeconds()).orElse(picked);
        picked = open.id() == episodeId && (strip.contains(picked) || holding.getAsBoolean()) ? picked : Double.NaN;
        episodeId = open.id();
        selected.set(open.timeline().leading(Double.isNaN(picked) ? strip : new Span(picked, Math.nextUp(picked))));
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }

    private Decisions decisions() {
        return session.workspace().decisions();
    }
}
