package org.rhythmdesk.ui.review.episode;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextArea;
import javafx.scene.control.ToggleButton;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import org.controlsfx.control.SegmentedButton;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Statements;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** The verdict, the note, the flag for the physician, and the conclusion that they come to. */
final class FinishPane extends VBox {
    private static final Duration NOTE_REST = Duration.seconds(4);

    private final ReviewModel model;

    private final Session session;
    private final Map<Verdict, ToggleButton> verdicts = new EnumMap<>(Verdict.class);
    private final TextArea note = Widgets.textBox("");
    private final Label signedNote = Widgets.paragraph("", "fine");
    private final Label conclusion = Widgets.paragraph("", "conclusion");
    private final Label conclusionTitle = Widgets.text("", "section");
    private final Button reword;
    private final Button write;
    private final VBox verdict;
    private final HBox noteTitle;
    private final CheckBox flag;
    private @Nullable Episode concluded;
    private final MenuButton cause = Widgets.styled(new MenuButton(), "small");
    private final Label unsaved = Widgets.text("Not saved yet", "muted", "fine");

    FinishPane(
            ReviewModel model, Deciding deciding, Session session, EpisodePane.Detours detours, Runnable onNoteDone) {
        super(5);
        this.model = model;

        this.session = session;
        getStyleClass().add("bottom-bar");
        flag = new CheckBox("Flag for the physician") {
            @Override
            public void fire() {
                // The check box shows what is saved in the workspace, so a click alone does not change it.
                deciding.toggleFlag();
            }
        };
        SegmentedButton segments = new SegmentedButton();
        segments.setToggleGroup(null);
        for (Verdict choice : Verdict.values()) {
            ToggleButton button = new ToggleButton(choice.title()) {
                @Override
                public void fire() {
                    deciding.toggleVerdict(choice);
                }
            };
            button.setId("verdict-" + choice.ordinal());
            Widgets.named(
                    Widgets.styled(button, "small"),
                    "Verdict: " + choice.title() + " (" + (choice.ordinal() + 1) + ")");
            verdicts.put(choice, button);
            segments.getButtons().add(button);
        }
        cause.setId("cause");
        cause.setMaxWidth(Double.MAX_VALUE);
        Widgets.named(cause, "Why the alert is false (4). Choosing a cause sets the verdict to false.");
        for (Cause choice : Cause.values()) {
            MenuItem item = new MenuItem(choice.title());
            item.setOnAction(event -> {
                deciding.setCause(choice);
                onNoteDone.run();
            });
            cause.getItems().add(item);
        }
        note.setId("note");

        note.setAccessibleText("Note");
        note.prefHeightProperty()
                .bind(Bindings.when(note.focusedProperty()).then(92).otherwise(34));
        note.setMinHeight(34);
        note.textProperty().bindBidirectional(model.noteDraft);
        note.focusedProperty().subscribe((before, focused) -> {
            if (!focused) {
                model.saveNote();
            }
        });
        // The note is saved during pauses in typing, so that a crash cannot lose a long one.
        PauseTransition resting = new PauseTransition(NOTE_REST);
        resting.setOnFinished(event -> model.saveNote());
        note.setOnKeyTyped(event -> resting.playFromStart());
        note.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ESCAPE || event.getCode() == KeyCode.TAB) {
                event.consume();
                model.saveNote();
                onNoteDone.run();
            }
        });
        flag.getStyleClass().add("small");
        Label noteKey = Widgets.key("");
        noteKey.textProperty()
                .bind(Bindings.when(note.focusedProperty()).then("Esc leaves").otherwise("W"));
        conclusion.setId("conclusion");
        conclusion.setMaxWidth(Double.MAX_VALUE);
        reword = Widgets.iconButton(Feather.EDIT_2, "Word the conclusion yourself (Shift+L)", detours.wordConclusion());
        write = Widgets.keyButton("Interpretation…", "W", detours.write(), "small");
        verdict = new VBox(5, segments, cause);
        noteTitle = Widgets.row(6, Widgets.text("Note", "section"), noteKey, Widgets.spacer(), unsaved);
        getChildren()
                .addAll(
                        verdict,
                        noteTitle,
                        note,
                        signedNote,
                        write,
                        Widgets.row(6, flag, Widgets.key("F")),
                        new VBox(0, Widgets.row(4, conclusionTitle, Widgets.spacer(), reword), conclusion));
        for (ObservableValue<?> source :
                List.of(model.episode(), model.noteDraft, session.blind(), session.physician())) {
            source.subscribe((before, after) -> update());
        }
        update();
    }

    void editNote() {
        note.requestFocus();
        note.end();
    }

    private void update() {
        Widgets.show(this, !session.blind().get());
        model.episode().get().ifPresent(episode -> {
            boolean locked = episode.summary().isSignedOff();
            verdicts.forEach((choice, button) -> {
                button.setSelected(episode.summary().verdict() == choice);
                button.setDisable(locked && !button.isSelected());
            });
            Cause proposed = episode.proposedCause();
            Widgets.show(cause, !model.isBlind() && episode.proposedVerdict() == Verdict.FALSE);
            cause.setText(
                    proposed == null
                            ? "Choose a cause"
                            : episode.summary().cause() == null
                                    ? "Suggested cause: " + proposed.title().toLowerCase(Locale.ROOT)
                                    : "Cause: " + proposed.title().toLowerCase(Locale.ROOT));
            cause.setDisable(locked);
            Widgets.show(
                    verdict,
                    episode.summary().trigger() != null || episode.summary().verdict() != null);
            // A box that took no typing would still swallow the keys, so a signed note is plain text.
            Widgets.show(note, !locked);
            Widgets.show(noteTitle, !locked);
            Statements written = episode.statements();
            signedNote.setText(Stream.of(
                            Map.entry("Note: ", episode.note()),
                            Map.entry("Interpretation: ", written.interpretation()),
                            Map.entry("Plan: ", written.plan()))
                    .filter(line -> !line.getValue().isEmpty())
                    .map(line -> line.getKey() + line.getValue())
                    .collect(Collectors.joining("\n")));
            Widgets.show(signedNote, locked && !signedNote.getText().isEmpty());
            Widgets.show(
                    write,
                    locked
                            && session.physician().get()
                            && episode.summary().signing().countersignature() == null);
            reword.setVisible(!locked);
            conclusionTitle.setText(
                    locked
                            ? "Conclusion, as signed"
                            : written.ownConclusion().isEmpty()
                                    ? "Conclusion, for the record"
                                    : "Conclusion, in your words");
            if (!episode.equals(concluded)) {
                concluded = episode;
                conclusion.setText(episode.summary().isMasked() ? "It follows your verdict." : episode.conclusion());
            }
            flag.setSelected(episode.summary().flagged());
            unsaved.setVisible(!model.noteDraft.get().strip().equals(episode.note()));
        });
    }
}
