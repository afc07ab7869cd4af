package org.rhythmdesk.review.store;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.task.UserException;

/** One write: its author, its time, its IDs and its audit rows, which are saved with it or not at all. */
final class Transaction {
    final Handle handle;
    final String reviewer;
    final Instant now;
    final boolean server;

    private final String action;
    private final Set<Long> touched = new LinkedHashSet<>();
    private final Map<Long, Stages.Occasion> advancing = new LinkedHashMap<>();
    private final Set<String> reordered = new LinkedHashSet<>();
    private final long firstRevision;
    private long revision;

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
    long nextId() {
        return ++revision;
    }

    void skipIdsTo(long used) {
        revision = Math.max(revision, used);
    }

    void audit(String subject, @Nullable String before, @Nullable String after, @Nullable String reason) {
        audit(null, null, subject, before, after, reason);
    }

    void audit(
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
    void touch(long episodeId) {
        touched.add(episodeId);
    }

    /** Marks an episode as changed in a way that may make its result final, or no longer so. */
    void advance(long episodeId, Stages.Occasion occasion) {
        touch(episodeId);
        advancing.put(episodeId, occasion);
    }

    /** Has a patient's episodes placed anew, because their plan or their history has changed. */
    void reorder(String patientId) {
        reordered.add(patientId);
    }

    /** Refuses a change to an episode that is gone or signed off. */
    void requireOpen(long episodeId) throws UserException {
        EpisodeSummary episode = Worklist.summary(handle, episodeId);
        SignOff signOff = episode.signOff();
        if (signOff != null) {
            throw new UserException(
                    episode.name() + " was signed off by " + signOff.reviewer() + ". Reopen it to change it.");
        }
    }

    void finish() throws UserException {
        for (Map.Entry<Long, Stages.Occasion> episode : advancing.entrySet()) {
            Stages.advance(this, episode.getKey(), episode.getValue());
        }
        for (long episodeId : touched) {
            WorklistLines.renew(handle, episodeId, revision);
        }
        WorklistLines.reorderAfterSigning(handle, advancing.keySet());
        for (String patientId : reordered) {
            WorklistLines.reorder(handle, patientId);
        }
        if (revision != firstRevision) {
            handle.execute("UPDATE workspace SET revision = ?", revision);
        }
    }
}
