package org.rhythmdesk.review.store.decisions;

import java.time.Instant;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** Whether true, flagged and serious episodes need a physician's signature before their results are final. */
public final class Countersigning {

    private final Database database;

    public Countersigning(Database database) {
        this.database = database;
    }

    /** Until someone chooses, it is required in a team that has a physician, and nowhere else. */
    public boolean isRequired() throws UserException {
        return database.read(handle -> Team.countersigns(handle, database.isServer()));
    }

    /** Switching it on holds for later sign-offs. Switching it off makes every waiting result final. */
    public void require(boolean required) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "switching countersigning on or off");
        database.write("Change settings", transaction -> {
            boolean before = Team.countersigns(transaction.handle, database.isServer());
            SharedSettings.write(transaction.handle, Team.COUNTERSIGNING, words(required));
            transaction.audit(Team.COUNTERSIGNING, words(before), words(required), null);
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

    private static String words(boolean required) {
        return required ? "on" : "off";
    }

    /** Switching it off makes final what was waiting, and that stays so when it is switched on again. */
    static boolean wasSwitchedOffSince(Handle handle, boolean server, Instant time) {
        return !Team.countersigns(handle, server)
                || handle.select(
                                        "SELECT count(*) FROM audit WHERE changed_at >= ? AND subject = ? AND new_value = ?",
                                        time.toEpochMilli(),
                                        Team.COUNTERSIGNING,
                                        words(false))
                                .mapTo(int.class)
                                .one()
                        > 0;
    }
}
