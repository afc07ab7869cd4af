package org.rhythmdesk.ui.review.episode;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.beans.Observable;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextArea;
import javafx.scene.layout.VBox;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** Where the physician writes an interpretation and a plan, and countersigns with them. */
final class InterpretationDialog {
    private final Session session;
    private final Deciding deciding;

    /** What was typed and not yet countersigned, by physician and episode, so that neither Cancel nor a refusal loses it. */
    private final Map<String, Decisions.Interpretation> drafts = new HashMap<>();

    private final ObservableList<String> phrases = FXCollections.observableArrayList();

    InterpretationDialog(Session session, Deciding deciding) {
        this.session = session;
        this.deciding = deciding;
    }

    void show(Episode episode) {
        session.tasks()
                .fetch(
                        () -> Map.entry(
                                session.workspace().phrases().all(),
                                session.workspace().audit().of(episode.id())),
                        loaded -> {
                            phrases.setAll(loaded.getKey());
                            String key = session.reviewer().get() + " " + episode.id();
                            show(
                                    episode,
                                    key,
                                    drafts.getOrDefault(
                                            key,
                                            new Decisions.Interpretation(
                                                    earlier(loaded.getValue(), "interpretation"),
                                                    earlier(loaded.getValue(), "plan"),
                                                    "")));
                        });
    }

    /** A result that has come back to the physician starts from what they wrote before. */
    private String earlier(List<AuditTrail.Entry> trail, String subject) {
        return trail.stream()
                .filter(entry -> entry.subject().equals(subject)
                        && entry.reviewer().equals(session.reviewer().get()))
                .map(AuditTrail.Entry::after)
                .findFirst()
                .orElse("");
    }

    private void show(Episode episode, String key, Decisions.Interpretation draft) {
        TextArea interpretation = Widgets.textBox(draft.interpretation());
        interpretation.setId("interpretation");
        TextArea plan = Widgets.textBox(draft.plan());
        plan.setId("plan");
        CheckBox contact = new CheckBox("The patient must be contacted");
        contact.setId("contact");
        contact.setSelected(!draft.followUp().isEmpty());
        Supplier<Decisions.Interpretation> written = () -> new Decisions.Interpretation(
                interpretation.getText(),
                plan.getText(),
                !contact.isSelected() ? "" : plan.getText().isBlank() ? episode.conclusion() : plan.getText());
        for (Observable source :
                List.of(interpretation.textProperty(), plan.textProperty(), contact.selectedProperty())) {
            source.addListener(changed -> drafts.put(key, written.get()));
        }
        Button countersign = session.shell()
                .dialogs()
                .confirm(
                        "Interpretation and plan for " + episode.summary().who(),
                        Dialogs.narrow(
                                Widgets.paragraph(episode.conclusion(), "conclusion"),
                                withPhrases("Interpretation", interpretation),
                                withPhrases("Plan", plan),
                                contact,
                                Widgets.paragraph(
                                        "Both go to the record in the name of "
                                                + session.reviewer().get() + ". Ctrl+Enter countersigns.",
                                        "muted",
                                        "fine")),
                        "Countersign",
                        () -> deciding.countersign(episode, written.get()));
        Platform.runLater(() -> {
            // It stands over the worklist, so that most of the strips stay in view.
            countersign
                    .getScene()
                    .getWindow()
                    .setX(session.shell().dialogs().owner().getX());
            interpretation.requestFocus();
        });
    }

    private Node withPhrases(String name, TextArea box) {
        box.setPrefRowCount(3);
        MenuButton menu = Widgets.named(
                Widgets.styled(new MenuButton("Phrases"), "small"), "Phrases for the " + name.toLowerCase(Locale.ROOT));
        MenuItem keep = new MenuItem("Keep the selected text, or all of it, as a phrase");
        keep.disableProperty().bind(box.textProperty().isEmpty());
        keep.setOnAction(event -> {
            String phrase = box.getSelectedText().isBlank() ? box.getText() : box.getSelectedText();
            session.tasks()
                    .queue(() -> session.workspace().phrases().change(List.of(phrase), List.of()), phrases::setAll);
        });
        menu.getItems().add(keep);
        menu.setOnShowing(event -> {
            menu.getItems()
                    .setAll(phrases.stream()
                            .map(phrase -> {
                                MenuItem item = new MenuItem(phrase);
                                item.setMnemonicParsing(false);
                                item.setOnAction(chosen -> {
                                    box.replaceSelection((box.getCaretPosition() == 0 ? "" : " ") + phrase);
                                    box.requestFocus();
                                });
                                return item;
                            })
                            .toList());
            menu.getItems().add(keep);
        });
        return new VBox(4, Widgets.labelled(name, box), menu);
    }
}
