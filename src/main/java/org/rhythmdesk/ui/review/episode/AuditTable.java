package org.rhythmdesk.ui.review.episode;

import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import javafx.scene.control.TableView;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Entries of the audit trail as a table. */
public final class AuditTable {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());

    private AuditTable() {}

    public static TableView<AuditTrail.Entry> of(List<AuditTrail.Entry> entries) {
        TableView<AuditTrail.Entry> table = Widgets.table(
                "Audit trail",
                "Nothing has been changed yet",
                List.of(
                        Widgets.column("When", 150, entry -> TIME.format(entry.at())),
                        Widgets.column("Who", 100, AuditTrail.Entry::reviewer),
                        Widgets.column("Action", 120, AuditTrail.Entry::action),
                        Widgets.column(
                                "Episode",
                                150,
                                entry -> entry.episode()
                                        + (entry.startSeconds() == null
                                                ? ""
                                                : " at " + Words.offset(entry.startSeconds()))),
                        Widgets.column("What", 125, AuditTrail.Entry::subject),
                        Widgets.column("From", 130, AuditTrail.Entry::before),
                        Widgets.column("To", 150, AuditTrail.Entry::after),
                        Widgets.column("Reason", 140, AuditTrail.Entry::reason)));
        table.getItems().setAll(entries);
        table.setPrefSize(1080, 440);
        return table;
    }
}
