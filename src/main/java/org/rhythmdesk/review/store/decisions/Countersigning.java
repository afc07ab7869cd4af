package org.rhythmdesk.review.store.decisions;

import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** Whether flagged and true episodes need a physician's signature before their results are final. */
public final class Countersigning {
    private static final String SETTING = "countersigning";

    private final Database database;

    public Countersigning(Database database) {
        this.database = database;
    }

    /** Until someone chooses, it is required in a team that has a physician, and nowhere else. */
    public boolean isRequired() throws UserException {
        return database.read(handle -> isRequired(handle, database.isServer()));
    }

    /** Switching it on holds for later sign-offs. Switching it off makes every waiting result final. */
    public void require(boolean required) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "switching countersigning on or off");
        database.write("Change settings", transaction -> {
            boolean before = isRequired(transaction.handle, database.isServer());
            SharedSettings.write(transaction.handle, SETTING, words(required));
            if (before != required) {
                transaction.audit(SETTING, words(before), words(required), null);
            }
            if (!required) {
                transaction
                        .handle
                        .select("SELECT id FROM episode WHERE stage = 'awaiting-physician' ORDER BY id")
                        .mapTo(long.class)
                        .forEach(id -> transaction.advance(id, Transaction.Occasion.SIGNATURES));
            }
            return required;
        });
    }

    static boolean isRequired(Handle handle, boolean server) {
        return SharedSettings.read(handle, SETTING)
                .map(words(true)::equals)
                .orElseGet(() -> server && Team.hasPhysician(handle));
    }

    private static String words(boolean required) {
        return required ? "on" : "off";
    }
}
