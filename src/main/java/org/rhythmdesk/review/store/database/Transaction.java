package org.rhythmdesk.review.store.database;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.UserException;

/** One write: its author, its time, its IDs and its audit rows, which are saved with it or not at all. */
public final class Transaction {
    public final Handle handle;
    public final String reviewer;
    public final Instant now;
    public final boolean server;

    private final String action;
    private final Set<Long> touched = new LinkedHashSet<>();
    private final Map<Long, Occasion> advancing = new LinkedHashMap<>();
    private final Set<String> reordered = new LinkedHashSet<>();
    private final long firstRevision;
    private long revision;

    /** What has happened to an episode. */
    public enum Occasion {
        /** It was signed off or reopened, or a reason to wait for the physician has gone. */
        SIGNATURES,
        /** It was flagged, so that even a final result may need the physician. */
        FLAGGED,
        /** A countersignature came or went, which changes the names on the result. */
        COUNTERSIGNED,
        /** It now belongs to another patient, so that a final result must be issued again. */
        REFILED
    }

    private Transaction(Database database, Handle handle, String action, long revision, Instant now) {
        this.handle = handle;
        this.reviewer = database.reviewer();
        this.server = database.isServer();
        this.action = action;
        this.firstRevision = revision;
        this.revision = revision;
        this.now = now;
    }

    static Transaction begin(Database database, Handle handle, String action) throws UserException {
        // Writing first takes the lock that orders all writers, in both databases.
        handle.execute("UPDATE workspace SET revision = revision + 1");
        long[] state = handle.select("SELECT revision, " + database.nowSql() + ", format_version FROM workspace")
                .map((row, context) -> new long[] {row.getLong(1), row.getLong(2), row.getLong(3)})
                .one();
        if (state[2] > Migrations.CURRENT.latest()) {
            throw new UserException(
                    "A newer RhythmDesk has upgraded this workspace. Nothing was changed; install that version to go on.");
        }
        return new Transaction(database, handle, action, state[0], Instant.ofEpochMilli(state[1]));
    }

    /** A number larger than any handed out before in this workspace. */
    public long nextId() {
        return ++revision;
    }

    public void skipIdsTo(long used) {
        revision = Math.max(revision, used);
    }

    public void audit(String subject, @Nullable String before, @Nullable String after, @Nullable String reason) {
        audit(null, null, subject, before, after, reason);
    }

    public void audit(
            @Nullable Long episodeId,
            @Nullable Integer ordinal,
            String subject,
            @Nullable String before,
            @Nullable String after,
            @Nullable String reason) {
        handle.createUpdate("INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
                .bind(0, nextId())
                .bind(1, now.toEpochMilli())
                .bind(2, reviewer)
                .bind(3, action)
                .bind(4, episodeId)
                .bind(5, ordinal)
                .bind(6, subject)
                .bind(7, before)
                .bind(8, after)
                .bind(9, reason)
                .execute();
    }

    /** Marks an episode as changed, so that its line in the worklist is renewed and other windows notice. */
    public void touch(long episodeId) {
        touched.add(episodeId);
    }

    /** Marks an episode as changed in a way that may make its result final, or no longer so. */
    public void advance(long episodeId, Occasion occasion) {
        touch(episodeId);
        advancing.put(episodeId, occasion);
    }

    /** Has a patient's episodes placed anew, because their plan or their history has changed. */
    public void reorder(String patientId) {
        reordered.add(patientId);
    }

    /** Returns the episodes that this write has changed. */
    public Set<Long> touched() {
        return touched;
    }

    /** Returns the episodes whose stage this write may have changed, each with the occasion. */
    public Map<Long, Occasion> advancing() {
        return advancing;
    }

    /** Returns the patients whose episodes must be placed anew. */
    public Set<String> reordered() {
        return reordered;
    }

    public long revision() {
        return revision;
    }

    void finish() {
        if (revision != firstRevision) {
            handle.execute("UPDATE workspace SET revision = ?", revision);
        }
    }
}
