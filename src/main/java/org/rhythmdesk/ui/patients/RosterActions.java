package org.rhythmdesk.ui.patients;

import java.util.List;
import java.util.Objects;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.NumberLists;
import org.rhythmdesk.review.Attention;
import org.rhythmdesk.review.Enrolment;
import org.rhythmdesk.review.store.patients.Roster;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;

/** The dialogs that enrol and discharge patients, and set the limits. */
record RosterActions(Session session) {
    interface Change {
        void save() throws UserException;
    }

    /** Saves a change under the reviewer's name, and says so. */
    static void save(Session session, Change change, String done) {
        session.withName(
                () -> session.tasks()
                        .queue(
                                () -> {
                                    change.save();
                                    return done;
                                },
                                words -> {
                                    session.shell().notices().say(words);
                                    session.poll();
                                }),
                () -> {});
    }

    /** @param known the patient to enrol again, or null for a new one */
    void enrol(Roster.@Nullable Entry known) {
        TextField id = field("enrol-id", known == null ? "" : known.id(), "As the transmissions will give it");
        TextField family = field("enrol-family", "", "");
        TextField given = field("enrol-given", "", "");
        TextField born = field("enrol-born", "", "1950-01-31");
        TextField model = field("enrol-model", "", "");
        TextField serial = field("enrol-serial", "", "");
        TextField implanted = field("enrol-implanted", "", "2026-01-31");
        Button enrol = session.shell()
                .dialogs()
                .confirm(
                        "Enrol a patient",
                        Dialogs.narrow(
                                Widgets.labelled("Patient ID", id),
                                Widgets.row(
                                        10,
                                        Widgets.labelled("Family name", family),
                                        Widgets.labelled("Given name", given),
                                        Widgets.labelled("Born", born)),
                                Widgets.row(
                                        10,
                                        Widgets.labelled("Device model", model),
                                        Widgets.labelled("Serial number", serial),
                                        Widgets.labelled("Implanted", implanted)),
                                Widgets.paragraph(
                                        "Only the ID is needed. From now on the monitor counts as silent if nothing comes from it.",
                                        "muted",
                                        "fine")),
                        "Enrol",
                        () -> {
                            Enrolment enrolment = new Enrolment(
                                    id.getText(),
                                    family.getText(),
                                    given.getText(),
                                    born.getText(),
                                    model.getText(),
                                    serial.getText(),
                                    implanted.getText());
                            save(session, () -> session.workspace().roster().enrol(enrolment), "Enrolled");
                        });
        Runnable check = () -> enrol.setDisable(
                id.getText().isBlank() || !Enrolment.isDate(born.getText()) || !Enrolment.isDate(implanted.getText()));
        List.of(id, born, implanted).forEach(field -> field.textProperty().subscribe(text -> check.run()));
    }

    void discharge(Roster.Entry patient) {
        session.shell()
                .dialogs()
                .confirm(
                        "Discharge " + Objects.requireNonNullElse(patient.name(), patient.id()),
                        "Their monitor will no longer count as silent. Their episodes stay, and whatever still arrives is listed for review.",
                        "Discharge",
                        () -> save(session, () -> session.workspace().roster().discharge(patient.id()), "Discharged"));
    }

    void setBurdenLimit(Roster.Entry patient) {
        Double own = patient.burdenLimit();
        session.shell()
                .dialogs()
                .ask(
                        "AF burden limit",
                        "Above how many per cent do this patient's transmissions need attention? Leave it empty for the clinic's limit.",
                        own == null ? "" : figure(own),
                        "Save",
                        text -> text.isEmpty() || isPercent(text),
                        text -> save(
                                session,
                                () -> session.workspace()
                                        .roster()
                                        .setBurdenLimit(patient.id(), text.isEmpty() ? null : number(text)),
                                "Limit saved"),
                        () -> {});
    }

    void setLimits() {
        session.tasks().fetch(session.workspace().roster()::limits, limits -> {
            TextField days = field("silent-days", Integer.toString(limits.silentDays()), "");
            TextField burden = field("burden-percent", figure(limits.burdenPercent()), "");
            Button accept = session.shell()
                    .dialogs()
                    .confirm(
                            "The clinic's limits",
                            Dialogs.narrow(
                                    Widgets.labelled("A monitor is silent after this many days", days),
                                    Widgets.labelled("AF burden needs attention above this many per cent", burden)),
                            "Save",
                            () -> {
                                Roster.Limits wanted =
                                        new Roster.Limits((int) number(days.getText()), number(burden.getText()));
                                save(session, () -> session.workspace().roster().setLimits(wanted), "Limits saved");
                            });
            List.of(days, burden)
                    .forEach(field -> field.textProperty()
                            .subscribe(text -> accept.setDisable(
                                    !days.getText().strip().matches("[1-9]\\d{0,2}") || !isPercent(burden.getText()))));
        });
    }

    private static TextField field(String id, String text, String prompt) {
        TextField field = new TextField(text);
        field.setId(id);
        field.setPromptText(prompt);
        return field;
    }

    private static String figure(double percent) {
        return Attention.percent(percent).replace(" %", "");
    }

    private static double number(String text) {
        return NumberLists.number(text.strip().replace(',', '.'), Double.NaN);
    }

    private static boolean isPercent(String text) {
        return number(text) >= 0 && number(text) <= 100;
    }
}
