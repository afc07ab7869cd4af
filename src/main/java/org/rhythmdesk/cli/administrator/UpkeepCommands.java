package org.rhythmdesk.cli.administrator;

import java.nio.file.Path;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.review.store.Location;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** The commands that look after a workspace. */
public final class UpkeepCommands {
    private UpkeepCommands() {}

    @CommandLine.Command(
            name = "backup",
            description = "Writes the whole workspace to one file, while others go on working.")
    public static final class BackUp extends Subcommand {
        @CommandLine.Parameters(paramLabel = "FILE", description = "The file to write.")
        Path file = Path.of("");

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                desk.workspace().backups().backUp(file, progress());
            }
            print("Backed up to %s", file);
            return 0;
        }
    }

    @CommandLine.Command(
            name = "restore",
            description = "Replaces the workspace's contents with a backup's, after backing them up.")
    public static final class Restore extends Subcommand {
        @CommandLine.Parameters(paramLabel = "FILE", description = "The backup.")
        Path file = Path.of("");

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = WorkspaceOptions.open(workspace.request(this))) {
                print(
                        "Restored. The earlier contents are in %s",
                        desk.workspace().backups().restore(file, progress()));
            }
            return 0;
        }
    }

    @CommandLine.Command(name = "move", description = "Moves a local workspace to a team's empty PostgreSQL database.")
    public static final class Move extends Subcommand {
        @CommandLine.Parameters(paramLabel = "URL", description = "jdbc:postgresql://HOST/DATABASE?user=NAME")
        String url = "";

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            if (!(WorkspaceOptions.parse(this, url) instanceof Location.Server server)) {
                throw wrongUsage("The target is a URL such as jdbc:postgresql://HOST/DATABASE?user=NAME");
            }
            try (Desk source = workspace.openExisting(this);
                    Desk target = WorkspaceOptions.open(
                            Desk.Request.of(AppFolders.ofUser()).at(server))) {
                source.workspace().backups().copyInto(target.workspace(), progress());
                print(
                        "Moved to %s. Open it with --workspace and that URL. %s is left as a backup; later changes there do not follow.",
                        server, source.workspace().location());
            }
            return 0;
        }
    }

    @CommandLine.Command(
            name = "delete-patient",
            description = "Erases a patient's name, recordings, decisions and history for good.")
    public static final class DeletePatient extends Subcommand {
        @CommandLine.Parameters(paramLabel = "PATIENT", description = "The patient's ID, as in the export.")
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
                print(
                        "Deleted the patient and %d of their episodes. Backups and exports are not touched.",
                        desk.workspace().patients().delete(patientId, reason));
            }
            return 0;
        }
    }
}
