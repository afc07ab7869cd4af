package org.rhythmdesk.review.store.decisions;

import java.util.Arrays;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.InboxLedger;
import org.rhythmdesk.review.store.database.SignedContent;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.StoredAnalysis;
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
                    && (!signing.isFinal() || occasion != Transaction.Occasion.SIGNATURES)
                    && Team.countersigns(transaction.handle, transaction.server)
                    && needsPhysician(transaction.handle, episode);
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
                Outbox.isSet(handle) && !episode.simulated() ? "due" : "unsent");
        return last.getKey() + 1;
    }

    /** Whether an episode goes to the physician where countersigning is on. One that was ever countersigned always does. */
    static boolean needsPhysician(Handle handle, EpisodeSummary episode) throws UserException {
        return episode.flagged()
                || episode.verdict() == Verdict.TRUE
                || episode.signing().sentBack() != null
                || handle.select(
                                        "SELECT count(*) FROM audit WHERE episode_id = ? AND subject = 'countersignature'",
                                        episode.id())
                                .mapTo(int.class)
                                .one()
                        > 0
                || StoredAnalysis.reviewed(handle, episode).needsPhysician();
    }

    private static String digest(Handle handle, EpisodeSummary episode) {
        return InboxLedger.signature(Arrays.asList(
                        episode.signOff(), episode.signing().countersignature(), SignedContent.of(handle, episode.id()))
                .toString());
    }
}
