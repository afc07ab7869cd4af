package org.rhythmdesk.ui.review.patient;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.RadioButton;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.ToggleGroup;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.TextDirection;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The dialogs that correct whose episodes are whose. */
public final class IdentityActions {
    private final ReviewModel model;
    private final Session session;
    private final Dialogs dialogs;

    @FunctionalInterface
    private interface Refiling {
        void run(String patientId, String reason) throws UserException;
    }

    public IdentityActions(ReviewModel model, Session session) {
        this.model = model;
        this.session = session;
        this.dialogs = session.shell().dialogs();
    }

    public void moveEpisode() {
        model.episode()
                .get()
                .ifPresent(episode -> ask(
                        "Move " + episode.summary().name() + " to another patient",
                        "The episode keeps its decisions, and takes the other patient's name and birth date.",
                        "Move",
                        (target, reason) -> patients().moveEpisode(episode.id(), target, reason)));
    }

    public void mergePatient() {
        model.episode()
                .get()
                .map(episode -> episode.summary().patientId())
                .ifPresentOrElse(
                        patient -> ask(
                                "Merge patient " + patient + " into another",
                                "All their episodes, and their later files, go to the other patient, whose name and birth date stand.",
                                "Merge",
                                (target, reason) -> patients().merge(patient, target, reason)),
                        () -> session.shell().notices().say("This episode names no patient"));
    }

    public void settleConflict() {
        EpisodeSummary summary = model.episode().get().map(Episode::summary).orElse(null);
        String ownId = summary == null ? null : summary.patientId();
        String disputedId = summary == null ? null : summary.disputedId();
        if (ownId == null || disputedId == null) {
            session.shell().notices().say("This episode has no identity conflict");
            return;
        }
        session.tasks()
                .fetch(
                        () -> List.of(describe(disputedId), describe(ownId)),
                        people -> askToSettle(ownId, disputedId, people.get(0), people.get(1)));
    }

    private void askToSettle(String ownId, String disputedId, String known, String arrived) {
        RadioButton same = new RadioButton("One person: file these episodes under the known patient");
        RadioButton different = new RadioButton("Two people: keep these episodes apart, as " + ownId);
        different.setMnemonicParsing(false);
        ToggleGroup choice = new ToggleGroup();
        choice.getToggles().addAll(same, different);
        TextArea reason = Widgets.textBox("");
        Button settle = dialogs.confirm(
                "Settle the identity conflict",
                Dialogs.narrow(
                        Widgets.paragraph("Known: " + known + "\nThis file: " + arrived),
                        same,
                        different,
                        Widgets.labelled("Reason, without naming the patient", reason)),
                "Settle",
                () -> save(
                        same.isSelected()
                                ? (target, why) -> patients().merge(ownId, target, why)
                                : (target, why) -> patients().keepApart(ownId, why),
                        disputedId,
                        reason.getText()));
        settle.disableProperty().bind(choice.selectedToggleProperty().isNull().or(isBlank(reason)));
    }

    private void ask(String title, String effect, String verb, Refiling refiling) {
        TextField target = new TextField();
        Label found = Widgets.paragraph(" ", "strong");
        TextArea reason = Widgets.textBox("");
        // Showing who has the ID catches a typing error before it misfiles anything.
        target.textProperty()
                .subscribe((before, typed) -> session.tasks()
                        .fetch(() -> typed.isBlank() ? " " : describe(typed.strip()), words -> {
                            if (typed.equals(target.getText())) {
                                found.setText(words);
                            }
                        }));
        Button proceed = dialogs.confirm(
                title,
                Dialogs.narrow(
                        Widgets.paragraph(effect),
                        Widgets.labelled("The other patient's ID", target),
                        found,
                        Widgets.labelled("Reason, without naming the patient", reason)),
                verb,
                () -> save(refiling, target.getText(), reason.getText()));
        proceed.disableProperty().bind(isBlank(target).or(isBlank(reason)));
        Platform.runLater(target::requestFocus);
    }

    private void save(Refiling refiling, String target, String reason) {
        session.withName(
                () -> session.tasks()
                        .queue(
                                () -> {
                                    refiling.run(target.strip(), reason.strip());
                                    return target;
                                },
                                done -> {
                                    session.shell().notices().say("Saved, with a row in the audit trail");
                                    session.poll();
                                }),
                () -> {});
    }

    private String describe(String patientId) throws UserException {
        return patients()
                .find(patientId)
                .map(patient ->
                        patient.id() + " · " + TextDirection.isolated(requireNonNullElse(patient.name(), "no name"))
                                + (patient.birthDate() == null ? "" : " · born " + patient.birthDate()) + " · "
                                + Words.count(patient.episodes(), "episode"))
                .orElse("Nobody has this ID yet: it makes a new patient");
    }

    private Patients patients() {
        return session.workspace().patients();
    }

    private static javafx.beans.binding.BooleanBinding isBlank(TextInputControl field) {
        return Bindings.createBooleanBinding(() -> field.getText().isBlank(), field.textProperty());
    }
}
