package org.rhythmdesk.ui.atlas;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.annotation.Retraining;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Retraining, the comparison that comes before adopting, and the way back to any earlier version. */
final class VersionDialogs {
    private final Session session;
    private final Dialogs dialogs;

    /** @param key as {@link AnalysisSettings#atlas()} holds it */
    private record Choice(String key, String name, String made, String comparison) {}

    VersionDialogs(Session session) {
        this.session = session;
        this.dialogs = session.shell().dialogs();
    }

    void retrain() {
        session.tasks().start("Retraining", session.desk()::retrain, this::compare);
    }

    void showVersions() {
        session.tasks()
                .fetch(
                        () -> Map.entry(
                                session.desk().analysisSettings().atlas(),
                                session.workspace().atlases().list()),
                        found -> {
                            TableView<Choice> table = Widgets.table(
                                    "Atlas versions",
                                    "",
                                    List.of(
                                            Widgets.column(
                                                    "Atlas",
                                                    150,
                                                    choice -> choice.name
                                                            + (choice.key.equals(found.getKey()) ? " (in use)" : "")),
                                            Widgets.column("Made", 190, Choice::made),
                                            Widgets.column("Comparison", 640, Choice::comparison)));
                            found.getValue()
                                    .forEach(version -> table.getItems()
                                            .add(new Choice(
                                                    Long.toString(version.id()),
                                                    version.name(),
                                                    Words.time(version.createdAt()) + ", " + version.createdBy(),
                                                    version.comparison())));
                            table.getItems()
                                    .addAll(
                                            List.of(
                                                    new Choice("default", "default", "Shipped", ""),
                                                    new Choice(
                                                            "paper",
                                                            "paper",
                                                            "Shipped",
                                                            "The published pipeline, for comparison: too weak for clinical review")));
                            table.setPrefSize(1000, 260);
                            Button use = dialogs.confirm(
                                    "Atlas versions",
                                    table,
                                    "Use the selected",
                                    () -> adopt(
                                            table.getSelectionModel().getSelectedItem().key,
                                            table.getSelectionModel().getSelectedItem().name));
                            use.disableProperty()
                                    .bind(table.getSelectionModel()
                                            .selectedItemProperty()
                                            .isNull());
                        });
    }

    private void compare(Desk.Retrained result) {
        Retraining scores = result.scores();
        GridPane grid = new GridPane(26, 5);
        grid.addRow(
                0,
                Stream.of("Label", "Held-out strips", "F1 now", "F1 new", "Found now", "Found new")
                        .map(name -> Widgets.text(name, "section"))
                        .toArray(Node[]::new));
        for (Label label : Label.values()) {
            boolean tested = scores.current().references(label) > 0;
            grid.addRow(
                    1 + label.ordinal(),
                    Stream.of(
                                    label.title(),
                                    tested
                                            ? Words.format(
                                                    "%,d", scores.current().references(label))
                                            : "none: not tested",
                                    tested
                                            ? Words.format(
                                                    "%.3f", scores.current().f1(label))
                                            : "",
                                    tested
                                            ? Words.format(
                                                    "%.3f", scores.retrained().f1(label))
                                            : "",
                                    tested ? Words.percent(scores.current().sensitivity(label)) : "",
                                    tested ? Words.percent(scores.retrained().sensitivity(label)) : "")
                            .map(Widgets::text)
                            .toArray(Node[]::new));
        }
        grid.addRow(
                6,
                Stream.of(
                                "Mean",
                                Words.format("%,d", scores.current().total()),
                                Words.format("%.3f", scores.current().meanF1()),
                                Words.format("%.3f", scores.retrained().meanF1()))
                        .map(text -> Widgets.text(text, "strong"))
                        .toArray(Node[]::new));
        VBox content = new VBox(
                12,
                Widgets.paragraph(Words.format(
                        "Trained on %s, and scored on %s whom it never saw.",
                        Words.count(scores.trainedOn(), "labelled strip"),
                        Words.count(scores.heldOutPatients(), "patient"))),
                grid);
        if (!scores.missedMore().isEmpty()) {
            content.getChildren()
                    .add(Widgets.paragraph(
                            "The new version misses more of: "
                                    + scores.missedMore().stream()
                                            .map(Label::title)
                                            .collect(Collectors.joining(", ")) + ".",
                            "danger",
                            "strong"));
        }
        if (!scores.hardlyTested().isEmpty()) {
            content.getChildren()
                    .add(Widgets.paragraph(
                            "Too few held-out strips to tell how it does on: "
                                    + scores.hardlyTested().stream()
                                            .map(Label::title)
                                            .collect(Collectors.joining(", "))
                                    + ". A version trained on few labels can miss more of these than the shipped atlas.",
                            "danger"));
        }
        content.getChildren()
                .add(Widgets.paragraph(
                        "Adopting renews the suggestions of open episodes and leaves every decision alone. Either way the version is kept, under Atlas versions.",
                        "muted",
                        "fine"));
        content.setId("comparison");
        content.setPrefWidth(600);
        // It appears whenever training ends, when an Enter may be meant for a strip.
        dialogs.offer(
                result.version().name() + " beside the atlas in use",
                content,
                "Adopt",
                () -> adopt(
                        Long.toString(result.version().id()), result.version().name()));
    }

    private void adopt(String key, String name) {
        session.tasks()
                .start(
                        "Renewing suggestions",
                        progress -> session.desk().adopt(key, progress),
                        count -> session.shell()
                                .notices()
                                .say(name + " is in use; suggestions renewed for " + Words.count(count, "episode")));
    }
}
