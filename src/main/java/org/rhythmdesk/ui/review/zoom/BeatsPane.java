package org.rhythmdesk.ui.review.zoom;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import javafx.css.PseudoClass;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.BeatGroup;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.chart.EcgPaper;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.review.paper.Overlays;
import org.rhythmdesk.ui.review.paper.RhythmLane;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The open recording's beats, grouped by shape and overlaid. One key retypes a group, or the beat that is shown below. */
public final class BeatsPane extends BorderPane {
    private static final double CONTEXT_SECONDS = 8;
    private static final int FEW_GROUPS = 4;
    private static final double ZOOM_OF_FEW = 2;

    private final ReviewModel model;
    private final Deciding deciding;
    private final DoubleConsumer onOpen;
    private final Label summary = Widgets.text("", "muted", "fine");
    private final Label place = Widgets.text("", "muted", "fine");
    private final FlowPane shelf = Widgets.styled(new FlowPane(8, 8), "padded");
    private final ScrollPane scrolling = Widgets.styled(new ScrollPane(shelf), "plain");
    private final StackPane context = new StackPane();
    private final Reload<Grouped> reload;
    private @Nullable Grouped shown;
    private int group;
    private int beat;

    private record Grouped(Episode episode, List<BeatGroup> groups) {}

    /** @param onOpen opens the enlarged strip at a time */
    public BeatsPane(ReviewModel model, Deciding deciding, Session session, DoubleConsumer onOpen, Runnable onBack) {
        this.model = model;
        this.deciding = deciding;
        this.onOpen = onOpen;
        setId("beats");
        setFocusTraversable(true);
        setTop(Widgets.styled(
                Widgets.row(
                        10,
                        new VBox(1, Widgets.text("Beats by shape", "heading"), summary),
                        Widgets.spacer(),
                        Widgets.keyButton("Back", "Esc", onBack, "small")),
                "top-bar"));
        scrolling.setFitToWidth(true);
        scrolling.setFocusTraversable(false);
        setCenter(scrolling);
        context.setPrefHeight(150);
        HBox types = Widgets.row(6, Widgets.text("Type the group as", "muted", "fine"));
        for (BeatType type : BeatType.values()) {
            types.getChildren()
                    .add(Widgets.keyButton(
                            type.title(), String.valueOf(type.letter()), () -> retypeGroup(type), "small"));
        }
        types.getChildren().addAll(Widgets.spacer(), Widgets.text("With Shift, only the beat shown", "muted", "fine"));
        setBottom(Widgets.styled(new VBox(6, place, context, types), "bottom-bar"));
        reload = new Reload<>(session.shell(), this::grouping, this::show);
        model.traced().map(open -> open.map(Episode::analysisRevision)).subscribe((before, after) -> {
            if (getScene() != null) {
                reload.run();
            }
        });
    }

    public void open() {
        shown = null;
        shelf.getChildren().clear();
        context.getChildren().clear();
        summary.setText("Grouping the beats…");
        reload.run();
    }

    public List<Command> commands() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Beats", "Next group", () -> select(group + 1, 0), "Right")
                        .repeating(),
                Command.of("Beats", "Previous group", () -> select(group - 1, 0), "Left")
                        .repeating(),
                Command.of("Beats", "Next beat of the group", () -> select(group, beat + 1), "Down")
                        .repeating(),
                Command.of("Beats", "Previous beat of the group", () -> select(group, beat - 1), "Up")
                        .repeating(),
                Command.of(
                        "Beats",
                        "Open the beat's strip",
                        () -> selected()
                                .ifPresent(own -> onOpen.accept(own.beats().seconds()[beat])),
                        "Enter")));
        for (BeatType type : BeatType.values()) {
            commands.add(Command.of(
                    "Beats",
                    "Type the group: " + type.title(),
                    () -> retypeGroup(type),
                    String.valueOf(type.letter())));
        }
        for (BeatType type : BeatType.values()) {
            commands.add(Command.of(
                    "Beats",
                    "Type the beat: " + type.title(),
                    () -> selected()
                            .ifPresent(own -> deciding.retype(own.beats().keeping(index -> index == beat), type)),
                    "Shift+" + type.letter()));
        }
        return commands;
    }

    private void retypeGroup(BeatType type) {
        selected().ifPresent(own -> deciding.retype(own.beats(), type));
    }

    /** Returns nothing while the groups on screen are out of date, so that no key acts on beats that are not seen. */
    private Optional<BeatGroup> selected() {
        Grouped now = shown;
        return now == null || now.groups.isEmpty()
                ? Optional.empty()
                : model.traced()
                        .get()
                        .filter(open -> open.analysisRevision() == now.episode.analysisRevision())
                        .map(open -> now.groups.get(group));
    }

    private Tasks.Work<Grouped> grouping() {
        Optional<Episode> open = model.traced().get();
        return () -> {
            Episode episode = open.orElseThrow(() -> new UserException("No episode is open."));
            return new Grouped(
                    episode,
                    BeatGroup.of(episode.recording().lead(), episode.analysis().beats()));
        };
    }

    private void show(Grouped grouped) {
        double followed = shown == null || shown.groups.isEmpty()
                ? Double.NaN
                : shown.groups.get(group).beats().seconds()[beat];
        shown = grouped;
        Lead lead = grouped.episode.recording().lead();
        summary.setText(grouped.episode.summary().who() + "  ·  "
                + grouped.episode.analysis().describeBeats());
        double reach = 1.25
                * grouped.groups.stream()
                        .filter(one -> one.alike() || grouped.groups.size() < 4)
                        .mapToDouble(one -> BeatOverlay.reachOf(lead, one))
                        .filter(height -> height > 0)
                        .max()
                        .orElse(1);
        shelf.getChildren()
                .setAll(IntStream.range(0, grouped.groups.size())
                        .mapToObj(i -> card(lead, grouped.groups.get(i), reach, i))
                        .toList());
        if (grouped.groups.isEmpty()) {
            shelf.getChildren()
                    .add(Widgets.text(
                            "No beat was found. Add beats in the enlarged strip, if there are any.", "muted"));
        }
        int index = IntStream.range(0, grouped.groups.size())
                .filter(i -> grouped.groups.get(i).beats().nearest(followed, 0.05) >= 0)
                .findFirst()
                .orElse(0);
        select(
                index,
                grouped.groups.isEmpty() ? 0 : grouped.groups.get(index).beats().nearest(followed, 0.05));
        requestFocus();
    }

    private Node card(Lead lead, BeatGroup one, double reach, int index) {
        VBox card = Widgets.styled(
                new VBox(
                        Widgets.row(
                                6,
                                Widgets.key(String.valueOf(one.type().letter())),
                                Widgets.text(one.type().title(), "strong")),
                        new BeatOverlay(
                                lead, one, reach, shown != null && shown.groups.size() <= FEW_GROUPS ? ZOOM_OF_FEW : 1),
                        Widgets.text(
                                Words.count(one.beats().count(), "beat")
                                        + (one.alike() || one.beats().count() == 1 ? "" : " of unlike shapes"),
                                "muted",
                                "fine")),
                "card-strip");
        card.setOnMouseClicked(event -> {
            select(index, 0);
            requestFocus();
        });
        return card;
    }

    private void select(int wantedGroup, int wantedBeat) {
        Grouped now = shown;
        if (now == null || now.groups.isEmpty()) {
            return;
        }
        group = Math.max(0, Math.min(now.groups.size() - 1, wantedGroup));
        Beats beats = now.groups.get(group).beats();
        beat = Math.max(0, Math.min(beats.count() - 1, wantedBeat));
        for (int i = 0; i < now.groups.size(); i++) {
            shelf.getChildren().get(i).pseudoClassStateChanged(PseudoClass.getPseudoClass("selected"), i == group);
        }
        Bounds card = shelf.getChildren().get(group).getBoundsInParent();
        scrolling.setVvalue(card.getMinY() / Math.max(1, shelf.getHeight() - card.getHeight()));
        double seconds = beats.seconds()[beat];
        double start = Math.max(
                0, Math.min(now.episode.summary().durationSeconds() - CONTEXT_SECONDS, seconds - CONTEXT_SECONDS / 2));
        Span span = new Span(start, Math.min(now.episode.summary().durationSeconds(), start + CONTEXT_SECONDS));
        place.setText(Words.format(
                "Beat %,d of %,d, at %s · Up and Down step through them · Enter opens it",
                beat + 1, beats.count(), Words.offset(seconds)));
        Lead lead = now.episode.recording().lead();
        List<Layer> layers = new ArrayList<>(List.of(Layers.span(seconds - 0.15, seconds + 0.15, Ink.ACCENT, 0.22)));
        layers.addAll(Overlays.marks(now.episode, span, false, true));
        layers.add(RhythmLane.of(now.episode, span, Optional.empty(), Optional.empty()));
        EcgPaper paper = new EcgPaper();
        paper.setAccessibleText(place.getText());
        paper.show(EcgPaper.Sheet.of(Trace.of(lead, Ink.TRACE), lead.calibrated(), span, layers));
        context.getChildren().setAll(paper);
    }
}
