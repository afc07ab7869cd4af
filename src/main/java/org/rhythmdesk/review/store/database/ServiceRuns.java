package org.rhythmdesk.review.store.database;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.rhythmdesk.task.UserException;

/** The unattended service's signs of life, by the database's clock. */
public final class ServiceRuns {
    /** How often a running service is heard. */
    public static final Duration INTERVAL = Duration.ofSeconds(5);

    private static final Duration SILENT_AFTER = Duration.ofMinutes(1);

    private final Database database;

    /** @param troubled whether its inbox cannot be read, or it has refused an arrival within the last day */
    public record Run(Instant seenAt, boolean running, boolean troubled) {}

    public ServiceRuns(Database database) {
        this.database = database;
    }

    public void record(boolean running, boolean troubled) throws UserException {
        database.connected(handle -> handle.execute(
                "INSERT INTO service_run VALUES (1, " + database.nowSql()
                        + ", ?, ?) ON CONFLICT (id) DO UPDATE SET seen_at = excluded.seen_at, stopped = excluded.stopped, troubled = excluded.troubled",
                running ? 0 : 1,
                troubled ? 1 : 0));
    }

    /** Returns nothing if no service has run on this workspace. */
    public Optional<Run> last() throws UserException {
        return database.connected(handle -> handle.select(
                        "SELECT seen_at, stopped, troubled, " + database.nowSql() + " - seen_at FROM service_run")
                .map((row, context) -> new Run(
                        Instant.ofEpochMilli(row.getLong(1)),
                        row.getInt(2) == 0 && row.getLong(4) < SILENT_AFTER.toMillis(),
                        row.getInt(3) == 1))
                .findOne());
    }

    /** Ends the windows' warning about a service that was stopped for good. */
    public void forget() throws UserException {
        database.connected(handle -> handle.execute("DELETE FROM service_run"));
    }
}
