package org.rhythmdesk.ui.review.patient;

import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.PatientHistory;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.review.paper.PaperRows;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** One patient over time: their episodes and verdicts, trends, false alerts, and an earlier strip beside today's. */
public final class PatientPane extends BorderPane {
    private static final double HOUR_SECONDS = 3600;

    private final Label title = Widgets.text("", "heading");
    private final Label facts = Widgets.text("", "muted", "fine");
    private final HBox tallies = new HBox(10);
    private final Panel afTrend = new Panel(70);
    private final Panel pauseTrend = new Panel(70);
    private final TableView<PatientHistory.Visit> timeline;
    private final VBox current = half();
    private final VBox earlier = half();
    private final LongConsumer onOpen;
    private long shownId;

    public PatientPane(
            Session session, PatientActions actions, LongConsumer onOpen, Runnable onDelete, Runnable onBack) {

        this.onOpen = onOpen;
        setId("patient");
        timeline = Widgets.table(
                "The patient's episodes",
                "No episodes",
                List.of(
                        Widgets.column(
                                "When",
                                125,
                                visit -> Words.time(visit.episode().time())
                                        + (visit.episode().recordedAt() == null ? " *" : "")),
                        Widgets.column(
                                "Episode",
                                80,
                                visit -> visit.episode().id() == shownId
                                        ? "This one"
                                        : visit.episode().name()),
                        Widgets.column(
                                "Trigger",
                                90,
                                visit -> visit.episode().trigger() == null
                                        ? ""
                                        : visit.episode().trigger().title()),
                        Widgets.column("Finding", 190, visit -> visit.episode().headline()),
                        Widgets.column("Verdict", 95, visit -> verdict(visit.episode()))));
        timeline.getSelectionModel().selectedItemProperty().subscribe((before, visit) -> {
            if (visit != null) {
                session.tasks()
                        .fetch(
                                () -> session.workspace()
                                        .episodes()
                                        .load(visit.episode().id()),
                                other -> {
                                    if (visit.equals(
                                            timeline.getSelectionModel().getSelectedItem())) {
                                        showStrip(earlier, "Selected", other, other.tellingOrdinal());
                                    }
                                });
            }
        });

        timeline.setOnMouseClicked(event -> {
            if (event.getClickCount() == 2) {
                openSelected();
            }
        });
        setTop(Widgets.styled(
                Widgets.row(
                        8,
                        new VBox(1, title, facts),
                        Widgets.spacer(),
                        Widgets.keyButton("Open selected", "Enter", this::openSelected, "small"),
                        Widgets.button("Indication…", actions::editIndication, "small"),
                        Widgets.button("Period report…", actions::periodReport, "small"),
                        Widgets.button("Delete patient…", onDelete, "small", "danger", "button-outlined"),
                        Widgets.keyButton("Back", "Esc", onBack, "small")),
                "top-bar"));
        VBox list = half(Widgets.text("Episodes and verdicts", "section"), Widgets.growing(timeline));
        VBox trends = half(Widgets.text("Trends", "section"), afTrend, pauseTrend);
        timeline.setPrefHeight(150);
        list.setPrefWidth(340);
        HBox comparison = new HBox(14, current, earlier);
        comparison.prefHeightProperty().bind(heightProperty().multiply(0.26));
        comparison.minHeightProperty().bind(comparison.prefHeightProperty());
        setCenter(Widgets.styled(
                new VBox(12, tallies, Widgets.growing(new HBox(14, list, trends)), comparison), "padded"));
    }

    @Override
    public void requestFocus() {
        timeline.requestFocus();
    }

    public void openSelected() {
        Optional.ofNullable(timeline.getSelectionModel().getSelectedItem())
                .ifPresent(visit -> onOpen.accept(visit.episode().id()));
    }

    public void show(Episode episode, int ordinal, PatientHistory history) {
        List<PatientHistory.Visit> visits = history.visits();
        shownId = episode.id();
        title.setText(episode.summary().who());
        facts.setText((episode.summary().patientName() == null
                        ? ""
                        : episode.summary().patientId() + "  ·  ")
                + Words.count(visits.size(), "episode")
                + (visits.stream().anyMatch(visit -> visit.episode().recordedAt() == null)
                        ? "  ·  * import time: the file gave none"
                        : ""));
        tallies.getChildren()
                .setAll(history.byTrigger().entrySet().stream()
                        .map(entry -> tile(entry.getKey(), entry.getValue()))
                        .toList());
        Widgets.show(tallies, !tallies.getChildren().isEmpty());
        trend(afTrend, "Share of each episode in AF (%)", visits, visit -> 100 * visit.afShare(), 100, Ink.AF);
        trend(
                pauseTrend,
                "Longest pause of each episode (s)",
                visits,
                PatientHistory.Visit::pauseSeconds,
                5,
                Ink.PAUSE);
        showStrip(current, "This episode", episode, ordinal);
        earlier.getChildren().setAll(Widgets.text("The patient has no other episode", "muted"));
        timeline.getItems().setAll(visits);
        timeline.refresh();
        int place = IntStream.range(0, visits.size())
                .filter(i -> visits.get(i).episode().id() == episode.id())
                .findFirst()
                .orElse(0);
        timeline.getSelectionModel().clearSelection();
        if (visits.size() > 1) {
            timeline.getSelectionModel().select(place + 1 < visits.size() ? place + 1 : place - 1);
            timeline.scrollTo(Math.max(0, place - 1));
        }
    }

    /** Plots a trend over the episodes: by date if every file gave one, and otherwise in order of import. */
    private static void trend(
            Panel chart,
            String name,
            List<PatientHistory.Visit> visits,
            ToDoubleFunction<PatientHistory.Visit> value,
            double leastTop,
            Ink ink) {
        boolean dated = visits.stream().allMatch(visit -> visit.episode().recordedAt() != null);
        boolean hours = Duration.between(
                                visits.get(visits.size() - 1).episode().time(),
                                visits.get(0).episode().time())
                        .toDays()
                < 5;
        double[] xs = IntStream.range(0, visits.size())
                .mapToDouble(i -> dated
                        ? Duration.between(
                                                visits.get(0).episode().time(),
                                                visits.get(i).episode().time())
                                        .toSeconds()
                                / (hours ? HOUR_SECONDS : 24 * HOUR_SECONDS)
                        : visits.size() - i)
                .toArray();
        double[] ys = visits.stream().mapToDouble(value).toArray();
        DoubleSummaryStatistics extent = Arrays.stream(xs).summaryStatistics();
        double margin = Math.max(0.5, 0.04 * (extent.getMax() - extent.getMin()));
        double top = Math.max(leastTop, Math.ceil(Arrays.stream(ys).max().orElse(0)));
        chart.axis(dated ? (hours ? "Hours" : "Days") + " from the latest episode" : "Episodes in order of import")
                .labelWholeX(x -> String.valueOf((long) x))
                .x(extent.getMin() - margin, extent.getMax() + margin)
                .y(-0.06 * top, 1.08 * top)
                .show(new Drawing(name)
                        .unit(dated ? (hours ? "hours" : "days") : "")
                        .with(Plotted.bars("", xs, ys, 0, ink).decorative())
                        .with(Plotted.dots("", xs, ys, ink, 3)));
    }

    private static void showStrip(VBox box, String role, Episode episode, int ordinal) {
        if (!episode.recording().hasTrace()) {
            box.getChildren().setAll(Widgets.row(8, Widgets.text(role, "section"), Widgets.text("No trace", "muted")));
            return;
        }
        Span span = episode.analysis().subEpisodes().get(ordinal).span();
        PaperRows paper =
                new PaperRows(episode, span, Math.max(Span.SUB_EPISODE_SECONDS, span.durationSeconds()), 1, true);

        box.getChildren()
                .setAll(
                        Widgets.row(
                                8,
                                Widgets.rigid(Widgets.text(role, "section")),
                                Widgets.text(
                                        Words.time(episode.summary().time()) + " · "
                                                + episode.summary().triggerTitle() + " · at "
                                                + Words.offset(span.startSeconds()),
                                        "muted",
                                        "fine"),
                                Widgets.spacer(),
                                new LabelChip().show(episode, ordinal, false)),
                        Widgets.growing(paper),
                        paper.scale());
    }

    private static Node tile(Trigger trigger, PatientHistory.Tally tally) {
        int judged = tally.trueAlerts() + tally.falseAlerts() + tally.indeterminate();
        return Widgets.styled(
                new VBox(
                        1,
                        Widgets.text(trigger.title() + ": " + Words.count(tally.alerts(), "alert"), "section"),
                        Widgets.text(
                                judged == 0 ? "No verdict yet" : Words.percent(tally.falseShare()) + " false",
                                "heading"),
                        Widgets.text(
                                Words.format(
                                        "%d true · %d false · %d indeterminate",
                                        tally.trueAlerts(), tally.falseAlerts(), tally.indeterminate()),
                                "muted",
                                "fine")),
                "tile");
    }

    private static String verdict(EpisodeSummary episode) {
        if (episode.verdict() != null) {
            return episode.verdict().title();
        }
        return episode.isSignedOff() ? "Signed off" : "To review";
    }

    private static VBox half(Node... children) {
        VBox box = Widgets.growing(new VBox(5, children));
        box.setPrefWidth(100);
        return box;
    }
}
