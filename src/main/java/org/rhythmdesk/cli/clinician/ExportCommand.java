package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "export",
        description = "Writes one row per 10 s strip of the workspace, with its suggestion and label.")
public final class ExportCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "OUT.csv", description = "The file to write.")
    Path file = Path.of("");

    @CommandLine.Option(names = "--audit", description = "Writes the audit trail instead.")
    boolean audit;

    @CommandLine.Option(
            names = "--episodes",
            description = "Writes one row per episode instead, with its verdict and the cause of a false alert.")
    boolean episodes;

    @CommandLine.Option(names = "--rhythms", description = "Writes one row per span of the reviewed timelines instead.")
    boolean rhythms;

    @CommandLine.Option(
            names = "--anonymous",
            description =
                    "Replaces the episodes' and patients' IDs by numbers drawn for this file alone, and leaves out notes and reasons.")
    boolean anonymous;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        if (Stream.of(audit, episodes, rhythms).filter(chosen -> chosen).count() > 1) {
            throw wrongUsage("Choose one of --audit, --episodes and --rhythms");
        }
        try (Desk desk = workspace.openExisting(this)) {
            int rows = audit
                    ? WorkspaceTables.auditTrail(desk.workspace(), file, anonymous)
                    : rhythms
                            ? WorkspaceTables.rhythms(desk.workspace(), file, anonymous)
                            : episodes
                                    ? WorkspaceTables.episodes(desk.workspace(), file, anonymous)
                                    : WorkspaceTables.subEpisodes(desk.workspace(), file, anonymous);
            err().println("Wrote " + rows + " rows to " + file);
            return 0;
        }
    }
}
