package org.rhythmdesk.review.store;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.UserException;

/** Where a workspace is kept. Its {@code toString} is fit for a message. */
public sealed interface Location {
    /** A folder, or a PostgreSQL JDBC URL. */
    static Location parse(String text) throws UserException {
        if (!text.startsWith("jdbc:") && !text.matches("(?i)postgres(ql)?://.*")) {
            try {
                return new Local(Path.of(text).toAbsolutePath().normalize());
            } catch (InvalidPathException invalid) {
                throw new UserException(text + ": not a valid folder name", invalid);
            }
        }
        if (text.matches("(?i).*password=.*") || text.matches("[^?]*//[^/?]*@.*")) {
            throw new UserException(
                    "The workspace URL must not hold a password, because command lines are visible to others. "
                            + "Name the user with ?user=NAME and put the password in ~/.pgpass, or type it when asked.");
        }
        if (!text.startsWith("jdbc:postgresql:")) {
            throw new UserException(
                    "A shared workspace is a PostgreSQL URL such as jdbc:postgresql://HOST/DATABASE?user=NAME; a local one is a folder.");
        }
        return new Server(text, null);
    }

    /** A folder that holds an SQLite database and its backups. */
    record Local(Path folder) implements Location {
        public Path file() {
            return folder.resolve("workspace.db");
        }

        @Override
        public String toString() {
            return folder.toString();
        }
    }

    /** A PostgreSQL database. Without a password, {@code PGPASSWORD} or the user's {@code .pgpass} gives it. */
    record Server(String url, @Nullable String password) implements Location {
        public Server withPassword(String typed) {
            return new Server(url, typed);
        }

        @Override
        public String toString() {
            return url.replaceFirst("\\?.*", "");
        }
    }
}
