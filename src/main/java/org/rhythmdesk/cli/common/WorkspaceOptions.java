package org.rhythmdesk.cli.common;

import java.io.Console;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.LoginException;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

/** The options of every command that opens a workspace. */
public final class WorkspaceOptions {
    @CommandLine.Option(
            names = "--workspace",
            paramLabel = "DIR|URL",
            description =
                    "A folder, or a team's postgresql://NAME@HOST/DATABASE. Default: in the user's application data.")
    @Nullable
    public String workspace;

    @CommandLine.Option(
            names = "--reviewer",
            paramLabel = "NAME",
            description =
                    "Who is deciding, on a local workspace. Default: the name set in the window, or the system account's.")
    @Nullable
    public String reviewer;

    /** Returns what the options ask for. Without {@code --atlas}, the workspace's own choice of atlas applies. */
    public Desk.Request request(Subcommand command, AnalysisOptions analysis) {
        return request(
                command,
                command.commandLine().getParseResult().hasMatchedOption("--atlas") ? analysis.atlas : null,
                analysis.detector);
    }

    public Desk.Request request(Subcommand command) {
        return request(command, null, null);
    }

    private Desk.Request request(Subcommand command, @Nullable String atlas, @Nullable String detector) {
        AppFolders folders = AppFolders.ofUser();
        Location location = workspace == null ? new Location.Local(folders.workspace()) : parse(command, workspace);
        if (reviewer != null && (reviewer.isBlank() || location instanceof Location.Server)) {
            throw command.wrongUsage(
                    reviewer.isBlank()
                            ? "--reviewer needs a name"
                            : "On a shared workspace the reviewer is the database's user; leave --reviewer out");
        }
        return new Desk.Request(folders, location, reviewer, atlas, detector);
    }

    /** Opens the workspace, but refuses to create one, so that a mistyped folder does not become an empty workspace. */
    public Desk openExisting(Subcommand command) throws UserException {
        Desk.Request request = request(command);
        if (workspace != null
                && request.location() instanceof Location.Local local
                && !Files.isDirectory(local.folder())) {
            throw new UserException(local.folder(), "there is no workspace here. `rhythmdesk import` makes one");
        }
        return open(command, request);
    }

    public static Location parse(Subcommand command, String text) {
        try {
            return Location.parse(text);
        } catch (UserException invalid) {
            throw command.wrongUsage(String.valueOf(invalid.getMessage()));
        }
    }

    /** Opens a workspace and prints its standing warnings. It asks for a server's password if there is a terminal. */
    public static Desk open(Subcommand command, Desk.Request request) throws UserException {
        Desk desk = signIn(request);
        desk.workspace().warnings().forEach(warning -> command.err().println("Warning: " + warning));
        return desk;
    }

    /** As {@link #open}, but leaves the warnings to the caller. */
    public static Desk signIn(Desk.Request request) throws UserException {
        UserSettings settings = new UserSettings(request.folders().settings());
        try {
            return Desk.open(request, settings);
        } catch (LoginException refused) {
            Console console = System.console();
            char[] typed = console == null ? null : console.readPassword("Password for %s: ", request.location());
            if (typed == null || !(request.location() instanceof Location.Server server)) {
                throw refused;
            }
            return Desk.open(request.at(server.withPassword(new String(typed))), settings);
        }
    }
}
