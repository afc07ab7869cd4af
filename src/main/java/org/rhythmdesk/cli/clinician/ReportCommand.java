package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.DayReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.report.PeriodReport;
import org.rhythmdesk.report.exchange.EpisodeResult;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "report",
        description = {
            "Writes the report of an episode, a day or a patient's period as PDF.",
            "An episode's can also be an HL7 v2 ORU^R01 message (OUT.hl7) or a FHIR R4 bundle (OUT.json), each with the PDF inside."
        },
        customSynopsis = {
            "rhythmdesk report [OPTIONS] EPISODE OUT.pdf|OUT.hl7|OUT.json",
            "       rhythmdesk report [OPTIONS] --day DATE OUT.pdf",
            "       rhythmdesk report [OPTIONS] --patient ID [--month YYYY-MM | --from DATE [--to DATE]] OUT.pdf"
        })
public final class ReportCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "EPISODE OUT",
            hideParamSyntax = true,
            arity = "1..2",
            description = "The episode, as in the export, and the file to write.")
    List<String> arguments = List.of();

    @CommandLine.Option(
            names = "--day",
            paramLabel = "DATE",
            description = "Reports on this day, YYYY-MM-DD or today, in place of an episode.")
    @Nullable
    String day;

    @CommandLine.Option(
            names = "--patient",
            paramLabel = "ID",
            description = "Reports on this patient's period, in place of an episode.")
    @Nullable
    String patientId;

    @CommandLine.Option(
            names = "--month",
            paramLabel = "YYYY-MM",
            description = "The patient's period. Default: the month of their latest episode.")
    @Nullable
    String month;

    @CommandLine.Option(
            names = "--from",
            paramLabel = "DATE",
            description = "The period's first day, in place of --month.")
    @Nullable
    String from;

    @CommandLine.Option(names = "--to", paramLabel = "DATE", description = "The period's last day. Default: today.")
    @Nullable
    String to;

    @CommandLine.Option(
            names = "--paper",
            paramLabel = "a4|letter",
            description = "Default: as set in the window, or usual in the locale.")
    @Nullable
    PaperSize paper;

    @CommandLine.Option(
            names = "--bundle",
            paramLabel = "collection|transaction",
            description = "The kind of FHIR bundle. A server can be sent a transaction. Default: collection.")
    Bundle bundle = Bundle.COLLECTION;

    enum Bundle {
        COLLECTION,
        TRANSACTION
    }

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        if (arguments.size() != (day == null && patientId == null ? 2 : 1) || (day != null && patientId != null)) {
            throw wrongUsage("Give EPISODE OUT.pdf, or --day DATE OUT.pdf, or --patient ID OUT.pdf");
        }
        LocalDate date = day == null ? null : parse("--day", day);
        PeriodReport.Scope scope = statedScope();
        Path file = Path.of(arguments.get(arguments.size() - 1));
        if (patientId != null && EpisodeResult.formatOf(file).isPresent()) {
            throw wrongUsage("A patient's period is reported as PDF; only an episode's report can be HL7 or FHIR");
        }
        Optional<Outbox.Format> format = EpisodeResult.formatOf(file);
        if (bundle == Bundle.TRANSACTION && !format.equals(Optional.of(Outbox.Format.FHIR))) {
            throw wrongUsage("--bundle goes with EPISODE OUT.json");
        }
        try (Desk desk = workspace.openExisting(this)) {
            PaperSize size = paper != null ? paper : desk.paper();
            if (patientId != null) {
                PeriodReport.write(
                        desk.workspace(),
                        scope != null ? scope : latestMonth(desk, patientId),
                        size,
                        file,
                        progress(),
                        err()::println);
            } else if (date != null) {
                DayReport.write(desk.workspace(), date, size, file, progress(), err()::println);
            } else {
                EpisodeResult.write(
                        desk.workspace(),
                        desk.workspace().episodes().idOf(arguments.get(0)),
                        size,
                        Set.of(),
                        file,
                        bundle == Bundle.TRANSACTION ? Optional.of(Outbox.Format.TRANSACTION) : format,
                        err()::println);
            }
        }
        err().println("Wrote " + file);
        return 0;
    }

    private PeriodReport.@Nullable Scope statedScope() {
        if (month == null && from == null && to == null) {
            return null;
        }
        if (patientId == null || (month == null) == (from == null) || (month != null && to != null)) {
            throw wrongUsage("A period is --patient ID with either --month, or --from and perhaps --to");
        }
        if (from != null) {
            PeriodReport.Scope scope =
                    new PeriodReport.Scope(patientId, parse("--from", from), parse("--to", to == null ? "today" : to));
            if (scope.last().isBefore(scope.first())) {
                throw wrongUsage("The period ends before it starts");
            }
            return scope;
        }
        try {
            return PeriodReport.Scope.of(patientId, YearMonth.parse(month));
        } catch (DateTimeParseException invalid) {
            throw wrongUsage("--month takes YYYY-MM, not '" + month + "'");
        }
    }

    private static PeriodReport.Scope latestMonth(Desk desk, String patientId) throws UserException {
        return desk.workspace().worklist().ofPatient(patientId).stream()
                .findFirst()
                .map(latest -> PeriodReport.Scope.of(patientId, YearMonth.from(latest.time())))
                .orElseThrow(() -> new UserException("The workspace has no patient " + patientId + "."));
    }

    private LocalDate parse(String option, String text) {
        try {
            return text.equals("today") ? LocalDate.now(ZoneId.systemDefault()) : LocalDate.parse(text);
        } catch (DateTimeParseException invalid) {
            throw wrongUsage(option + " takes YYYY-MM-DD or today, not '" + text + "'");
        }
    }
}
