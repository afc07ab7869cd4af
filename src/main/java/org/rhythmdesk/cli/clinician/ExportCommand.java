package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.TransmissionTable;
import org.rhythmdesk.report.WorkspaceTables;
import org.rhythmdesk.review.store.Workspace;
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
            names = "--transmissions",
            description = "Writes one row per transmission instead, with the device's status.")
    boolean transmissions;

    @CommandLine.Option(
            names = "--anonymous",
            description =
                    "Replaces the episodes' and patients' IDs by numbers drawn for this file alone, and leaves out notes and reasons.")
    boolean anonymous;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        if (Stream.of(audit, episodes, rhythms, transmissions)
                        .filter(chosen -> chosen)
                        .count()
                > 1) {
            throw wrongUsage("Choose one of --audit, --episodes, --rhythms and --transmissions");
        }
        try (Desk desk = workspace.openExisting(this)) {
            int rows = write(desk.workspace());
            err().println("Wrote " + rows + " rows to " + file);
            return 0;
        }
    }

    private int write(Workspace from) throws UserException {
        if (audit) {
            return WorkspaceTables.auditTrail(from, file, anonymous);
        }
        if (rhythms) {
            return WorkspaceTables.rhythms(from, file, anonymous);
        }
        if (transmissions) {
            return TransmissionTable.write(from, file, anonymous);
        }
        return episodes
                ? WorkspaceTables.episodes(from, file, anonymous)
                : WorkspaceTables.subEpisodes(from, file, anonymous);
    }
}
