package org.rhythmdesk.ui.atlas;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.rhythmdesk.annotation.Retraining;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.episodes.AtlasVersions;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The dialogs that retrain the atlas, compare the result before it is adopted, and return to an earlier version. */
final class VersionDialogs {
    private static final List<Choice> SHIPPED = List.of(
            new Choice("default", "default", "Shipped", "The atlas that RhythmDesk comes with.", List.of()),
            new Choice(
                    "paper",
                    "paper",
                    "Shipped",
                    "The published pipeline, for comparison.",
                    List.of("It is too weak for clinical review.")));

    private final Session session;
    private final Dialogs dialogs;
    private final Runnable onAdopted;
    private final Consumer<List<SubEpisodeKey>> onChanged;
    private final BooleanProperty training = new SimpleBooleanProperty();

    /** @param key as {@link AnalysisSettings#atlas()} holds it */
    private record Choice(String key, String name, String made, String figures, List<String> warnings) {
        static Choice of(AtlasVersions.Version version) {
            List<String> lines = version.comparison().lines().toList();
            return new Choice(
                    Long.toString(version.id()),
                    version.name(),
                    Words.time(version.createdAt()) + ", " + version.createdBy(),
                    lines.stream().findFirst().orElse(""),
                    lines.stream().skip(1).toList());
        }

        String verb() {
            return warnings.isEmpty() ? "Adopt" : "Adopt anyway";
        }
    }

    VersionDialogs(Session session, Runnable onAdopted, Consumer<List<SubEpisodeKey>> onChanged) {
        this.onChanged = onChanged;
        this.session = session;
        this.dialogs = session.shell().dialogs();
        this.onAdopted = onAdopted;
    }

    void retrain() {
        if (!training.get()) {
            session.tasks()
                    .start("Retraining", session.desk()::retrain, this::compare)
                    .running()
                    .subscribe(training::set);
        }
    }

    void load() {
        dialogs.openFile(
                "Load an atlas, and compare it with the one in use",
                file -> session.tasks()
                        .start("Scoring", progress -> session.desk().loadAtlas(file, progress), this::compare));
    }

    private void save(Choice choice) {
        dialogs.saveFile(
                "Save the atlas",
                "clinic.atlas",
                file -> session.tasks()
                        .fetch(
                                () -> {
                                    session.desk()
                                            .saveAtlas(
                                                    choice.key,
                                                    choice.figures + "\n" + String.join("\n", choice.warnings),
                                                    file);
                                    return file;
                                },
                                written -> session.shell().notices().say("Atlas saved as " + written)));
    }

    void showVersions() {
        session.tasks()
                .fetch(
                        () -> Map.entry(
                                session.desk().analysisSettings().atlas(),
                                session.workspace().atlases().list()),
                        found -> list(found.getKey(), found.getValue()));
    }

    private void list(String inUse, List<AtlasVersions.Version> versions) {
        TableView<Choice> table = Widgets.table(
                "Atlas versions",
                "",
                List.of(
                        Widgets.column(
                                "Atlas", 150, choice -> choice.name + (choice.key.equals(inUse) ? " (in use)" : "")),
                        Widgets.column("Made", 170, Choice::made),
                        Widgets.column(
                                "Warnings",
                                80,
                                choice -> choice.warnings.isEmpty() ? "" : Integer.toString(choice.warnings.size())),
                        Widgets.column("Comparison", 560, Choice::figures)));
        table.getItems()
                .setAll(Stream.concat(versions.stream().map(Choice::of), SHIPPED.stream())
                        .toList());
        table.setPrefSize(980, 200);
        Button save = Widgets.button(
                "Save the selected one, with its card…",
                () -> save(table.getSelectionModel().getSelectedItem()),
                "small");
        save.disableProperty()
                .bind(table.getSelectionModel().selectedItemProperty().isNull());
        VBox cautions = new VBox();
        cautions.setId("cautions");
        cautions.setMinHeight(76);
        Button use = dialogs.offer(
                "Atlas versions",
                new VBox(10, Widgets.growing(table), save, cautions),
                "Adopt anyway",
                () -> adopt(table.getSelectionModel().getSelectedItem()));
        Platform.runLater(table::requestFocus);
        table.getSelectionModel().selectedItemProperty().subscribe(choice -> {
            use.setDisable(choice == null);
            use.setText(choice == null ? "Adopt" : choice.verb());
            cautions.getChildren().setAll(warnings(choice == null ? List.of() : choice.warnings));
        });
    }

    private void compare(Desk.Retrained result) {
        Retraining scores = result.scores();
        Choice choice = Choice.of(result.version());
        List<SubEpisodeKey> keys = scores.comparison().changed().stream()
                .map(change -> change.strip().key())
                .toList();
        Button changed = Widgets.button(
                "Show the " + Words.count(keys.size(), "strip") + " that would change",
                () -> onChanged.accept(keys),
                "small");
        changed.addEventHandler(
                ActionEvent.ACTION, event -> changed.getScene().getWindow().hide());
        Widgets.show(changed, !keys.isEmpty());
        VBox content = new VBox(
                12,
                Widgets.paragraph(choice.figures),
                figures(scores.comparison().current(), scores.comparison().proposed()),
                LabelMatrix.of(
                        "Reviewed, down; new, across", scores.comparison().proposed()),
                changed,
                warnings(choice.warnings),
                Widgets.paragraph(
                        "Adopting renews the suggestions of open episodes and leaves every decision alone. Either way the version is kept, under Versions.",
                        "muted",
                        "fine"));
        content.setId("comparison");
        content.setPrefWidth(600);
        // The dialog appears whenever training ends, so an Enter that was meant for a strip must not answer it.
        dialogs.offer(choice.name + " beside the atlas in use", content, choice.verb(), () -> adopt(choice));
    }

    private static Node figures(Confusion now, Confusion retrained) {
        GridPane grid = new GridPane(26, 5);
        addRow(grid, "section", "Label", "Held-out strips", "F1 now", "F1 new", "Found now", "Found new");
        for (Label label : Label.values()) {
            if (now.references(label) == 0) {
                addRow(grid, "muted", label.title(), "none: not tested");
            } else {
                addRow(
                        grid,
                        "label",
                        label.title(),
                        Words.format("%,d", now.references(label)),
                        Words.format("%.3f", now.f1(label)),
                        Words.format("%.3f", retrained.f1(label)),
                        Words.percent(now.sensitivity(label)),
                        Words.percent(retrained.sensitivity(label)));
            }
        }
        addRow(
                grid,
                "strong",
                "Mean",
                Words.format("%,d", now.total()),
                Words.format("%.3f", now.meanF1()),
                Words.format("%.3f", retrained.meanF1()));
        return grid;
    }

    private static void addRow(GridPane grid, String style, String... cells) {
        grid.addRow(
                grid.getRowCount(),
                Stream.of(cells).map(cell -> Widgets.text(cell, style)).toArray(Node[]::new));
    }

    private static Node warnings(List<String> lines) {
        return new VBox(
                6, lines.stream().map(line -> Widgets.paragraph(line, "danger")).toArray(Node[]::new));
    }

    private void adopt(Choice choice) {
        session.tasks().start("Renewing suggestions", progress -> session.desk().adopt(choice.key, progress), count -> {
            session.shell()
                    .notices()
                    .say(choice.name + " is in use; suggestions renewed for " + Words.count(count, "episode"));
            onAdopted.run();
        });
    }
}
