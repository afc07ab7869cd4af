package org.rhythmdesk.review.store.decisions;

import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Statements;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Signatures;
import org.rhythmdesk.review.store.episodes.Episodes;
import org.rhythmdesk.task.UserException;

/** Hands out episodes for reports and messages, and only as they were signed. */
public final class Results {
    private final Database database;

    public Results(Database database) {
        this.database = database;
    }

    /**
     * Loads an episode and checks its signatures, at one moment of the workspace.
     *
     * @throws UserException if it is not what was signed, or is final without the physician's signature that it needs
     */
    public Episode load(long episodeId) throws UserException {
        return database.read(handle -> {
            Episode episode = Episodes.load(handle, episodeId, null);
            check(handle, episode.summary(), episode.statements());
            return episode;
        });
    }

    private void check(Handle handle, EpisodeSummary episode, Statements statements) throws UserException {
        SignOff signOff = episode.signOff();
        SignOff countersignature = episode.signing().countersignature();
        if (signOff == null) {
            if (episode.signing().stage() != Signing.Stage.OPEN) {
                throw new UserException(episode.name() + " has no signature, so its result is held. Sign it off.");
            }
            return;
        }
        Signatures signatures = new Signatures(handle, episode.id());
        if (!signatures.covers(Signatures.Capacity.REVIEWER, signOff)) {
            throw mismatch(episode, signOff);
        }
        if (countersignature != null
                && !signatures.covers(
                        Signatures.Capacity.PHYSICIAN,
                        countersignature,
                        statements.interpretation(),
                        statements.plan())) {
            throw mismatch(episode, countersignature);
        }
        if (countersignature == null
                && episode.signing().isFinal()
                && signatures.lastNeededCountersigning()
                && !Countersigning.wasSwitchedOffSince(handle, database.isServer(), signOff.at())
                && Stages.needsPhysician(handle, episode)) {
            throw new UserException(
                    episode.name() + " needs the physician's signature, so its result is held. Countersign it.");
        }
    }

    static UserException mismatch(EpisodeSummary episode, SignOff signature) {
        return new UserException(
                episode.name() + " is not what " + signature.reviewer()
                        + " signed: it was changed outside RhythmDesk, so its result is held. Reopen it, look at it and sign it again.");
    }
}
