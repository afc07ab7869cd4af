package org.rhythmdesk.ui.patients;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TableRow;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.review.store.patients.Roster.Entry;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The roster: every patient with their monitor, the silent ones first. */
public final class PatientsView implements View {
    private final BorderPane root = new BorderPane();
    private final TextField search =
            Widgets.named(Widgets.styled(new TextField(), "small"), "Search by name, ID or device");
    private final Label counts = Widgets.text("", "muted");
    private final RosterActions actions;
    private final Reload<List<Entry>> reload;
    private final TableView<Entry> table = Widgets.table(
            "Patients",
            "No patients. Import a transmission, or enrol one.",
            List.of(
                    Widgets.column(
                            "Patient",
                            150,
                            entry -> TextDirection.isolated(Objects.requireNonNullElse(entry.name(), ""))),
                    Widgets.column("ID", 100, Entry::id),
                    Widgets.column("Status", 125, entry -> entry.state().title()),
                    Widgets.column("Last heard from", 115, entry -> ago(entry.lastHeard())),
                    Widgets.column("Device", 140, Entry::device),
                    Widgets.column("Implanted", 90, entry -> Objects.toString(entry.implantDate(), "")),
                    Widgets.column(
                            "Battery",
                            125,
                            entry -> Optional.ofNullable(entry.battery())
                                    .map(Transmission.Battery::title)
                                    .orElse("")),
                    Widgets.column(
                            "AF burden",
                            80,
                            entry -> Optional.ofNullable(entry.burdenPercent())
                                    .map(Attention::percent)
                                    .orElse("")),
                    Widgets.column(
                            "To review",
                            75,
                            entry -> entry.openEpisodes() == 0 ? "" : Integer.toString(entry.openEpisodes()))));
    private List<Entry> all = List.of();

    /** @param onOpen shows an episode in the review */
    public PatientsView(Session session, LongConsumer onOpen) {
        actions = new RosterActions(session);
        MonitorPane monitor = new MonitorPane(session, actions, onOpen);
        search.setId("roster-search");
        search.setPromptText("Name, ID or device");
        search.textProperty().subscribe((before, after) -> filter());
        counts.setId("roster-counts");
        table.setId("roster");
        table.setRowFactory(view -> new TableRow<>() {
            @Override
            protected void updateItem(@Nullable Entry entry, boolean empty) {
                super.updateItem(entry, empty);
                getStyleClass().remove("needs-attention");
                if (entry != null && entry.state().needsAttention()) {
                    getStyleClass().add("needs-attention");
                }
            }
        });
        table.getSelectionModel().selectedItemProperty().subscribe(monitor::show);
        root.setTop(Widgets.styled(
                Widgets.row(
                        12,
                        Widgets.text("Patients", "heading"),
                        counts,
                        Widgets.spacer(),
                        search,
                        Widgets.button("Limits…", actions::setLimits, "small"),
                        Widgets.button("Enrol a patient…", () -> actions.enrol(null), "small", "accent")),
                "top-bar"));
        root.setCenter(table);
        root.setRight(monitor);
        reload = new Reload<List<Entry>>(
                        session.shell(),
                        () -> () -> session.workspace().roster().list(Instant.now()),
                        entries -> {
                            all = entries;
                            filter();
                            monitor.show(table.getSelectionModel().getSelectedItem());
                        })
                .onlyIf(() -> root.getScene() != null);
        session.revision().subscribe(reload);
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public List<Command> commands() {
        return List.of(
                Command.of("Edit", "Enrol a patient…", () -> actions.enrol(null), "Shortcut+N"),
                Command.of("Edit", "Search the patients", search::requestFocus, "Shortcut+F"));
    }

    @Override
    public void shown() {
        reload.run();
        table.requestFocus();
    }

    private void filter() {
        Entry selected = table.getSelectionModel().getSelectedItem();
        String wanted = Columns.searchable(search.getText().strip());
        List<Entry> shown = wanted.isEmpty()
                ? all
                : all.stream()
                        .filter(entry -> Columns.searchable(
                                        Objects.toString(entry.name(), "") + " " + entry.id() + " " + entry.device())
                                .contains(wanted))
                        .toList();
        if (!table.getItems().equals(shown)) {
            table.getItems().setAll(shown);
            shown.stream()
                    .filter(entry -> selected != null && entry.id().equals(selected.id()))
                    .findFirst()
                    .or(() -> shown.stream().findFirst())
                    .ifPresent(table.getSelectionModel()::select);
        }
        counts.setText(Words.format(
                "%s · %,d silent · %,d with a low battery",
                Words.count(all.size(), "patient"),
                all.stream()
                        .filter(entry -> entry.state() == Roster.State.SILENT)
                        .count(),
                all.stream()
                        .filter(entry -> entry.state() != Roster.State.DISCHARGED
                                && entry.battery() != null
                                && entry.battery().isLow())
                        .count()));
    }

    private static String ago(@Nullable Instant heard) {
        long days = heard == null ? 0 : Duration.between(heard, Instant.now()).toDays();
        return heard == null ? "Never" : days < 2 ? Words.time(heard) : Words.count(days, "day") + " ago";
    }
}
