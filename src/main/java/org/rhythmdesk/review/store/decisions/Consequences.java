package org.rhythmdesk.review.store.decisions;

import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.WorklistLines;
import org.rhythmdesk.task.UserException;

/** Brings what follows from a change up to date, at the end of the change's own transaction. */
public final class Consequences {
    private Consequences() {}

    public static void follow(Transaction transaction) throws UserException {
        Handle handle = transaction.handle;
        for (Map.Entry<Long, Transaction.Occasion> episode :
                transaction.advancing().entrySet()) {
            Stages.advance(transaction, episode.getKey(), episode.getValue());
        }
        for (long episodeId : transaction.touched()) {
            WorklistLines.renew(handle, episodeId, transaction.revision());
        }
        WorklistLines.reorderAfterSigning(handle, transaction.advancing().keySet());
        for (String patientId : transaction.reordered()) {
            WorklistLines.reorder(handle, patientId);
        }
    }
}
