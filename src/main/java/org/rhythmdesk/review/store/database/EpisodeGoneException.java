package org.rhythmdesk.review.store.database;

import org.rhythmdesk.task.UserException;

/** The episode has been deleted, perhaps from another window. */
public final class EpisodeGoneException extends UserException {
    private static final long serialVersionUID = 1L;

    public EpisodeGoneException() {
        super("That episode has been deleted from the workspace.");
    }
}
