package org.rhythmdesk.review.store.database;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.task.UserException;

/** Who changed what and when, from what to what. */
public final class AuditTrail {
    private static final String SELECT =
            "SELECT a.*, coalesce(e.name, f.name) AS name FROM audit a LEFT JOIN episode e ON e.id = a.episode_id LEFT JOIN former_episode f ON f.id = a.episode_id ";

    private final Database database;

    /** A way in which data leaves the workspace. */
    public enum Reading {
        EXPORT("Export"),
        REPORT("Report"),
        BACKUP("Back up");

        private final String action;

        Reading(String action) {
            this.action = action;
        }
    }

    /** Text that does not apply is empty. */
    public record Entry(
            Instant at,
            String reviewer,
            String action,
            String episode,
            @Nullable Double startSeconds,
            String subject,
            String before,
            String after,
            String reason) {}

    public AuditTrail(Database database) {
        this.database = database;
    }

    /**
     * Records that data is about to leave the workspace. The file's name is left out, since it can name a patient.
     *
     * @param what such as "labels, anonymous"
     * @param episodeId the episode that it concerns, if it is one
     */
    public void record(Reading reading, String what, @Nullable Long episodeId) throws UserException {
        database.write(reading.action, transaction -> {
            transaction.audit(episodeId, null, Columns.id(reading), null, what, null);
            return reading;
        });
    }

    /** Newest first. */
    public List<Entry> latest(int count) throws UserException {
        return database.read(handle -> handle.select(SELECT + "ORDER BY a.id DESC LIMIT ?", count)
                .map((row, context) -> entry(row))
                .list());
    }

    /** Newest first. */
    public List<Entry> of(long episodeId) throws UserException {
        return database.read(handle -> handle.select(SELECT + "WHERE a.episode_id = ? ORDER BY a.id DESC", episodeId)
                .map((row, context) -> entry(row))
                .list());
    }

    /** The row of the last restore or move, which an open window watches for. */
    public Optional<Entry> lastRestore() throws UserException {
        return database.connected(handle -> handle.select(SELECT + "WHERE a.id = (SELECT last_restore FROM workspace)")
                .map((row, context) -> entry(row))
                .findOne());
    }

    /** Oldest first, without holding them all in memory. Returns their number. */
    public int forEach(Consumer<Entry> consumer) throws UserException {
        return database.read(handle -> handle.select(SELECT + "ORDER BY a.id")
                .map((row, context) -> entry(row))
                .forEachWithCount(consumer));
    }

    private static Entry entry(ResultSet row) throws SQLException {
        int ordinal = row.getInt("ordinal");
        Double startSeconds = row.wasNull() ? null : Double.valueOf(ordinal * Span.SUB_EPISODE_SECONDS);
        return new Entry(
                Instant.ofEpochMilli(row.getLong("changed_at")),
                row.getString("reviewer"),
                row.getString("action"),
                text(row, "name"),
                startSeconds,
                row.getString("subject"),
                text(row, "old_value"),
                text(row, "new_value"),
                text(row, "reason"));
    }

    private static String text(ResultSet row, String column) throws SQLException {
        return requireNonNullElse(row.getString(column), "");
    }
}
