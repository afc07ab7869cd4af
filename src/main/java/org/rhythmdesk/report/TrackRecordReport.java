package org.rhythmdesk.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.report.PdfTable.Column;
import org.rhythmdesk.review.TrackRecord;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.task.UserException;

/** A workspace's track record as a PDF. */
public final class TrackRecordReport {
    private TrackRecordReport() {}

    public static void write(Workspace workspace, PaperSize paper, Path file, Consumer<String> warnings)
            throws UserException {
        TrackRecord record = workspace.evidence().trackRecord();
        WholeFile.check(file);
        workspace.audit().record(AuditTrail.Reading.REPORT, "track record", null);
        PdfSheets.write(file, paper, "Track record", warnings, sheets -> {
            sheets.heading(
                    "Track record: opinions against verdicts", record.alerts().size() + " signed alerts");
            sheets.paragraph(
                    "Method",
                    "Simulated episodes do not count. In brackets are 95 % intervals from resampling patients.");
            sheets.paragraph(
                    "Misses",
                    record.misses().isEmpty()
                            ? "No true alert was called likely false."
                            : "True alerts that were called likely false: "
                                    + record.misses().stream()
                                            .map(miss -> miss.name() + " ("
                                                    + miss.trigger().id()
                                                    + (miss.dismissible() ? ", dismissible)" : ")"))
                                            .collect(Collectors.joining(", ")));
            sheets.paragraph("Blind check", record.describeBlindCheck());
            for (TrackRecord.Grouping grouping : TrackRecord.Grouping.values()) {
                List<Column<TrackRecord.Line>> columns =
                        new ArrayList<>(List.of(new Column<>(grouping.title(), 56, TrackRecord.Line::group)));
                TrackRecord.columns()
                        .forEach(
                                (title, cell) -> columns.add(new Column<>(title, columns.size() <= 4 ? 22 : 58, cell)));
                sheets.advance(5);
                new PdfTable<>(columns).draw(sheets, record.by(grouping));
            }
        });
    }
}
