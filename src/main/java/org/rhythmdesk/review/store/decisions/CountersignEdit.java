package org.rhythmdesk.review.store.decisions;

import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.database.Signatures;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.UserException;

/** Adds a physician's signature to an episode that is signed off, or takes it back. */
record CountersignEdit(
        long episodeId, SignOff countersigned, SignOff signature, String interpretation, String plan, boolean adds)
        implements Edit {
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
            if (countersigned.isBy(signature.reviewer())
                    && !Team.isNamedPhysician(transaction.handle, transaction.server)) {
                throw new UserException(episode.name() + " was signed off by " + countersigned.reviewer()
                        + ", so someone else must countersign it.");
            }
            if (!new Signatures(transaction.handle, episodeId).covers(Signatures.Capacity.REVIEWER, countersigned)) {
                throw Results.mismatch(episode, countersigned);
            }
            SignOffEdit.sign(transaction, episode, Signatures.Capacity.PHYSICIAN, signature, interpretation, plan);
            transaction.handle.execute(
                    "INSERT INTO countersignature (episode_id, physician, signed_at, interpretation, plan) VALUES (?, ?, ?, ?, ?)",
                    episodeId,
                    signature.reviewer(),
                    signature.at().toEpochMilli(),
                    interpretation,
                    plan);
            if (!interpretation.isEmpty() || !plan.isEmpty()) {
                transaction.audit(episodeId, null, "interpretation", null, interpretation, null);
                transaction.audit(episodeId, null, "plan", null, plan, null);
            }
            transaction.audit(episodeId, null, "countersignature", null, signature.reviewer(), null);
        } else {
            Signatures.withdrawCountersignature(transaction, episodeId);
        }
        transaction.advance(episodeId, Transaction.Occasion.COUNTERSIGNED);
    }

    @Override
    public Edit inverse() {
        return new CountersignEdit(episodeId, countersigned, signature, interpretation, plan, !adds);
    }
}
