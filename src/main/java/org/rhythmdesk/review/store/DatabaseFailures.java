package org.rhythmdesk.review.store;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.UserException;
import org.sqlite.SQLiteException;

/** Puts a database's failures into a user's words. The database's own message is dropped, as it can quote data. */
final class DatabaseFailures {
    private static final String NOT_SAVED = " That change was not saved; everything before it is safe.";

    private static final String MAYBE_SAVED = " That change may not have been saved; the screen shows only what is.";

    private DatabaseFailures() {}

    /** Whether SQLite found the file locked. */
    static boolean isBusy(Exception failure) {
        return sqlCause(failure) instanceof SQLiteException local && (local.getErrorCode() & 0xff) == 5;
    }

    /** @param changing whether a change was being saved, whose fate the user must be told */
    static UserException explain(String workspace, Exception failure, boolean changing) {
        SQLException cause = sqlCause(failure);
        if (cause instanceof SQLiteException local) {
            return new UserException(
                    workspace + ": " + sqlite(local.getErrorCode() & 0xff) + (changing ? NOT_SAVED : ""),
                    Faults.withoutMessages(failure));
        }
        if (cause != null) {
            String state = String.valueOf(cause.getSQLState());
            // The driver reports a missing password as a rejected connection.
            if (state.equals("28P01") || state.equals("08004")) {
                return new LoginException(
                        workspace + ": the password is missing or wrong. Put it in ~/.pgpass, or type it when asked.");
            }
            String fate = isDisconnected(state) ? MAYBE_SAVED : NOT_SAVED;
            return new UserException(
                    workspace + ": " + postgres(state) + (changing ? fate : ""), Faults.withoutMessages(failure));
        }
        throw new IllegalStateException(failure);
    }

    private static @Nullable SQLException sqlCause(Exception failure) {
        Throwable cause = failure;
        while (cause != null && !(cause instanceof SQLException)) {
            cause = cause.getCause();
        }
        return (SQLException) cause;
    }

    private static String sqlite(int code) {
        return switch (code) {
            case 5, 6 -> "another program has held the workspace for too long. Try again.";
            case 3, 8, 14 -> "the workspace cannot be written. Check that its folder is there and is not read-only.";
            case 10 -> "the disk could not be read or written. It may be full or disconnected.";
            case 11, 26 ->
                "the file is damaged, or is not a RhythmDesk workspace. Restore a backup into a new folder with `rhythmdesk restore`.";
            case 13 -> "the disk is full. Free some space and try again.";
            default -> "the database failed with SQLite code " + code + ".";
        };
    }

    private static boolean isDisconnected(String state) {
        return state.startsWith("08") || state.startsWith("57P") || state.equals("25P03");
    }

    private static String postgres(String state) {
        if (isDisconnected(state)) {
            return "there is no connection to the database. Check the address, the network and the server.";
        }
        return switch (state) {
            case "28000" -> "the server does not admit this user. Name yours with ?user=NAME in the URL.";
            case "3D000" -> "the server has no such database. Its administrator must create it first.";
            case "42501" ->
                "this database user is not allowed to do that. Make it a member of the role that owns the database.";
            case "25006" -> "the database is read-only.";
            case "53100" -> "the server's disk is full.";
            case "55P03" -> "another reviewer's change has held the workspace for too long. Try again.";
            default -> "the database failed with SQL state " + state + ".";
        };
    }
}
