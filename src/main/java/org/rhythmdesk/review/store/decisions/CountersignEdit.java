package org.rhythmdesk.review.store.decisions;

import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Adds a physician's signature to an episode that is signed off, or takes it back. */
record CountersignEdit(long episodeId, SignOff countersigned, SignOff signature, boolean adds) implements Edit {
    @Override
    public void apply(Transaction transaction) throws UserException {
        EpisodeSummary episode = Worklist.summary(transaction.handle, episodeId);
        SignOff present = episode.signing().countersignature();
        if (!countersigned.equals(episode.signOff())) {
            throw new UserException(episode.name() + " has been reopened meanwhile. Look at it again.");
        }
        if (adds && present != null) {
            throw new UserException(episode.name() + " has already been countersigned by " + present.reviewer() + ".");
        }
        if (!adds && !signature.equals(present)) {
            throw new UserException(episode.name() + " no longer has that signature.");
        }
        if (adds) {
            transaction.handle.execute(
                    "INSERT INTO countersignature VALUES (?, ?, ?)",
                    episodeId,
                    signature.reviewer(),
                    signature.at().toEpochMilli());
            transaction.audit(episodeId, null, "countersignature", null, signature.reviewer(), null);
        } else {
            remove(transaction, episodeId, signature);
        }
        transaction.advance(episodeId, Transaction.Occasion.COUNTERSIGNED);
    }

    @Override
    public Edit inverse() {
        return new CountersignEdit(episodeId, countersigned, signature, !adds);
    }

    static void remove(Transaction transaction, long episodeId, SignOff signature) {
        transaction.handle.execute("DELETE FROM countersignature WHERE episode_id = ?", episodeId);
        transaction.audit(episodeId, null, "countersignature", signature.reviewer(), null, null);
    }
}
