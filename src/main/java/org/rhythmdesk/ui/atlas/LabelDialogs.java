package org.rhythmdesk.ui.atlas;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.Observable;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.rhythmdesk.annotation.Agreement;
import org.rhythmdesk.annotation.LabelImport;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.report.DataSetExport;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The dialogs that import labels, export a data set, and show how far the annotators agree. */
final class LabelDialogs {
    private static final String UNDECIDED = "";

    private final Session session;
    private final Dialogs dialogs;

    LabelDialogs(Session session) {
        this.session = session;
        this.dialogs = session.shell().dialogs();
    }

    void importLabels() {
        dialogs.openFile("Import labels: episode, label, and for spans start_s and end_s", this::importLabels);
    }

    void importLabels(Path file) {
        session.tasks()
                .fetch(
                        () -> {
                            LabelImport table = LabelImport.read(file);
                            return Map.entry(table, table.knownMapping(session.workspace()));
                        },
                        read -> askMapping(read.getKey(), read.getValue()));
    }

    void exportDataSet() {
        CheckBox pseudonyms = new CheckBox("Use pseudonyms, and leave out times, devices and reviewers");
        pseudonyms.setSelected(true);
        dialogs.confirm(
                "Export a data set",
                Dialogs.narrow(
                        Widgets.paragraph(
                                "Every episode that has a label is written as a WFDB record with rhythm annotations, "
                                        + "beside two CSV tables that give each label's origin. Without pseudonyms, each record is named after its file, which may name the patient."),
                        pseudonyms),
                "Choose a new folder…",
                () -> dialogs.saveFile("Name the data set's folder", "data-set", folder -> {
                    boolean hidden = pseudonyms.isSelected();
                    session.tasks()
                            .start(
                                    "Exporting",
                                    progress -> DataSetExport.write(session.workspace(), folder, hidden, progress),
                                    count -> session.shell()
                                            .notices()
                                            .say(Words.count(count, "episode") + " exported to " + folder));
                }));
    }

    void showAgreement(Runnable onConflicts) {
        session.tasks()
                .fetch(
                        () -> Agreement.among(session.workspace()
                                .subEpisodes()
                                .labelsByPeople()
                                .values()),
                        pairs -> {
                            TableView<Agreement> table = Widgets.table(
                                    "Agreement",
                                    "No strip has been labelled by two annotators yet",
                                    List.of(
                                            Widgets.column(
                                                    "Annotators", 240, pair -> pair.first() + " and " + pair.second()),
                                            Widgets.column(
                                                    "Strips in common",
                                                    120,
                                                    pair -> Words.format("%,d", pair.shared())),
                                            Widgets.column("Agreeing", 90, pair -> Words.percent(pair.agreeing())),
                                            Widgets.column(
                                                    "Cohen's kappa",
                                                    110,
                                                    pair -> Double.isNaN(pair.kappa())
                                                            ? "undefined"
                                                            : Words.format("%.2f", pair.kappa()))));
                            table.getItems().setAll(pairs);
                            table.setPrefSize(580, 220);
                            VBox matrix = new VBox();
                            matrix.setMinHeight(120);
                            table.getSelectionModel()
                                    .selectedItemProperty()
                                    .subscribe(pair -> matrix.getChildren()
                                            .setAll(
                                                    pair == null
                                                            ? List.of()
                                                            : List.of(LabelMatrix.of(
                                                                    pair.first() + ", down; " + pair.second()
                                                                            + ", across",
                                                                    pair.counts()))));
                            table.getSelectionModel().selectFirst();
                            dialogs.confirm(
                                    "Agreement between annotators",
                                    new VBox(
                                            10,
                                            table,
                                            matrix,
                                            Widgets.button("Export as CSV…", this::exportAgreement, "small")),
                                    "Go through the conflicts",
                                    onConflicts);
                        });
    }

    private void exportAgreement() {
        dialogs.saveFile(
                "Export the agreement",
                "agreement.csv",
                file -> session.tasks()
                        .fetch(
                                () -> {
                                    Agreement.export(session.workspace(), file);
                                    return file;
                                },
                                written -> session.shell().notices().say("Agreement saved as " + written)));
    }

    private void askMapping(LabelImport table, Map<String, String> known) {
        List<String> targets = Stream.concat(
                        Arrays.stream(Label.values()).map(Label::id), Stream.of(LabelImport.IGNORE))
                .toList();
        Map<String, ObjectProperty<String>> choices = new LinkedHashMap<>();
        GridPane grid = new GridPane(14, 6);
        table.names().forEach((name, rows) -> {
            ObjectProperty<String> choice = new SimpleObjectProperty<>(known.getOrDefault(name, UNDECIDED));
            grid.addRow(
                    choices.size(),
                    Widgets.text(name, "strong"),
                    Widgets.text(Words.count(rows, "row"), "muted", "fine"),
                    Widgets.choice(
                            "What " + name + " means",
                            targets,
                            id -> Label.parse(id).map(Label::title).orElse(id.isEmpty() ? "Choose…" : "Leave out"),
                            choice));
            choices.put(name, choice);
        });
        ScrollPane scroll = Widgets.styled(new ScrollPane(grid), "plain");
        scroll.setPrefViewportHeight(Math.min(340, 34 * choices.size()));
        Button proceed = dialogs.confirm(
                "Import labels",
                Dialogs.narrow(
                        Widgets.paragraph("Say what each of the table's names means; the workspace remembers it. "
                                + "Imported labels never outrank a reviewer's."),
                        scroll),
                "Import",
                () -> {
                    Map<String, String> mapping = choices.entrySet().stream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey, entry -> entry.getValue().get()));
                    session.tasks()
                            .start(
                                    "Matching labels",
                                    progress -> table.plan(session.workspace(), mapping),
                                    plan -> session.act(
                                            () -> session.workspace()
                                                    .decisions()
                                                    .importLabels(plan.labels(), plan.ofEpisodes()),
                                            action -> dialogs.show(
                                                    "Labels imported",
                                                    Dialogs.narrow(Widgets.paragraph(plan.describe() + "."))),
                                            () -> {}));
                });
        proceed.disableProperty()
                .bind(Bindings.createBooleanBinding(
                        () -> choices.values().stream()
                                .anyMatch(choice -> choice.get().equals(UNDECIDED)),
                        choices.values().toArray(Observable[]::new)));
    }
}
