package org.rhythmdesk.review.store.decisions;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/**
 * Moves an episode between open, awaiting the physician and final. A result that becomes final is recorded, and queued
 * for the outbox, in the transaction of the signature that made it so.
 */
final class Stages {

    private Stages() {}

    static void advance(Transaction transaction, long id, Transaction.Occasion occasion) throws UserException {
        EpisodeSummary episode = Worklist.summary(transaction.handle, id);
        Signing signing = episode.signing();
        Signing.Stage stage = Signing.Stage.OPEN;
        if (episode.isSignedOff()) {
            boolean waits = signing.countersignature() == null
                    && (episode.flagged() || episode.verdict() == Verdict.TRUE || signing.sentBack() != null)
                    && (!signing.isFinal()
                            || occasion == Transaction.Occasion.FLAGGED
                            || occasion == Transaction.Occasion.COUNTERSIGNED)
                    && Countersigning.isRequired(transaction.handle, transaction.server);
            stage = waits ? Signing.Stage.AWAITING_PHYSICIAN : Signing.Stage.FINAL;
        }
        boolean issued = stage == Signing.Stage.FINAL
                && (!signing.isFinal()
                        || occasion == Transaction.Occasion.REFILED
                        || occasion == Transaction.Occasion.COUNTERSIGNED);
        transaction.handle.execute(
                "UPDATE episode SET stage = ?, result_version = ? WHERE id = ?",
                Columns.id(stage),
                issued ? issue(transaction, episode) : signing.version(),
                id);
    }

    /** Returns the result's version. A result that stands as it last did, as after an undo and a redo, keeps its own. */
    private static int issue(Transaction transaction, EpisodeSummary episode) {
        Handle handle = transaction.handle;
        String fingerprint = episode.signing().fingerprint();
        String digest = digest(handle, episode);
        Map.Entry<Integer, String> last = handle.select(
                        "SELECT version, digest FROM final_result WHERE fingerprint = ? ORDER BY version DESC LIMIT 1",
                        fingerprint)
                .map((row, context) -> Map.entry(row.getInt(1), row.getString(2)))
                .findOne()
                .orElse(Map.entry(0, ""));
        if (last.getValue().equals(digest)) {
            return last.getKey();
        }
        handle.execute(
                "INSERT INTO final_result (fingerprint, version, digest, final_at, delivery) VALUES (?, ?, ?, ?, ?)",
                fingerprint,
                last.getKey() + 1,
                digest,
                transaction.now.toEpochMilli(),
                Outbox.target(handle).isPresent() ? "due" : "unsent");
        return last.getKey() + 1;
    }

    private static String digest(Handle handle, EpisodeSummary episode) {
        List<String> content = handle.select("""
                SELECT -1, analysis_revision || ' ' || coalesce(note, '') FROM episode_detail WHERE episode_id = ?
                UNION ALL SELECT ordinal, ordinal || ' ' || label FROM sub_episode WHERE episode_id = ? AND origin IS NOT NULL ORDER BY 1""", episode.id(), episode.id())
                .map((row, context) -> row.getString(2))
                .list();
        return InboxLedger.signature(Arrays.asList(
                        episode.patientId(),
                        episode.signOff(),
                        episode.signing().countersignature(),
                        episode.verdict(),
                        episode.cause(),
                        content)
                .toString());
    }
}
