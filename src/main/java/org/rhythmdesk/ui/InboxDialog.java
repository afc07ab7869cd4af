package org.rhythmdesk.ui;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Sets the inbox, and lists the refused files with their causes. */
record InboxDialog(InboxWatch inbox, Imports imports, Dialogs dialogs) {
    /** Returns the status line's link to this dialog. The link is hidden while there is nothing to report. */
    Node link() {
        Hyperlink link = Widgets.rigid(new Hyperlink());
        link.setId("inbox");
        link.setOnAction(event -> show());
        link.textProperty()
                .bind(Bindings.createStringBinding(this::state, inbox.folder, inbox.problem, imports.refused));
        link.textProperty().subscribe(text -> Widgets.show(link, !text.isEmpty()));
        return link;
    }

    void show() {
        Label where = Widgets.text("");
        where.textProperty()
                .bind(inbox.folder.map(
                        watched -> watched.map(folder -> "Watching " + folder).orElse("No folder is watched.")));
        Button stop = Widgets.button("Stop watching", () -> inbox.folder.set(Optional.empty()), "small");
        stop.disableProperty().bind(inbox.folder.map(Optional::isEmpty));
        ComboBox<Kind> kind = Widgets.rigid(
                Widgets.choice("What the folder receives", List.of(Kind.values()), Words::kind, inbox.kind));
        TableView<Imports.Refusal> table = Widgets.table(
                "Refused files",
                "No file has been refused",
                List.of(
                        Widgets.column(
                                "Refused file",
                                200,
                                refusal -> FileNames.name(refusal.outcome().file())),
                        Widgets.column(
                                "Cause",
                                620,
                                refusal -> String.valueOf(
                                                refusal.outcome().cause().getMessage())
                                        .replace(refusal.outcome().file() + ": ", ""))));
        table.setItems(imports.refused);
        table.setPrefSize(840, 280);
        Label whole = Widgets.paragraph("", "muted", "fine");
        whole.textProperty()
                .bind(table.getSelectionModel()
                        .selectedItemProperty()
                        .map(refusal -> refusal.outcome().cause().getMessage()));
        HBox actions = Widgets.row(
                8,
                Widgets.button("Retry all", imports::retry, "small"),
                Widgets.button("Clear the list", imports.refused::clear, "small"));
        actions.disableProperty().bind(Bindings.isEmpty(imports.refused));
        dialogs.show(
                "Inbox and refused files",
                new VBox(
                        10,
                        Widgets.row(
                                8,
                                where,
                                Widgets.spacer(),
                                kind,
                                Widgets.button(
                                        "Watch a folder…",
                                        () -> dialogs.openFolder(
                                                "Inbox folder", folder -> inbox.folder.set(Optional.of(folder))),
                                        "small"),
                                stop),
                        Widgets.text(
                                "New files are imported once they are completely written. They are never moved or changed.",
                                "muted",
                                "fine"),
                        Widgets.growing(table),
                        whole,
                        actions));
    }

    private String state() {
        List<String> parts = new ArrayList<>();
        if (inbox.folder.get().isPresent()) {
            parts.add(inbox.problem.get().isEmpty() ? "Inbox watched" : "Inbox unreachable");
        }
        if (!imports.refused.isEmpty()) {
            parts.add(Words.count(imports.refused.size(), "refused file"));
        }
        return String.join(" · ", parts);
    }
}
