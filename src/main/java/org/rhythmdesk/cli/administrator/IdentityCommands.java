package org.rhythmdesk.cli.administrator;

import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** The commands that correct whose episodes are whose. */
public final class IdentityCommands {
    private IdentityCommands() {}

    @CommandLine.Command(name = "move-episode", description = "Files an episode under another patient.")
    public static final class MoveEpisode extends Subcommand {
        @CommandLine.Parameters(index = "0", paramLabel = "EPISODE", description = "The episode, as in the export.")
        String episode = "";

        @CommandLine.Parameters(index = "1", paramLabel = "PATIENT", description = "A patient's ID, known or new.")
        String patientId = "";

        @CommandLine.Option(
                names = "--reason",
                required = true,
                paramLabel = "TEXT",
                description = "For the audit trail; it should not name the patient.")
        String reason = "";

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                desk.workspace()
                        .patients()
                        .moveEpisode(desk.workspace().episodes().load(episode).id(), patientId, reason);
            }
            print("Moved %s to patient %s.", episode, patientId);
            return 0;
        }
    }

    @CommandLine.Command(
            name = "merge-patients",
            description = "Gives all of a patient's episodes, and their later files, to another patient.")
    public static final class MergePatients extends Subcommand {
        @CommandLine.Parameters(index = "0", paramLabel = "PATIENT", description = "The ID of the patient who goes.")
        String patientId = "";

        @CommandLine.Parameters(
                index = "1",
                paramLabel = "INTO",
                description = "The ID that stays, with its name and birth date. It may be new.")
        String intoId = "";

        @CommandLine.Option(
                names = "--reason",
                required = true,
                paramLabel = "TEXT",
                description = "For the audit trail; it should not name the patient.")
        String reason = "";

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                print(
                        "Patient %s now has the %d episodes of %s.",
                        intoId, desk.workspace().patients().merge(patientId, intoId, reason), patientId);
            }
            return 0;
        }
    }
}
