package org.rhythmdesk.review.store;

import java.time.Instant;
import java.util.LinkedHashSet;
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

    private final String action;
    private final Set<Long> touched = new LinkedHashSet<>();
    private final long firstRevision;
    private long revision;

    private Transaction(Handle handle, String reviewer, String action, long revision, Instant now) {
        this.handle = handle;
        this.reviewer = reviewer;
        this.action = action;
        this.firstRevision = revision;
        this.revision = revision;
        this.now = now;
    }

    static Transaction begin(Handle handle, String reviewer, String action, String nowSql) throws UserException {
        // Writing first takes the lock that orders all writers, in both databases.
        handle.execute("UPDATE workspace SET revision = revision + 1");
        long[] state = handle.select("SELECT revision, " + nowSql + ", format_version FROM workspace")
                .map((row, context) -> new long[] {row.getLong(1), row.getLong(2), row.getLong(3)})
                .one();
        if (state[2] > Migrations.CURRENT.latest()) {
            throw new UserException(
                    "A newer RhythmDesk has upgraded this workspace. Nothing was changed; install that version to go on.");
        }
        return new Transaction(handle, reviewer, action, state[0], Instant.ofEpochMilli(state[1]));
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

    /** Refuses a change to an episode that is gone or signed off. */
    void requireOpen(long episodeId) throws UserException {
        EpisodeSummary episode = Worklist.summary(handle, episodeId);
        SignOff signOff = episode.signOff();
        if (signOff != null) {
            throw new UserException(
                    episode.name() + " was signed off by " + signOff.reviewer() + ". Reopen it to change it.");
        }
    }

    void finish() {
        for (long episodeId : touched) {
            Worklist.renew(handle, episodeId, revision);
        }
        if (revision != firstRevision) {
            handle.execute("UPDATE workspace SET revision = ?", revision);
        }
    }
}
