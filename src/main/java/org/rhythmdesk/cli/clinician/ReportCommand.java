package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.DayReport;
import org.rhythmdesk.report.EpisodeReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "report",
        description = "Writes an episode's or a day's report as PDF.",
        customSynopsis = {
            "rhythmdesk report [OPTIONS] EPISODE OUT.pdf",
            "       rhythmdesk report [OPTIONS] --day DATE OUT.pdf"
        })
public final class ReportCommand extends Subcommand {
    @CommandLine.Parameters(
            paramLabel = "EPISODE OUT.pdf",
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
            names = "--paper",
            paramLabel = "a4|letter",
            description = "Default: as set in the window, or usual in the locale.")
    @Nullable
    PaperSize paper;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        if (arguments.size() != (day == null ? 2 : 1)) {
            throw wrongUsage("Give EPISODE OUT.pdf, or --day DATE OUT.pdf");
        }
        LocalDate date = day == null ? null : parse(day);
        Path file = Path.of(arguments.get(arguments.size() - 1));
        try (Desk desk = workspace.openExisting(this)) {
            PaperSize size = paper != null ? paper : desk.paper();
            if (date == null) {
                EpisodeReport.write(desk.workspace().episodes().load(arguments.get(0)), size, file, err()::println);
            } else {
                DayReport.write(desk.workspace(), date, size, file, progress(), err()::println);
            }
        }
        err().println("Wrote " + file);
        return 0;
    }

    private LocalDate parse(String text) {
        try {
            return text.equals("today") ? LocalDate.now(ZoneId.systemDefault()) : LocalDate.parse(text);
        } catch (DateTimeParseException invalid) {
            throw wrongUsage("--day takes YYYY-MM-DD or today, not '" + text + "'");
        }
    }
}
