package org.rhythmdesk.review.store.decisions;

import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** The smallest change that can be undone. It knows what it replaces, and refuses to replace anything else. */
interface Edit {
    long episodeId();

    void apply(Transaction transaction) throws UserException;

    Edit inverse();
}
