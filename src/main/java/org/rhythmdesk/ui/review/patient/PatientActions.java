package org.rhythmdesk.ui.review.patient;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.DatePicker;
import javafx.scene.control.TextArea;
import javafx.scene.control.TextField;
import javafx.util.converter.LocalDateStringConverter;
import org.rhythmdesk.report.PeriodReport;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Background;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.PlanEditor;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The dialogs about the open episode's patient: their indication, and the report of a period. */
public record PatientActions(ReviewModel model, Session session) {
    public void editIndication() {
        withPatient((episode, patientId) -> session.tasks()
                .fetch(
                        () -> Map.entry(
                                session.workspace().plans().of(patientId),
                                session.workspace().plans().ofClinic()),
                        loaded -> editIndication(episode, patientId, loaded.getKey(), loaded.getValue())));
    }

    private void editIndication(
            EpisodeSummary episode, String patientId, PatientPlans.Care care, Map<Indication, AlertPlan> clinic) {
        ObjectProperty<Optional<Indication>> indication =
                new SimpleObjectProperty<>(Optional.ofNullable(care.indication()));
        PlanEditor editor = new PlanEditor();
        Supplier<AlertPlan> base = () -> indication.get().map(clinic::get).orElse(AlertPlan.EMPTY);
        editor.show(care.own(), base.get());
        indication.subscribe((before, after) -> editor.show(editor.plan().orElse(care.own()), base.get()));
        ComboBox<Optional<Indication>> choice = Widgets.choice(
                "Indication",
                Stream.concat(
                                Stream.of(Optional.<Indication>empty()),
                                Stream.of(Indication.values()).map(Optional::of))
                        .toList(),
                option -> option.map(Indication::title).orElse("Not set"),
                indication);
        choice.setId("indication");
        editor.guard(session.shell()
                .dialogs()
                .confirm(
                        "Indication of " + episode.who(),
                        Dialogs.narrow(
                                choice,
                                editor,
                                Widgets.paragraph(
                                        "What you change here holds for this patient alone. It changes the order of the worklist, never what an episode shows.",
                                        "muted",
                                        "fine")),
                        "Save",
                        () -> {
                            PatientPlans.Care chosen = new PatientPlans.Care(
                                    indication.get().orElse(null), editor.plan().orElse(care.own()));
                            session.tasks()
                                    .queue(
                                            () -> {
                                                session.workspace().plans().set(patientId, chosen);
                                                return chosen;
                                            },
                                            saved -> session.poll());
                        }));
    }

    public void editBackground() {
        withPatient((episode, patientId) -> session.tasks()
                .fetch(() -> session.workspace().plans().background(patientId), seen -> {
                    TextField implanted = new TextField(Objects.toString(seen.implantDate(), ""));
                    implanted.setId("implant-date");
                    TextField anticoagulation = new TextField(seen.anticoagulation());
                    anticoagulation.setId("anticoagulation");
                    TextArea note = Widgets.textBox(seen.note());
                    note.setId("standing-note");
                    Button save = session.shell()
                            .dialogs()
                            .confirm(
                                    "Background of " + episode.who(),
                                    Dialogs.narrow(
                                            Widgets.labelled("Implant date, as YYYY-MM-DD", implanted),
                                            Widgets.labelled("Anticoagulation: the drug, or none", anticoagulation),
                                            Widgets.labelled("A note to stand beside every episode", note)),
                                    "Save",
                                    () -> {
                                        Background wanted = new Background(
                                                date(implanted.getText()).orElse(null),
                                                anticoagulation.getText().strip(),
                                                note.getText().strip());
                                        session.withName(
                                                () -> session.tasks()
                                                        .queue(
                                                                () -> {
                                                                    session.workspace()
                                                                            .plans()
                                                                            .setBackground(patientId, seen, wanted);
                                                                    return wanted;
                                                                },
                                                                saved -> session.poll()),
                                                () -> {});
                                    });
                    implanted
                            .textProperty()
                            .subscribe(text -> save.setDisable(
                                    !text.isBlank() && date(text).isEmpty()));
                    Platform.runLater(implanted::requestFocus);
                }));
    }

    private static Optional<LocalDate> date(String text) {
        try {
            return Optional.of(LocalDate.parse(text.strip()));
        } catch (DateTimeParseException invalid) {
            return Optional.empty();
        }
    }

    public void periodReport() {
        model.saveNote();
        withPatient((episode, patientId) -> {
            YearMonth month = YearMonth.from(episode.time());
            DatePicker first = picker(month.atDay(1));
            DatePicker last = picker(month.atEndOfMonth());
            Button save = session.shell()
                    .dialogs()
                    .confirm(
                            "Period report of " + episode.who(),
                            Dialogs.narrow(Widgets.labelled("First day", first), Widgets.labelled("Last day", last)),
                            "Save…",
                            () -> save(new PeriodReport.Scope(patientId, first.getValue(), last.getValue())));
            save.disableProperty()
                    .bind(Bindings.createBooleanBinding(
                            () -> last.getValue().isBefore(first.getValue()),
                            first.valueProperty(),
                            last.valueProperty()));
        });
    }

    private void save(PeriodReport.Scope scope) {
        session.shell()
                .dialogs()
                .saveFile(
                        "Save the period report",
                        scope.patientId().replaceAll("[^\\p{L}\\p{N}._-]", "_") + "-" + scope.first() + ".pdf",
                        file -> session.tasks()
                                .start(
                                        "Report",
                                        progress -> PeriodReport.write(
                                                session.workspace(),
                                                scope,
                                                session.desk().paper(),
                                                file,
                                                progress,
                                                session.tasks()::warn),
                                        count -> session.shell()
                                                .notices()
                                                .say("Report of " + Words.count(count, "episode") + " saved as "
                                                        + file)));
    }

    private static DatePicker picker(LocalDate day) {
        DatePicker picker = new DatePicker(day);
        picker.setEditable(false);
        picker.setConverter(new LocalDateStringConverter(Words.DAY, Words.DAY));
        picker.setPrefWidth(280);
        return picker;
    }

    private void withPatient(BiConsumer<EpisodeSummary, String> action) {
        EpisodeSummary episode = model.episode().get().map(Episode::summary).orElse(null);
        String patientId = episode == null ? null : episode.patientId();
        if (episode == null || patientId == null) {
            session.shell().notices().say("This episode names no patient");
        } else {
            action.accept(episode, patientId);
        }
    }
}
