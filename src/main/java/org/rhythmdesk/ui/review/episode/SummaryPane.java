package org.rhythmdesk.ui.review.episode;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** A long recording at a glance. A double click on a finding opens its worst instance, and one on an hour goes there. */
public final class SummaryPane extends BorderPane {
    private final IntConsumer onOpen;
    private final Consumer<ReviewedFinding> onReview;
    private final Label title = Widgets.text("", "heading");
    private final GridPane figures = new GridPane(16, 4);
    private final TableView<ReviewedFinding> findings = Widgets.table(
            "Findings",
            "No findings",
            List.of(
                    Widgets.column("Finding", 200, ReviewedFinding::title),
                    Widgets.column("Count", 70, finding -> Words.format("%,d", finding.count())),
                    Widgets.column("The worst", 330, finding -> finding.worst().headline()),
                    Widgets.column("At", 190, finding -> when(finding.span().startSeconds()))));
    private final TableView<RecordingSummary.Period> hours = Widgets.table(
            "Hours",
            "",
            List.of(
                    Widgets.column("Hour from", 190, hour -> when(hour.span().startSeconds())),
                    Widgets.column(
                            "Analysable",
                            100,
                            hour -> Words.percent(
                                    hour.analysableSeconds() / hour.span().durationSeconds())),
                    Widgets.column("Slowest bpm", 100, hour -> Words.figure(hour.lowestBpm(), 0)),
                    Widgets.column("Mean bpm", 100, hour -> Words.figure(hour.meanBpm(), 0)),
                    Widgets.column("Fastest bpm", 100, hour -> Words.figure(hour.highestBpm(), 0)),
                    Widgets.column("AF", 70, hour -> Words.percent(hour.afBurden())),
                    Widgets.column("V beats", 80, hour -> Words.format("%,d", hour.ventricular())),
                    Widgets.column("S beats", 80, hour -> Words.format("%,d", hour.supraventricular()))));
    private @Nullable RecordingSummary shown;
    private @Nullable LocalDateTime started;

    /** @param onOpen opens the sub-episode with an ordinal */
    public SummaryPane(IntConsumer onOpen, Consumer<ReviewedFinding> onReview, Runnable onBack) {
        this.onReview = onReview;
        this.onOpen = onOpen;
        setId("recording-summary");
        findings.setId("summary-findings");
        setTop(Widgets.styled(
                Widgets.row(
                        10,
                        new VBox(
                                1,
                                title,
                                Widgets.text(
                                        "As reviewed so far · a double click or Enter opens a line's strip",
                                        "muted",
                                        "fine")),
                        Widgets.spacer(),
                        Widgets.keyButton("Review all of this kind", "G", this::review, "small"),
                        Widgets.keyButton("Back", "Esc", onBack, "small")),
                "top-bar"));
        setCenter(Widgets.styled(new VBox(12, figures, findings, Widgets.growing(hours)), "padded"));
        for (TableView<?> table : List.of(findings, hours)) {
            table.setOnMouseClicked(event -> {
                if (event.getClickCount() == 2 && event.getTarget() instanceof Node node && isInRow(node)) {
                    openSelected(table);
                }
            });
        }
    }

    public void show(Episode episode, RecordingSummary summary) {
        shown = summary;
        title.setText(episode.summary().who() + "  ·  Summary of the recording");
        started = episode.summary().recordedAt();
        figures.getChildren().clear();
        summary.lines()
                .forEach((name, words) ->
                        figures.addRow(figures.getRowCount(), Widgets.text(name, "strong"), Widgets.text(words)));
        findings.getItems().setAll(summary.findings());
        findings.setPrefHeight(40 + 30 * Math.max(1, summary.findings().size()));
        findings.setMinHeight(Math.min(280, findings.getPrefHeight()));
        findings.getSelectionModel().selectFirst();
        hours.getItems().setAll(summary.hours());
    }

    public List<Command> commands() {
        return List.of(
                Command.of(
                        "Go",
                        "Open the selected line's strip",
                        () -> openSelected(hours.isFocused() ? hours : findings),
                        "Enter"),
                Command.of("Go", "Review all findings of the selected kind", this::review, "G"));
    }

    private void review() {
        Optional.ofNullable(findings.getSelectionModel().getSelectedItem()).ifPresent(onReview);
    }

    @Override
    public void requestFocus() {
        findings.requestFocus();
    }

    private void openSelected(TableView<?> table) {
        Object line = table.getSelectionModel().getSelectedItem();
        if (line instanceof ReviewedFinding finding && shown != null) {
            onOpen.accept(shown.ordinalOf(finding));
        } else if (line instanceof RecordingSummary.Period hour) {
            onOpen.accept((int) (hour.span().startSeconds() / Span.SUB_EPISODE_SECONDS));
        }
    }

    private static boolean isInRow(@Nullable Node node) {
        return node != null && (node instanceof TableRow<?> row ? !row.isEmpty() : isInRow(node.getParent()));
    }

    private String when(double seconds) {
        return Words.offset(seconds) + (started == null ? "" : " · " + Words.time(started.plusSeconds((long) seconds)));
    }
}
