package org.rhythmdesk.ui.review.bulk;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** A patient's day, several whole episodes to a screen. The last screen signs them all off, each with its own verdict. */
public final class PatientDayPane extends BorderPane {
    /** A key that comes this soon after the screen has changed by itself was meant for what was there before. */
    private static final Duration REACTION = Duration.ofSeconds(1);

    private final Session session;
    private final Turns turns;
    private final LongConsumer onOpen;
    private final Consumer<List<Long>> onSigned;
    private final Label title = Widgets.text("", "heading");
    private final Label progress = Widgets.text("", "muted", "fine");
    private final VBox shelf = Widgets.styled(new VBox(6), "padded");
    private final Button finish = Widgets.oncePerClick(Widgets.keyButton("", "Shift+Enter", this::finish, "accent"));
    private final List<AlertCard> cards = new ArrayList<>();
    private final Reload<Screen> reload;
    private PatientDay day = new PatientDay();
    private @Nullable EpisodeSummary anchor;
    private int first;
    private int selected;
    private Instant changedUnasked = Instant.MIN;

    /** While true, what is on screen is about to be replaced, and no key may decide anything. */
    private boolean waiting;

    private record Screen(List<EpisodeSummary> members, int first, List<Episode> shown) {}

    public PatientDayPane(
            Session session, Turns turns, LongConsumer onOpen, Consumer<List<Long>> onSigned, Runnable onBack) {
        this.session = session;
        this.turns = turns;
        this.onOpen = onOpen;
        this.onSigned = onSigned;
        setId("patient-day");
        setFocusTraversable(true);
        setTop(Widgets.styled(
                Widgets.row(
                        10,
                        new VBox(1, title, progress),
                        Widgets.spacer(),
                        Widgets.iconButton(Feather.CHEVRON_LEFT, "Previous screen (Left)", () -> turnPage(-1)),
                        Widgets.iconButton(Feather.CHEVRON_RIGHT, "Next screen (Right)", () -> turnPage(1)),
                        Widgets.keyButton("Back", "Esc", onBack, "small")),
                "top-bar"));
        shelf.setMinHeight(0);
        setCenter(shelf);
        finish.setId("finish-day");
        setBottom(Widgets.styled(
                Widgets.row(
                        8,
                        Widgets.text(
                                "1, 2, 3 change the verdict. Space unticks an episode, which stays open. Enter opens it.",
                                "muted",
                                "fine"),
                        Widgets.spacer(),
                        finish),
                "bottom-bar"));
        reload = new Reload<>(session.shell(), this::nextScreen, this::show);
        session.revision().subscribe((before, after) -> {
            if (getScene() != null) {
                reload.run();
            }
        });
    }

    /** Opens the day of an episode. Coming back to the same day keeps what was seen and unticked. */
    public void open(EpisodeSummary episode, double heightPixels) {
        if (day.members().stream().noneMatch(member -> member.id() == episode.id())) {
            day = new PatientDay();
            anchor = episode;
            first = 0;
            selected = 0;
            cards.clear();
            shelf.getChildren().clear();
        }
        title.setText(episode.who() + "  ·  " + Words.day(episode.time().toLocalDate()));
        resize(getWidth(), heightPixels);
        goTo(first);
    }

    public List<Command> commands() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Day", "Next screen, then sign off the ticked episodes", this::finish, "Shift+Enter"),
                Command.of("Day", "Tick or untick", () -> withSelected(card -> card.tick.fire()), "Space"),
                Command.of(
                        "Day",
                        "Open the selected episode",
                        () -> withSelected(card -> onOpen.accept(card.episode.id())),
                        "Enter"),
                Command.of("Day", "Next episode", () -> select(selected + 1), "Down")
                        .repeating(),
                Command.of("Day", "Previous episode", () -> select(selected - 1), "Up")
                        .repeating(),
                Command.of("Day", "Next screen", () -> turnPage(1), "Right"),
                Command.of("Day", "Previous screen", () -> turnPage(-1), "Left")));
        for (Verdict verdict : Verdict.values()) {
            int digit = verdict.ordinal() + 1;
            commands.add(Command.of(
                    "Day",
                    "Verdict: " + verdict.title(),
                    () -> withSelected(card -> setVerdict(card.episode, verdict)),
                    Integer.toString(digit),
                    "Numpad " + digit));
        }
        return commands;
    }

    private void withSelected(Consumer<AlertCard> action) {
        if (!waiting && !cards.isEmpty()) {
            action.accept(cards.get(selected));
        }
    }

    private void select(int place) {
        selected = Math.max(0, Math.min(cards.size() - 1, place));
        for (int i = 0; i < cards.size(); i++) {
            cards.get(i).setSelected(i == selected);
        }
    }

    private void turnPage(int pages) {
        int target = Math.max(0, first + pages * AlertCard.roomIn(getHeight()));
        if (!waiting && target < day.members().size() && target != first) {
            selected = 0;
            goTo(target);
        }
    }

    private void goTo(int place) {
        first = place;
        waiting = true;
        reload.run();
    }

    private void setVerdict(Episode episode, Verdict verdict) {
        waiting = true;
        session.act(
                () -> session.workspace().decisions().setVerdict(episode.summary(), verdict),
                action -> goTo(first),
                () -> goTo(first));
    }

    private void finish() {
        if (waiting || turns.isBusy()) {
            return;
        }
        if (Instant.now().isBefore(changedUnasked.plus(REACTION))) {
            session.shell().notices().say("These episodes have just changed. Look at them again");
            return;
        }
        if (day.firstUnseen().isPresent()) {
            selected = 0;
            goTo(day.firstUnseen().getAsInt());
            return;
        }
        List<Decisions.Closing> closings = day.closings();
        if (closings.isEmpty()) {
            return;
        }
        waiting = true;
        session.act(
                () -> session.workspace().decisions().signOff(closings),
                action -> {
                    session.shell().notices().say(Words.count(closings.size(), "episode") + " signed off");
                    day = new PatientDay();
                    onSigned.accept(action.episodeIds());
                },
                () -> goTo(first));
    }

    private Tasks.Work<Screen> nextScreen() {
        EpisodeSummary around = Objects.requireNonNull(anchor);
        int room = AlertCard.roomIn(getHeight());
        int wanted = first;
        return () -> {
            List<EpisodeSummary> members = session.workspace().worklist().dayOf(around);
            int from = wanted < members.size() ? wanted : 0;
            List<Episode> shown = new ArrayList<>();
            for (EpisodeSummary member : members.subList(from, Math.min(members.size(), from + room))) {
                shown.add(session.workspace().episodes().load(member.id()));
            }
            return new Screen(members, from, shown);
        };
    }

    private void show(Screen screen) {
        if (reload.isOvertaken() || getScene() == null) {
            return;
        }
        boolean asked = waiting;
        waiting = false;
        first = screen.first;
        day.update(screen.members);
        if (!screen.shown.stream()
                .map(Episode::summary)
                .toList()
                .equals(cards.stream().map(card -> card.episode.summary()).toList())) {
            changedUnasked = asked ? Instant.MIN : Instant.now();
            cards.clear();
            screen.shown.forEach(episode -> cards.add(card(episode)));
            shelf.getChildren().setAll(cards);
        }
        cards.forEach(card -> day.markSeen(card.episode));
        if (cards.isEmpty()) {
            shelf.getChildren()
                    .setAll(Widgets.growing(Widgets.emptyState(
                            Feather.CHECK_CIRCLE, "This day is signed off", "Press Esc to go back to the worklist.")));
        }
        progress.setText(
                cards.isEmpty()
                        ? ""
                        : Words.format(
                                "%d to %d of %s within 24 hours, the gravest first · %d seen",
                                first + 1,
                                first + cards.size(),
                                Words.count(day.members().size(), "open episode"),
                                day.seenCount()));
        select(selected);
        nameFinish();
    }

    private AlertCard card(Episode episode) {
        EpisodeSummary summary = episode.summary();
        Optional<String> obstacle = PatientDay.obstacle(episode);
        AlertCard card = new AlertCard(
                episode,
                (summary.recordedAt() == null ? "" : Words.time(summary.recordedAt()) + "  ·  ")
                        + summary.triggerTitle(),
                obstacle.orElseGet(() -> outcome(episode)));
        card.tick.setSelected(day.isTicked(episode));
        card.tick.setDisable(obstacle.isPresent());
        card.tick.selectedProperty().subscribe((before, ticked) -> {
            day.tick(episode, ticked);
            nameFinish();
        });
        card.setOnMouseClicked(event -> {
            select(cards.indexOf(card));
            if (event.getClickCount() == 2) {
                onOpen.accept(episode.id());
            }
        });
        return card;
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

    /** The button says exactly what pressing it will record. */
    private void nameFinish() {
        List<Decisions.Closing> closings = day.closings();
        String verdicts = Stream.of(Verdict.values())
                .map(verdict -> closings.stream()
                                .filter(closing -> closing.verdict() == verdict)
                                .count() + " " + verdict.title().toLowerCase(Locale.ROOT))
                .filter(count -> !count.startsWith("0 "))
                .collect(Collectors.joining(", "));
        boolean unseen = day.firstUnseen().isPresent();
        finish.setText(
                unseen
                        ? "Next, " + (day.members().size() - day.seenCount()) + " still to see"
                        : "Sign off " + closings.size()
                                + (verdicts.isEmpty()
                                        ? ""
                                        : verdicts.startsWith(closings.size() + " ")
                                                ? verdicts.replaceFirst("\\d+", " as")
                                                : ": " + verdicts));
        finish.setDisable(!unseen && closings.isEmpty());
    }
}
