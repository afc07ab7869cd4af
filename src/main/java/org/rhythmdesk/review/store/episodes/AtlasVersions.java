package org.rhythmdesk.review.store.episodes;

import java.time.Instant;
import java.util.List;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.task.UserException;

/** The atlases trained from this workspace's decisions. All are kept, so that any can be returned to. */
public final class AtlasVersions {
    private final Database database;

    /** {@code comparison} says how it scored against the atlas in use when it was trained. */
    public record Version(long id, String name, Instant createdAt, String createdBy, String comparison) {}

    public AtlasVersions(Database database) {
        this.database = database;
    }

    /** Newest first. */
    public List<Version> list() throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT id, name, created_at, created_by, comparison FROM atlas_version ORDER BY id DESC")
                .map((row, context) -> new Version(
                        row.getLong(1),
                        row.getString(2),
                        Instant.ofEpochMilli(row.getLong(3)),
                        row.getString(4),
                        row.getString(5)))
                .list());
    }

    public Version add(String name, String comparison, byte[] atlas) throws UserException {
        return database.write("Train atlas", transaction -> {
            Version version =
                    new Version(transaction.nextId(), name, transaction.now, transaction.reviewer, comparison);
            transaction.handle.execute(
                    "INSERT INTO atlas_version VALUES (?, ?, ?, ?, ?, ?)",
                    version.id(),
                    name,
                    transaction.now.toEpochMilli(),
                    transaction.reviewer,
                    comparison,
                    atlas);
            transaction.audit("atlas", null, name, comparison);
            return version;
        });
    }

    public byte[] content(long id) throws UserException {
        return database.read(handle -> handle.select("SELECT atlas FROM atlas_version WHERE id = ?", id)
                .mapTo(byte[].class)
                .findOne()
                .orElseThrow(() -> new UserException("That atlas version is no longer in the workspace.")));
    }
}
