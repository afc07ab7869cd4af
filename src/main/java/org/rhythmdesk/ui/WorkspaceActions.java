package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import javafx.scene.control.CheckBox;
import javafx.scene.control.DatePicker;
import javafx.scene.layout.VBox;
import javafx.util.converter.LocalDateStringConverter;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.report.DayReport;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.upkeep.Backups;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.episode.AuditTable;
import org.rhythmdesk.ui.shell.Dialogs;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The menu actions that concern the whole workspace. */
final class WorkspaceActions {
    private static final int AUDIT_ROWS_SHOWN = 5000;

    private final Session session;
    private final Dialogs dialogs;

    @FunctionalInterface
    private interface Table {
        int write(Workspace workspace, Path file, boolean anonymous) throws UserException;
    }

    WorkspaceActions(Session session) {
        this.session = session;
        this.dialogs = session.shell().dialogs();
    }

    void export() {
        export("Export labels", "labels.csv", "strip", WorkspaceTables::subEpisodes);
    }

    private void export(String title, String name, String noun, Table table) {
        CheckBox anonymous = new CheckBox("Anonymous: numbers in place of IDs, and no notes or reasons");
        dialogs.confirm(
                title,
                Dialogs.narrow(
                        Widgets.paragraph("An episode's ID is its file's name, which may name the patient."),
                        anonymous),
                "Save…",
                () -> dialogs.saveFile(title, name, file -> {
                    boolean hidden = anonymous.isSelected();
                    session.tasks()
                            .start(
                                    "Exporting",
                                    progress -> table.write(session.workspace(), file, hidden),
                                    rows -> say(Words.count(rows, noun) + " exported to " + file));
                }));
    }

    void dayReport() {
        DatePicker day = new DatePicker(LocalDate.now(ZoneId.systemDefault()));
        day.setEditable(false);
        day.setConverter(new LocalDateStringConverter(Words.DAY, Words.DAY));
        day.setPrefWidth(280);
        day.setAccessibleText("Day");
        dialogs.confirm(
                "A day's report",
                Dialogs.narrow(
                        Widgets.paragraph(
                                "It covers the episodes that were recorded, imported or signed off on this day."),
                        day),
                "Save…",
                () -> {
                    LocalDate chosen = day.getValue();
                    dialogs.saveFile(
                            "Save the day's report",
                            "day-" + chosen + ".pdf",
                            file -> session.tasks()
                                    .start(
                                            "Report",
                                            progress -> DayReport.write(
                                                    session.workspace(),
                                                    chosen,
                                                    session.desk().paper(),
                                                    file,
                                                    progress,
                                                    session.tasks()::warn),
                                            count -> say("Report of " + Words.count(count, "episode") + " saved as "
                                                    + file)));
                });
    }

    void showAuditTrail() {
        session.tasks()
                .fetch(
                        () -> session.workspace().audit().latest(AUDIT_ROWS_SHOWN),
                        entries -> dialogs.show(
                                "Audit trail",
                                new VBox(
                                        8,
                                        Widgets.growing(AuditTable.of(entries)),
                                        Widgets.row(
                                                10,
                                                Widgets.button("Export all as CSV…", this::exportAuditTrail, "small"),
                                                Widgets.text(
                                                        entries.size() < AUDIT_ROWS_SHOWN
                                                                ? ""
                                                                : Words.format(
                                                                        "The latest %,d are shown; the export has them all.",
                                                                        entries.size()),
                                                        "muted",
                                                        "fine")))));
    }

    void backUp() {
        dialogs.saveFile(
                "Back up the workspace",
                "rhythmdesk-" + LocalDate.now(ZoneId.systemDefault()) + ".db",
                file -> session.tasks()
                        .start(
                                "Backing up",
                                progress -> {
                                    session.workspace().backups().backUp(file, progress);
                                    return file;
                                },
                                written -> say("Backed up to " + written)));
    }

    void restore() {
        session.tasks()
                .fetch(
                        () -> {
                            session.workspace().team().require(Role.ADMINISTRATOR, "restoring a backup");
                            return session.workspace().backups();
                        },
                        backups -> dialogs.openFile("Restore a backup", this::restore));
    }

    /** Shows what would go, and asks. */
    void restore(Path file) {
        Backups backups = session.workspace().backups();
        session.tasks()
                .start(
                        "Reading the backup",
                        progress -> backups.preview(file),
                        preview -> dialogs.offer(
                                        "Restore " + FileNames.name(file) + "?",
                                        Dialogs.narrow(
                                                Widgets.paragraph(String.join("\n", preview.describe())),
                                                Widgets.paragraph(
                                                        "What is here now is first backed up to " + backups.folder()
                                                                + ".",
                                                        "muted",
                                                        "fine")),
                                        "Restore",
                                        () -> session.tasks()
                                                .start(
                                                        "Restoring",
                                                        progress -> backups.restore(file, progress),
                                                        safety -> {
                                                            session.forgetHistory();
                                                            say("Restored. The earlier contents are in " + safety);
                                                        }))
                                .getStyleClass()
                                .add("danger"));
    }

    /**
     * Analyses the open episodes again. This is needed after an update of RhythmDesk, or a renewal that was cancelled.
     */
    void renewSuggestions() {
        session.tasks()
                .start(
                        "Renewing suggestions",
                        session.desk()::reanalyze,
                        count -> say("Suggestions renewed for " + Words.count(count, "episode")));
    }

    void switchReviewer() {
        if (session.workspace().isShared()) {
            say("On a shared workspace the reviewer is the database's user");
        } else {
            session.askName(
                    "Who is reviewing?",
                    "This name goes with every decision from now on.",
                    name -> true,
                    () -> {},
                    () -> {});
        }
    }

    void removeSamples() {
        dialogs.confirm(
                "Remove the simulated samples",
                "They go with their decisions. No other episode is touched.",
                "Remove",
                () -> session.tasks().queue(session.workspace().erasing()::removeSamples, count -> {
                    session.forgetHistory();
                    say(Words.count(count, "simulated episode") + " removed");
                }));
    }

    void about() {
        String version = requireNonNullElse(getClass().getPackage().getImplementationVersion(), "development build");
        dialogs.show(
                "RhythmDesk",
                Dialogs.narrow(
                        Widgets.paragraph(
                                "A workstation for reviewing single-lead ECG. It suggests, and a person decides."),
                        Widgets.paragraph("It is research software, not a certified medical device.", "strong"),
                        Widgets.paragraph(
                                "Version: " + version + "\nWorkspace: "
                                        + session.workspace().location() + "\nLicence: GNU GPL, version 3",
                                "muted",
                                "fine")));
    }

    private void exportAuditTrail() {
        export("Export the audit trail", "audit.csv", "change", WorkspaceTables::auditTrail);
    }

    private void say(String remark) {
        session.shell().notices().say(remark);
    }
}
