package org.rhythmdesk.review.store.decisions;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.database.Signatures;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Signs an episode off, or reopens it. */
record SignOffEdit(
        long episodeId,
        @Nullable SignOff before,
        @Nullable SignOff after,
        @Nullable String reason) implements Edit {
    @Override
    public void apply(Transaction transaction) throws UserException {
        EpisodeSummary episode = Worklist.summary(transaction.handle, episodeId);
        if (!Objects.equals(episode.signOff(), before)) {
            Worklist.requireOpen(transaction.handle, episodeId);
            throw new UserException(episode.name() + " has already been reopened.");
        }
        SignOff countersignature = episode.signing().countersignature();
        if (countersignature != null && reason == null) {
            throw new UserException(episode.name() + " has been countersigned by " + countersignature.reviewer()
                    + ". Reopen it, with a reason, to change it.");
        }
        Signatures.withdrawCountersignature(transaction, episodeId);
        if (after != null) {
            if (transaction
                            .handle
                            .select(
                                    "SELECT count(*) FROM sub_episode WHERE episode_id = ? AND origin = 'conflict'",
                                    episodeId)
                            .mapTo(int.class)
                            .one()
                    > 0) {
                throw new UserException(
                        episode.name()
                                + " cannot be signed off while reviewers disagree on a strip. Nothing was saved; look at their labels first.");
            }
            sign(transaction, episode, Signatures.Capacity.REVIEWER, after);
        }
        transaction
                .handle
                .createUpdate("UPDATE episode SET signed_by = ?, signed_at = ? WHERE id = ?")
                .bind(0, after == null ? null : after.reviewer())
                .bind(1, after == null ? null : Long.valueOf(after.at().toEpochMilli()))
                .bind(2, episodeId)
                .execute();
        transaction.audit(episodeId, null, "status", words(before), words(after), reason);
        transaction.advance(episodeId, Transaction.Occasion.SIGNATURES);
    }

    /** Records a new signature. One that an undo or a redo brings back must still fit the episode. */
    static void sign(
            Transaction transaction,
            EpisodeSummary episode,
            Signatures.Capacity capacity,
            SignOff signature,
            String... sentences)
            throws UserException {
        if (signature.equals(new SignOff(transaction.reviewer, transaction.now))) {
            Signatures.add(transaction, episode.id(), capacity, sentences);
        } else if (!new Signatures(transaction.handle, episode.id()).covers(capacity, signature, sentences)) {
            throw new UserException(episode.name() + " has changed since " + signature.reviewer()
                    + " signed it, so that signature cannot come back. Look at it again, and sign it anew.");
        }
    }

    @Override
    public Edit inverse() {
        return new SignOffEdit(episodeId, after, before, null);
    }

    private static String words(@Nullable SignOff signOff) {
        return signOff == null ? "open" : "signed off by " + signOff.reviewer();
    }
}
