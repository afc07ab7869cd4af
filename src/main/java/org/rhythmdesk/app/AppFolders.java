package org.rhythmdesk.app;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** Where RhythmDesk keeps a user's files. */
public record AppFolders(Path root) {
    /** The platform's application-data folder, unless the system property {@code rhythmdesk.home} names another. */
    public static AppFolders ofUser() {
        String chosen = System.getProperty("rhythmdesk.home");
        if (chosen != null) {
            return new AppFolders(Path.of(chosen));
        }
        String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        Path home = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
        if (system.startsWith("windows")) {
            return new AppFolders(variable("LOCALAPPDATA").orElse(home).resolve("RhythmDesk"));
        }
        return new AppFolders(
                system.startsWith("mac")
                        ? home.resolve("Library/Application Support/RhythmDesk")
                        : variable("XDG_DATA_HOME")
                                .orElse(home.resolve(".local/share"))
                                .resolve("rhythmdesk"));
    }

    public Path workspace() {
        return root.resolve("workspace");
    }

    /** The folder in which each running program lists its temporary files. */
    public Path scratchJournals() {
        return root.resolve("scratch");
    }

    public Path settings() {
        return root.resolve("settings.properties");
    }

    /** The folder for backups of a team's workspace, which has no folder of its own. */
    public Path serverBackups() {
        return root.resolve("backups");
    }

    private static Optional<Path> variable(String name) {
        return Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isBlank())
                .map(Path::of);
    }
}
