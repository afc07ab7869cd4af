package org.rhythmdesk.ui.review.episode;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.report.exchange.EpisodeResult;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.review.store.upkeep.Erasing;
import org.rhythmdesk.ui.review.patient.IdentityActions;
import org.rhythmdesk.ui.review.patient.PatientActions;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The actions on the open episode that need a dialog. */
public final class EpisodeActions {
    private final ReviewModel model;
    private final Deciding deciding;
    private final Session session;
    private final Dialogs dialogs;
    private final InterpretationDialog interpretation;
    final IdentityActions identity;
    public final PatientActions patient;

    public EpisodeActions(ReviewModel model, Deciding deciding, Session session) {
        this.model = model;
        this.deciding = deciding;
        this.session = session;
        this.dialogs = session.shell().dialogs();
        interpretation = new InterpretationDialog(session, deciding);
        identity = new IdentityActions(model, session);
        patient = new PatientActions(model, session);
    }

    public void reopen() {
        model.episode()
                .get()
                .filter(episode -> episode.summary().isSignedOff())
                .ifPresentOrElse(
                        episode -> dialogs.askWhy(
                                "Reopen " + episode.summary().name(),
                                "Reopen",
                                reason -> deciding.reopen(episode, reason)),
                        () -> say("Only an episode that is signed off can be reopened"));
    }

    /** Lets the physician write on an episode that is signed off, and countersign it. */
    public void interpret() {
        model.episode().get().ifPresent(episode -> {
            if (episode.summary().signing().countersignature() != null
                    || !session.physician().get()
                    || model.isBlind()) {
                say("This episode is signed. Reopen it (R) to change anything");
            } else {
                deciding.asPhysician(interpretation::show);
            }
        });
    }

    public void wordConclusion() {
        model.decide(episode -> {
            if (episode.summary().isSignedOff() || model.isBlind()) {
                say(
                        model.isBlind()
                                ? "The conclusion is hidden in blind mode"
                                : "This episode is signed. Reopen it (R) to change anything");
                return;
            }
            boolean own = !episode.statements().ownConclusion().isEmpty();
            dialogs.ask(
                    "Conclusion",
                    "This line goes to the record, and no longer follows later changes. Empty it to get RhythmDesk's line back.",
                    episode.conclusion(),
                    "Save",
                    line -> true,
                    line -> deciding.wordConclusion(episode, !own && line.equals(episode.conclusion()) ? "" : line),
                    () -> {});
        });
    }

    /** Opens a follow-up, or closes the one that is open. */
    public void followUp() {
        model.decide(episode -> {
            if (episode.summary().followUp() == null) {
                dialogs.askText(
                        "Contact the patient",
                        "Why? The episode stays under To follow up until someone closes that.",
                        "Add",
                        why -> deciding.followUp(episode, why));
            } else {
                dialogs.askText(
                        "Close the follow-up",
                        "What was done? The note goes into the audit trail.",
                        "Close it",
                        note -> deciding.closeFollowUp(episode, note));
            }
        });
    }

    public void sendBack() {
        model.episode()
                .get()
                .filter(episode ->
                        episode.summary().isSignedOff() && session.physician().get())
                .ifPresentOrElse(
                        episode -> dialogs.askText(
                                "Send " + episode.summary().name() + " back",
                                "What should the reviewer look at? Tab leaves the box.",
                                "Send back",
                                note -> deciding.sendBack(episode, note)),
                        () -> say("Only a physician can send an episode back, and only once it is signed off"));
    }

    void signOffAsItStands() {
        model.episode()
                .get()
                .filter(episode -> !episode.summary().isSignedOff() && !model.isBlind())
                .ifPresent(episode -> dialogs.confirm(
                        "Sign off as it stands",
                        Words.count(
                                        episode.summary().subEpisodes()
                                                - episode.summary().labelled(),
                                        "strip") + " without a label will stay so."
                                + " The record will say: "
                                + Decisions.Closing.asItStands(episode, model.seen(episode))
                                        .conclusion(),
                        "Sign off",
                        () -> deciding.signOffAsItStands(episode)));
    }

    void changeKind() {
        model.episode().get().ifPresent(episode -> {
            ObjectProperty<Kind> kind =
                    new SimpleObjectProperty<>(episode.recording().kind());
            dialogs.confirm(
                    "Kind of recording",
                    Dialogs.narrow(
                            Widgets.paragraph(
                                    "The kind picks the beat detector. The episode is analysed again; its decisions stay."),
                            Widgets.choice("Kind", List.of(Kind.values()), Words::kind, kind)),
                    "Change",
                    () -> deciding.changeKind(episode, kind.get()));
        });
    }

    /** Saves the episode's report, with its strips filtered as they are on screen. */
    public void report(Set<DisplayFilter> filters) {
        report("Save the episode's report", "pdf", filters);
    }

    void message(Outbox.Format format) {
        report("Save the result as " + format.title(), format.extension(), Set.of());
    }

    private void report(String title, String extension, Set<DisplayFilter> filters) {
        model.saveNote();
        model.episode()
                .get()
                .ifPresent(episode -> dialogs.saveFile(
                        title,
                        episode.summary().name() + "." + extension,
                        file -> session.tasks()
                                .start(
                                        "Report",
                                        progress -> {
                                            EpisodeResult.write(
                                                    session.workspace(),
                                                    episode.id(),
                                                    session.desk().paper(),
                                                    filters,
                                                    file,
                                                    session.tasks()::warn);
                                            return file;
                                        },
                                        written -> say("Report saved as " + written))));
    }

    void exportBeats() {
        model.episode()
                .get()
                .ifPresent(episode -> dialogs.saveFile(
                        "Export beats as CSV, or as WFDB annotations (.atr)",
                        episode.summary().name() + "-beats.csv",
                        file -> session.tasks()
                                .fetch(
                                        () -> {
                                            session.workspace()
                                                    .audit()
                                                    .record(AuditTrail.Reading.EXPORT, "beats", episode.id());
                                            Exports.beats(
                                                    file,
                                                    episode.analysis().beats(),
                                                    episode.recording().lead().rateHz());
                                            return file;
                                        },
                                        written -> say("Beats saved as " + written))));
    }

    void showAuditTrail() {
        if (model.isBlind()) {
            say("The audit trail shows others' labels, so blind mode hides it");
            return;
        }
        model.episode()
                .get()
                .ifPresent(episode -> session.tasks()
                        .fetch(
                                () -> session.workspace().audit().of(episode.id()),
                                entries -> dialogs.show(
                                        "Audit trail of " + episode.summary().name(), AuditTable.of(entries))));
    }

    void deleteEpisode() {
        model.episode()
                .get()
                .ifPresent(episode -> erase(
                        "episode",
                        episode.summary().name(),
                        "its recording, decisions and history",
                        reason -> () -> session.workspace().erasing().deleteEpisode(episode.id(), reason),
                        () -> {}));
    }

    public void deletePatient(Runnable onDeleted) {
        model.episode()
                .get()
                .map(episode -> episode.summary().patientId())
                .ifPresent(patient -> erase(
                        "patient",
                        patient,
                        "their name, recordings, decisions and history",
                        reason -> () -> session.workspace().erasing().deletePatient(patient, reason),
                        onDeleted));
    }

    private void erase(
            String noun,
            String id,
            String what,
            Function<String, Tasks.Work<Erasing.Erased>> deletion,
            Runnable onDeleted) {
        session.tasks()
                .fetch(
                        () -> {
                            session.workspace().team().require(Role.ADMINISTRATOR, "erasing");
                            return id;
                        },
                        allowed -> askToErase(noun, id, what, deletion, onDeleted));
    }

    private void askToErase(
            String noun,
            String id,
            String what,
            Function<String, Tasks.Work<Erasing.Erased>> deletion,
            Runnable onDeleted) {
        TextField typed = new TextField();
        TextArea reason = Widgets.textBox("");
        Button delete = dialogs.confirm(
                "Delete " + noun + " " + id,
                Dialogs.narrow(
                        Widgets.paragraph(
                                "This erases " + what
                                        + " for good, and cannot be undone. The audit trail keeps only that it happened, by whom and why. Backups, exports and the original files are not touched."),
                        Widgets.labelled("Type " + id + " to confirm", typed),
                        Widgets.labelled("Reason, without naming the patient", reason)),
                "Delete",
                () -> {
                    Tasks.Work<Erasing.Erased> work =
                            deletion.apply(reason.getText().strip());
                    session.tasks().start("Deleting", progress -> work.run(), erased -> {
                        say(Words.count(erased.episodes(), "episode")
                                + (erased.finished() ? " deleted" : " removed from view"));
                        if (!erased.remains().isEmpty()) {
                            dialogs.show(
                                    "What remains of the deleted " + noun,
                                    Dialogs.narrow(erased.remains().stream()
                                            .map(Widgets::paragraph)
                                            .toArray(Node[]::new)));
                        }
                        session.forgetHistory();
                        onDeleted.run();
                    });
                });
        delete.getStyleClass().add("danger");
        delete.disableProperty().bind(typed.textProperty().isNotEqualTo(id));
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }
}
