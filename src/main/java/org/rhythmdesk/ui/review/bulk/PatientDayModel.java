package org.rhythmdesk.ui.review.bulk;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.review.BulkSigning;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Action;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.Words;

/** A patient's day, several whole episodes to a screen. The last screen signs them all off, each with its own verdict. */
public final class PatientDayModel extends ShelfModel {
    private final Turns turns;
    private final Consumer<List<Long>> onSigned;
    private final Reload<Screen> reload;
    private PatientDay day = new PatientDay();
    private @Nullable EpisodeSummary anchor;
    private int first;

    private record Screen(List<EpisodeSummary> members, int first, List<Episode> shown) {}

    public PatientDayModel(Session session, Turns turns, Consumer<Card> onOpen, Consumer<List<Long>> onSigned) {
        super(session, onOpen);
        this.turns = turns;
        this.onSigned = onSigned;
        whenEmpty.set("This day is signed off");
        reload = new Reload<>(session.shell(), this::nextScreen, this::loaded).onlyIf(this::isOpen);
        session.revision().subscribe((before, after) -> reload.run());
    }

    /** Opens the day of an episode. Coming back to the same day keeps what was seen and unticked. */
    public void open(EpisodeSummary episode) {
        if (day.members().stream().noneMatch(member -> member.id() == episode.id())) {
            day = new PatientDay();
            anchor = episode;
            first = 0;
            selected.set(0);
            cards.set(List.of());
        }
        title.set(episode.who() + "  ·  " + Words.day(episode.time().toLocalDate()));
        goTo(first);
    }

    @Override
    public List<Command> commands() {
        List<Command> commands = commands("Day", "Next screen, then sign off the ticked episodes");
        commands.add(Command.of("Day", "Next screen", () -> turnPage(1), "Right"));
        commands.add(Command.of("Day", "Previous screen", () -> turnPage(-1), "Left"));
        for (Verdict verdict : Verdict.values()) {
            int digit = verdict.ordinal() + 1;
            commands.add(Command.of(
                    "Day",
                    "Verdict: " + verdict.title(),
                    () -> setVerdict(verdict),
                    Integer.toString(digit),
                    "Numpad " + digit));
        }
        return commands;
    }

    public void turnPage(int pages) {
        int target = Math.max(0, first + pages * room);
        if (!isWaiting() && target < day.members().size() && target != first) {
            selected.set(0);
            goTo(target);
        }
    }

    @Override
    String advice() {
        return "1, 2, 3 change the verdict. Space unticks an episode, which stays open. Enter opens it.";
    }

    @Override
    void decide() {
        List<Decisions.Closing> closings = day.closings();
        if (day.firstUnseen().isPresent()) {
            selected.set(0);
            goTo(day.firstUnseen().getAsInt());
        } else if (!closings.isEmpty() && !turns.isBusy()) {
            save(() -> session.workspace().decisions().signOff(closings), action -> {
                session.shell().notices().say(Words.count(closings.size(), "episode") + " signed off");
                day = new PatientDay();
                onSigned.accept(action.episodeIds());
            });
        }
    }

    @Override
    void ticked(Card card) {
        day.tick(card.episode(), card.ticked());
        nameFinish();
    }

    void setVerdict(Verdict verdict) {
        withSelected(card -> {
            if (card.episode().summary().trigger() != null) {
                save(
                        () -> session.workspace()
                                .decisions()
                                .setVerdict(card.episode().summary(), verdict),
                        action -> goTo(first));
            }
        });
    }

    private void save(Tasks.Work<Action> decision, Consumer<Action> onSaved) {
        await();
        close();
        session.act(decision, onSaved, () -> goTo(first));
    }

    private void goTo(int place) {
        first = place;
        await();
        reload.run();
    }

    private Tasks.Work<Screen> nextScreen() {
        EpisodeSummary around = Objects.requireNonNull(anchor);
        int most = room;
        int wanted = first;
        return () -> {
            List<EpisodeSummary> members = session.workspace().worklist().dayOf(around);
            int from = wanted < members.size() ? wanted : 0;
            List<Episode> shown = new ArrayList<>();
            for (EpisodeSummary member : members.subList(from, Math.min(members.size(), from + most))) {
                shown.add(session.workspace().episodes().load(member.id()));
            }
            return new Screen(members, from, shown);
        };
    }

    private void loaded(Screen screen) {
        if (reload.isOvertaken() || !isOpen()) {
            return;
        }
        first = screen.first;
        day.update(screen.members);
        screen.shown.forEach(day::markSeen);
        show(screen.shown.stream().map(this::card).toList());
        progress.set(
                screen.shown.isEmpty()
                        ? ""
                        : Words.format(
                                "%d to %d of %s within 24 hours, the gravest first · %d seen",
                                first + 1,
                                first + screen.shown.size(),
                                Words.count(day.members().size(), "open episode"),
                                day.seenCount()));
        nameFinish();
    }

    private Card card(Episode episode) {
        EpisodeSummary summary = episode.summary();
        Optional<String> obstacle =
                BulkSigning.obstacles(episode).stream().findFirst().map(Obstacle::title);
        return Card.of(
                episode,
                (summary.recordedAt() == null ? "" : Words.time(summary.recordedAt()) + "  ·  ")
                        + summary.triggerTitle(),
                obstacle.orElseGet(() -> outcome(episode)),
                episode.proposedVerdict(),
                obstacle.isEmpty(),
                day.isTicked(episode));
    }

    private static String outcome(Episode episode) {
        Verdict verdict = episode.proposedVerdict();
        Cause cause = verdict == Verdict.FALSE ? episode.proposedCause() : null;
        return (verdict == null
                        ? "No verdict"
                        : verdict.title() + (episode.summary().verdict() == null ? "?" : ""))
                + (cause == null ? "" : " " + cause.title())
                + (episode.summary().flagged() ? " · flagged" : "");
    }

    private void nameFinish() {
        List<Decisions.Closing> closings = day.closings();
        String verdicts = Stream.of(Verdict.values())
                .map(verdict -> closings.stream()
                                .filter(closing -> closing.verdict() == verdict)
                                .count() + " " + verdict.title().toLowerCase(Locale.ROOT))
                .filter(count -> !count.startsWith("0 "))
                .collect(Collectors.joining(", "));
        boolean unseen = day.firstUnseen().isPresent();
        finishTitle.set(
                unseen
                        ? "Next, " + (day.members().size() - day.seenCount()) + " still to see"
                        : closings.isEmpty()
                                ? ""
                                : "Sign off " + closings.size()
                                        + (verdicts.isEmpty()
                                                ? ""
                                                : verdicts.startsWith(closings.size() + " ")
                                                        ? verdicts.replaceFirst("\\d+", " as")
                                                        : ": " + verdicts));
    }
}
