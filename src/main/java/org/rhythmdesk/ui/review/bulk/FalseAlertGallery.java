package org.rhythmdesk.ui.review.bulk;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The alerts that look false, several to a screen. Each is shown whole, since all of it is what gets signed. */
public final class FalseAlertGallery extends BorderPane {
    private final Session session;
    private final LongConsumer onOpen;
    private final VBox shelf = Widgets.styled(new VBox(6), "padded");
    private final Label remaining = Widgets.text("", "muted", "fine");
    private final Button dismiss =
            Widgets.oncePerClick(Widgets.keyButton("", "Shift+Enter", this::dismissTicked, "accent"));
    private final Set<Long> kept = new HashSet<>();
    private final List<AlertCard> cards = new ArrayList<>();
    private final Reload<Batch> reload;
    private Supplier<WorklistFilter> filter = () -> WorklistFilter.TO_REVIEW;
    private int selected;
    private boolean saving;

    private record Batch(List<Episode> episodes, int waiting) {}

    public FalseAlertGallery(Session session, LongConsumer onOpen, Runnable onBack) {
        this.session = session;
        this.onOpen = onOpen;
        setId("gallery");
        setFocusTraversable(true);
        setTop(Widgets.styled(
                Widgets.row(
                        10,
                        new VBox(1, Widgets.text("Likely false alerts", "heading"), remaining),
                        Widgets.spacer(),
                        Widgets.keyButton("Back", "Esc", onBack, "small")),
                "top-bar"));
        shelf.setMinHeight(0);
        setCenter(shelf);
        dismiss.setId("dismiss");
        setBottom(Widgets.styled(
                Widgets.row(
                        8,
                        Widgets.text(
                                "Untick any that needs a closer look (Space); it stays in the worklist. Enter opens it.",
                                "muted",
                                "fine"),
                        Widgets.spacer(),
                        dismiss),
                "bottom-bar"));
        reload = new Reload<>(session.shell(), this::nextBatch, this::show);
        session.onRetraced(action -> {
            if (getScene() != null) {
                reload.run();
            }
        });
    }

    /** Opens the gallery, filtered by the worklist's trigger and search text. */
    public void open(WorklistFilter current, double heightPixels) {
        filter = () -> current;
        kept.clear();
        resize(getWidth(), heightPixels);
        reload.run();
    }

    public List<Command> commands() {
        return List.of(
                Command.of("Gallery", "Sign off the ticked alerts as false", this::dismissTicked, "Shift+Enter"),
                Command.of("Gallery", "Tick or untick", this::toggleSelected, "Space"),
                Command.of("Gallery", "Open the selected alert", this::openSelected, "Enter"),
                Command.of("Gallery", "Next alert", () -> moveSelection(1), "Down")
                        .repeating(),
                Command.of("Gallery", "Previous alert", () -> moveSelection(-1), "Up")
                        .repeating());
    }

    private void moveSelection(int step) {
        selected = Math.max(0, Math.min(cards.size() - 1, selected + step));
        for (int i = 0; i < cards.size(); i++) {
            cards.get(i).setSelected(i == selected);
        }
    }

    private void toggleSelected() {
        if (!cards.isEmpty()) {
            cards.get(selected).tick.fire();
        }
    }

    private void openSelected() {
        if (!cards.isEmpty()) {
            onOpen.accept(cards.get(selected).episode.id());
        }
    }

    private void dismissTicked() {
        if (saving || cards.isEmpty()) {
            return;
        }
        saving = true;
        List<Decisions.Closing> closings = cards.stream()
                .filter(card -> card.tick.isSelected())
                .map(card -> new Decisions.Closing(
                        card.episode.summary(),
                        card.episode.unconfirmed(0, card.episode.summary().subEpisodes()),
                        Verdict.FALSE))
                .toList();
        cards.stream().filter(card -> !card.tick.isSelected()).forEach(card -> kept.add(card.episode.id()));
        session.act(
                () -> session.workspace().decisions().signOff(closings),
                action -> {
                    session.shell().notices().say(Words.count(closings.size(), "alert") + " signed off as false");
                    reload.run();
                },
                reload);
    }

    private Tasks.Work<Batch> nextBatch() {
        WorklistFilter wanted = filter.get().withStatus(WorklistFilter.Status.LIKELY_FALSE);
        int room = AlertCard.roomIn(getHeight());
        Set<Long> skipped = new HashSet<>(kept);
        skipped.addAll(session.others().get().keySet());
        return () -> {
            // An episode that someone has flagged or given another verdict is theirs to finish.
            List<EpisodeSummary> waiting = session.workspace().worklist().query(wanted).episodes().stream()
                    .filter(episode -> !skipped.contains(episode.id())
                            && episode.durationSeconds() <= AlertCard.LONGEST_SECONDS
                            && !episode.flagged()
                            && (episode.verdict() == null || episode.verdict() == Verdict.FALSE))
                    .toList();
            List<Episode> episodes = new ArrayList<>();
            for (EpisodeSummary summary : waiting.subList(0, Math.min(room, waiting.size()))) {
                episodes.add(session.workspace().episodes().load(summary.id()));
            }
            return new Batch(episodes, waiting.size());
        };
    }

    private void show(Batch batch) {
        saving = false;
        cards.clear();
        batch.episodes.forEach(episode -> cards.add(card(episode)));
        shelf.getChildren().setAll(cards);
        if (cards.isEmpty()) {
            shelf.getChildren()
                    .add(Widgets.growing(Widgets.emptyState(
                            Feather.CHECK_CIRCLE,
                            "No likely false alerts left",
                            kept.isEmpty()
                                    ? "Press Esc to go back to the worklist."
                                    : "The " + Words.count(kept.size(), "alert")
                                            + " that you unticked wait in the worklist.")));
        }
        remaining.setText(Words.format("%,d to go", batch.waiting));
        selected = 0;
        moveSelection(0);
        countTicks();
        requestFocus();
    }

    private void countTicks() {
        long ticked = cards.stream().filter(card -> card.tick.isSelected()).count();
        dismiss.setText(ticked == 0 ? "Next" : "Sign off " + ticked + " as false, next");
        dismiss.setDisable(cards.isEmpty());
    }

    private AlertCard card(Episode episode) {
        AlertCard card = new AlertCard(
                episode,
                episode.summary().who() + "  ·  " + episode.summary().triggerTitle(),
                Optional.ofNullable(episode.proposedCause()).map(Cause::title).orElse("No cause"));
        card.tick.selectedProperty().subscribe((before, ticked) -> countTicks());
        card.setOnMouseClicked(event -> {
            moveSelection(cards.indexOf(card) - selected);
            if (event.getClickCount() == 2) {
                openSelected();
            }
        });
        return card;
    }
}
