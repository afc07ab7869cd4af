package org.rhythmdesk.report;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.transmissions.Transmissions.Received;
import org.rhythmdesk.task.UserException;

/** The workspace's transmissions as a table. An anonymous one has no serial numbers, times or notes. */
public final class TransmissionTable {
    private TransmissionTable() {}

    /** Returns the number of rows written. */
    public static int write(Workspace workspace, Path file, boolean anonymous) throws UserException {
        Pseudonyms ids = WorkspaceTables.begin(workspace, file, anonymous, "transmissions");
        List<Received> all = workspace.transmissions().all();
        CsvFile.write(
                file,
                "patient,session_at,device_serial,battery_status,af_burden_percent,episodes,counters,notes,attention,signed_by,signed_at",
                csv -> all.forEach(received -> csv.writeRecord(
                        CsvFile.text(ids.patient(received.patientId())),
                        ids.freeText(Optional.ofNullable(received.sessionAt())
                                .map(Moment::exported)
                                .orElse("")),
                        CsvFile.text(ids.freeText(received.serial())),
                        Objects.toString(received.status().battery(), ""),
                        Optional.ofNullable(received.status().afBurdenPercent())
                                .map(percent -> BigDecimal.valueOf(percent)
                                        .stripTrailingZeros()
                                        .toPlainString())
                                .orElse(""),
                        Integer.toString(received.episodes()),
                        CsvFile.text(received.status().counters().stream()
                                .map(Transmission.Counter::describe)
                                .collect(Collectors.joining("; "))),
                        CsvFile.text(
                                ids.freeText(String.join("; ", received.status().notes()))),
                        received.attention().stream()
                                .map(reason -> Columns.id(reason.kind()))
                                .distinct()
                                .collect(Collectors.joining("+")),
                        CsvFile.text(Optional.ofNullable(received.signOff())
                                .map(SignOff::reviewer)
                                .orElse("")),
                        CsvFile.time(Optional.ofNullable(received.signOff())
                                .map(SignOff::at)
                                .orElse(null)))));
        return all.size();
    }
}
