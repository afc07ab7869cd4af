package org.rhythmdesk.review.store.database;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.task.UserException;

/** Where a workspace is kept. Its {@code toString} is fit for a message. */
public sealed interface Location {
    /** A folder, or a PostgreSQL URL as JDBC or psql takes it. */
    static Location parse(String text) throws UserException {
        if (!text.startsWith("jdbc:") && !text.matches("(?i)postgres(ql)?://.*")) {
            try {
                return new Local(Path.of(text).toAbsolutePath().normalize());
            } catch (InvalidPathException invalid) {
                throw new UserException(text + ": not a valid folder name", invalid);
            }
        }
        if (text.matches("(?i).*password=.*") || text.matches("[^?]*//[^/?@]*:[^?]*@.*")) {
            throw new UserException(
                    "The workspace URL must not hold a password, because command lines are visible to others. "
                            + "Put the password in ~/.pgpass, or type it when asked.");
        }
        Matcher parts = Pattern.compile("(?i)(?:jdbc:)?postgres(?:ql)?://(?:([^/?]*)@)?([^/?]*)/?([^?]*)(?:\\?(.*))?")
                .matcher(text);
        if (parts.matches()) {
            String query = Stream.of(
                            parts.group(1) == null
                                    ? null
                                    : "user=" + parts.group(1).replace("+", "%2B"),
                            parts.group(4))
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining("&"));
            return new Server(
                    "jdbc:postgresql://" + parts.group(2) + "/" + parts.group(3) + (query.isEmpty() ? "" : "?" + query),
                    null);
        }
        if (!text.startsWith("jdbc:postgresql:")) {
            throw new UserException(
                    "A shared workspace is a PostgreSQL URL such as postgresql://NAME@HOST/DATABASE; a local one is a folder.");
        }
        return new Server(text, null);
    }

    /** A folder that holds an SQLite database and its backups. */
    record Local(Path folder) implements Location {
        public Path file() {
            return folder.resolve(ProtectedFiles.WORKSPACE_FILE);
        }

        @Override
        public String toString() {
            return folder.toString();
        }
    }

    /** A PostgreSQL database. Without a password, {@code PGPASSWORD} or the user's {@code .pgpass} gives it. */
    record Server(String url, @Nullable String password) implements Location {
        /** Whether every host that the URL names is a loopback address. No name is looked up. */
        boolean isOnThisMachine() {
            Properties parsed = org.postgresql.Driver.parseURL(url, null);
            return parsed != null
                    && Arrays.stream(parsed.getProperty("PGHOST", "").split(",", -1))
                            .allMatch(host -> host.matches("(?i)|localhost|127(\\.\\d+){3}|\\[?::1]?"));
        }

        public Server withPassword(String typed) {
            return new Server(url, typed);
        }

        @Override
        public String toString() {
            return url.replaceFirst("\\?.*", "");
        }
    }
}
