package org.rhythmdesk.review.store.database;

import org.rhythmdesk.task.UserException;

/** The database wants a password, or refused the one given. A front can ask for it and try again. */
public final class LoginException extends UserException {
    private static final long serialVersionUID = 1L;

    LoginException(String message) {
        super(message);
    }
}
