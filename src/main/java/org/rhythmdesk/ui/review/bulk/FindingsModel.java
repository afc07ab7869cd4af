package org.rhythmdesk.ui.review.bulk;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Words;

/** The undecided spans of one kind in a long recording, to accept or reject a screen at a time. */
public final class FindingsModel extends ShelfModel {
    private static final double SHOWN_SECONDS = 20;

    private final ReviewModel model;
    private final Set<Span> passed = new HashSet<>();
    private Set<Rhythm> rhythms = Set.of();
    private RhythmEvent.@Nullable Type rate;
    private long episodeId;
    private List<ReviewedSpan> shown = List.of();

    public FindingsModel(Session session, ReviewModel model, Consumer<Card> onOpen) {
        super(session, onOpen);
        this.model = model;
        model.traced().subscribe((before, after) -> {
            if (isOpen()) {
                fill();
            }
        });
    }

    /** Opens the spans of the open episode that make up one kind of finding, the longest first. */
    public void open(Episode episode, ReviewedFinding finding) {
        episodeId = episode.id();
        rate = Stream.of(RhythmEvent.Type.TACHYCARDIA, RhythmEvent.Type.BRADYCARDIA, RhythmEvent.Type.RATE_DROP)
                .filter(type -> type.id().equals(finding.id()))
                .findAny()
                .orElse(null);
        Set<String> ids = Stream.of(Finding.Kind.values())
                .filter(kind -> kind.id().equals(finding.id()))
                .map(kind -> kind.rhythm().id())
                .collect(Collectors.toSet());
        rhythms = Stream.of(Rhythm.values())
                .filter(rhythm -> rhythm.id().equals(finding.id())
                        || ids.contains(rhythm.id())
                        || (rhythm.isBlock() && finding.id().equals(Finding.Kind.AV_BLOCK.id())))
                .collect(Collectors.toSet());
        passed.clear();
        title.set(episode.summary().who() + "  ·  "
                + (rhythms.size() == 1 ? rhythms.iterator().next().title() : finding.title()));
        await();
        fill();
    }

    @Override
    public List<Command> commands() {
        List<Command> commands = commands("Findings", "Accept the ticked ones, next");
        commands.add(Command.of("Findings", "Reject the ticked ones, next", this::reject, "Shift+Y", "Delete"));
        return commands;
    }

    public void reject() {
        whenSeen(() -> decide("Reject rhythms", SpanDecision.Kind.REJECTED));
    }

    @Override
    String advice() {
        return "Space unticks one, which stays undecided. Enter opens it.";
    }

    @Override
    void decide() {
        decide("Accept rhythms", SpanDecision.Kind.ACCEPTED);
    }

    @Override
    void ticked(Card card) {
        nameFinish();
    }

    private void decide(String action, SpanDecision.Kind kind) {
        List<Card> onScreen = cards.get();
        List<SpanDecision> decisions = IntStream.range(0, shown.size())
                .filter(i -> onScreen.get(i).ticked())
                .mapToObj(i -> SpanDecision.of(
                        kind, shown.get(i).rhythm(), shown.get(i).span()))
                .toList();
        IntStream.range(0, shown.size())
                .filter(i -> !onScreen.get(i).ticked())
                .forEach(i -> passed.add(shown.get(i).span()));
        await();
        if (decisions.isEmpty()) {
            fill();
        } else {
            // The saved decisions change the episode, which brings the next cards.
            session.act(
                    () -> session.workspace()
                            .decisions()
                            .decideSpans(action, onScreen.get(0).episode().summary(), decisions),
                    saved -> {},
                    this::fill);
        }
    }

    private void fill() {
        Episode episode =
                model.traced().get().filter(open -> open.id() == episodeId).orElse(null);
        List<ReviewedSpan> left = episode == null
                ? List.of()
                : episode.timeline().spans().stream()
                        .filter(span -> (rate == null ? rhythms.contains(span.rhythm()) : span.rate() == rate)
                                && !span.isDecided()
                                && !passed.contains(span.span()))
                        .sorted(Comparator.comparingDouble(span -> -span.span().durationSeconds()))
                        .toList();
        shown = left.subList(0, Math.min(room, left.size()));
        whenEmpty.set(
                passed.isEmpty()
                        ? "None is left to decide"
                        : "None left, but for the " + passed.size() + " that you unticked");
        selected.set(0);
        show(shown.stream().map(span -> card(requireNonNull(episode), span)).toList());
        progress.set(Words.format("%,d to decide, the longest first", left.size()));
        nameFinish();
    }

    /** A short span stands in the middle of its card, and of a long one the card shows the onset. */
    private static Card card(Episode episode, ReviewedSpan span) {
        double seconds = span.span().durationSeconds();
        double duration = episode.summary().durationSeconds();
        double start = Math.max(
                0,
                Math.min(
                        duration - SHOWN_SECONDS,
                        span.span().startSeconds() - Math.max(3, (SHOWN_SECONDS - seconds) / 2)));
        Span stretch = new Span(start, Math.min(duration, start + SHOWN_SECONDS));
        return new Card(
                episode,
                stretch,
                span.describe(),
                span.span().endSeconds() > stretch.endSeconds() ? "Only its onset is shown" : "",
                "At " + Words.offset(span.span().startSeconds()),
                null,
                !episode.summary().isSignedOff(),
                !episode.summary().isSignedOff());
    }

    private void nameFinish() {
        long ticked = cards.get().stream().filter(Card::ticked).count();
        finishTitle.set(cards.get().isEmpty() ? "" : ticked == 0 ? "Next" : "Accept " + ticked + ", next");
    }
}
