package org.rhythmdesk.ui.patients;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.review.store.transmissions.Transmissions.Received;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** One patient of the roster: their AF burden over time, and their transmissions. */
final class MonitorPane extends VBox {
    private final Session session;
    private final RosterActions actions;
    private final LongConsumer onOpen;
    private final Label title = Widgets.text("", "heading");
    private final Label limit = Widgets.text("", "section");
    private final FlowPane buttons = new FlowPane(6, 6);
    private final Panel burden = new Panel(150);
    private final TableView<Received> transmissions = Widgets.growing(Widgets.table(
            "Transmissions; Enter opens one",
            "No transmission yet",
            List.of(
                    Widgets.column("Session", 120, TransmissionDialog::time),
                    Widgets.column("Episodes", 75, received -> Integer.toString(received.episodes())),
                    Widgets.column(
                            "Status",
                            120,
                            received -> received.awaitsSignature()
                                    ? "To sign"
                                    : received.signOff() != null ? "Signed" : "Quiet"))));
    private Roster.@Nullable Entry patient;

    private record History(List<Received> transmissions, List<EpisodeSummary> episodes, double clinicLimit) {}

    MonitorPane(Session session, RosterActions actions, LongConsumer onOpen) {
        super(10);
        this.session = session;
        this.actions = actions;
        this.onOpen = onOpen;
        getStyleClass().addAll("side-panel", "right", "padded");
        setPrefWidth(350);
        burden.setPrefHeight(170);
        transmissions.setId("transmissions");
        transmissions.setOnMouseClicked(event -> {
            if (event.getClickCount() == 2) {
                openSelected();
            }
        });
        transmissions.setOnKeyPressed(event -> {
            if (event.getCode() == KeyCode.ENTER) {
                openSelected();
            }
        });
        getChildren()
                .addAll(
                        title,
                        buttons,
                        limit,
                        burden,
                        Widgets.text("Transmissions (double-click to open)", "section"),
                        transmissions);
    }

    private void openSelected() {
        Optional.ofNullable(transmissions.getSelectionModel().getSelectedItem())
                .ifPresent(received -> TransmissionDialog.show(session, received));
    }

    void show(Roster.@Nullable Entry entry) {
        if (entry == null || patient == null || !entry.id().equals(patient.id())) {
            // One patient's data must not stay on screen under another's name.
            getChildren().forEach(child -> child.setVisible(false));
        }
        patient = entry;
        if (entry != null) {
            session.tasks()
                    .fetch(
                            () -> new History(
                                    session.workspace().transmissions().ofPatient(entry.id()),
                                    session.workspace().worklist().ofPatient(entry.id()),
                                    session.workspace().roster().limits().burdenPercent()),
                            history -> {
                                if (entry.equals(patient)) {
                                    draw(entry, history);
                                }
                            });
        }
    }

    private void draw(Roster.Entry entry, History history) {
        getChildren().forEach(child -> child.setVisible(true));
        title.setText(TextDirection.isolated(Objects.requireNonNullElse(entry.name(), entry.id())));
        boolean monitored = entry.state() != Roster.State.DISCHARGED && entry.state() != Roster.State.NOT_ENROLLED;
        buttons.getChildren()
                .setAll(
                        monitored
                                ? Widgets.button("Discharge…", () -> actions.discharge(entry), "small")
                                : Widgets.button("Enrol…", () -> actions.enrol(entry), "small"),
                        Widgets.button("Burden limit…", () -> actions.setBurdenLimit(entry), "small"));
        history.episodes.stream()
                .filter(episode -> !episode.isSignedOff())
                .findFirst()
                .or(() -> history.episodes.stream().findFirst())
                .ifPresent(episode -> buttons.getChildren()
                        .add(0, Widgets.button("Open episodes", () -> onOpen.accept(episode.id()), "small")));
        if (!transmissions.getItems().equals(history.transmissions)) {
            transmissions.getItems().setAll(history.transmissions);
        }
        double percent = Objects.requireNonNullElse(entry.burdenLimit(), history.clinicLimit);
        List<Received> measured = history.transmissions.stream()
                .filter(received -> received.status().afBurdenPercent() != null)
                .toList();
        limit.setText((measured.isEmpty() ? "No AF burden reported" : "AF burden in %") + "; limit "
                + Attention.percent(percent));
        Widgets.show(burden, !measured.isEmpty());
        double[] days = measured.stream()
                .mapToDouble(received ->
                        Duration.between(Instant.now(), received.heardAt()).toHours() / 24.0)
                .toArray();
        double[] percents = measured.stream()
                .mapToDouble(
                        received -> Objects.requireNonNull(received.status().afBurdenPercent()))
                .toArray();
        double first = 1.05 * Math.min(-30, Arrays.stream(days).min().orElse(0));
        double top = 1.15
                * Math.max(10, Math.max(percent, Arrays.stream(percents).max().orElse(0)));
        burden.axis("Days from today")
                .labelWholeX(day -> String.valueOf((long) day))
                .x(first, -0.03 * first)
                .y(-0.05 * top, top)
                .show(new Drawing("")
                        .unit("days")
                        .line("", new double[] {first, 0}, new double[] {percent, percent}, Ink.MUTED)
                        .with(Plotted.bars("", days, percents, 0, Ink.AF).decorative())
                        .with(Plotted.dots("", days, percents, Ink.AF, 3)));
    }
}
