package org.rhythmdesk.cli.administrator;

import java.io.Console;
import java.nio.file.Path;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.upkeep.Erasing;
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

        @CommandLine.Option(names = "--yes", description = "Does not ask first. Without a terminal it never asks.")
        boolean yes;

        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = WorkspaceOptions.open(this, workspace.request(this))) {
                desk.workspace().backups().preview(file).describe().forEach(err()::println);
                if (!yes
                        && !isConfirmed(
                                "Replace the contents of " + desk.workspace().location() + "?")) {
                    err().println("Nothing was restored.");
                    return 1;
                }
                print(
                        "Restored. The earlier contents are in %s",
                        desk.workspace().backups().restore(file, progress()));
            }
            return 0;
        }

        private static boolean isConfirmed(String question) {
            Console console = System.console();
            if (console == null) {
                return true;
            }
            String answer = console.readLine("%s Type yes to go on: ", question);
            return answer != null && answer.strip().equalsIgnoreCase("yes");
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
                            this, Desk.Request.of(AppFolders.ofUser()).at(server))) {
                source.workspace().backups().copyInto(target.workspace().backups(), progress());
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
                Erasing.Erased erased = desk.workspace().erasing().deletePatient(patientId, reason);
                print(
                        erased.finished()
                                ? "Deleted the patient and %d of their episodes."
                                : "Removed the patient and %d of their episodes from view, but not yet from the disk.",
                        erased.episodes());
                return report(this, erased);
            }
        }
    }

    @CommandLine.Command(
            name = "finish-erasing",
            description = "Clears out of the database's files what a deletion had to leave there.")
    public static final class FinishErasing extends Subcommand {
        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                Erasing.Erased erased = desk.workspace().erasing().finish(err()::println);
                if (erased.finished()) {
                    print("Nothing that was deleted remains in the database's tables.");
                }
                return report(this, erased);
            }
        }
    }

    @CommandLine.Command(
            name = "remove-samples",
            description = "Removes the simulated sample episodes from the workspace.")
    public static final class RemoveSamples extends Subcommand {
        @CommandLine.Mixin
        WorkspaceOptions workspace = new WorkspaceOptions();

        @Override
        public Integer call() throws UserException {
            try (Desk desk = workspace.openExisting(this)) {
                print(
                        "Removed %d simulated episodes.",
                        desk.workspace().erasing().removeSamples());
            }
            return 0;
        }
    }

    private static int report(Subcommand command, Erasing.Erased erased) {
        erased.remains().forEach(command.out()::println);
        command.out().println("Backups kept elsewhere, exports, reports and the original files are not touched.");
        return erased.finished() ? 0 : 1;
    }
}
