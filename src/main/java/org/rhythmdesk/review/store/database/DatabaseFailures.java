package org.rhythmdesk.review.store.database;

import java.io.FileNotFoundException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;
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
            Optional<String> obstacle = connectionObstacle(cause);
            if (obstacle.isPresent()) {
                return new UserException(
                        workspace + ": " + obstacle.get() + (changing ? MAYBE_SAVED : ""),
                        Faults.withoutMessages(failure));
            }
            // A pooler gives every refusal this state: an unknown database or user, a wrong password, a full pool.
            if (state.equals("08P01") && !changing) {
                return new LoginException(
                        workspace
                                + ": the server, or a connection pooler before it such as PgBouncer, refused the connection. Check the password, the user and the database's name.");
            }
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

    /**
     * Why no connection could be made. The driver gives many causes one SQL state and translates its messages, so they
     * are told apart by the exceptions behind them and by the step that failed.
     */
    private static Optional<String> connectionObstacle(SQLException failure) {
        List<Throwable> chain = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .toList();
        Predicate<Class<?>> causedBy = type -> chain.stream().anyMatch(type::isInstance);
        Predicate<String> during = step -> Arrays.stream(failure.getStackTrace())
                .anyMatch(frame -> (frame.getClassName() + "." + frame.getMethodName()).contains(step));
        String obstacle = null;
        if (causedBy.test(UnknownHostException.class)) {
            obstacle = "no server of that name is known. Check the host's name in the URL.";
        } else if (causedBy.test(ConnectException.class)) {
            obstacle =
                    "there is no connection to the database: nothing answers at that host and port. Check them, and that the server is running.";
        } else if (during.test("LibPQFactory")) {
            obstacle = causedBy.test(FileNotFoundException.class)
                    ? "the root certificate that verifies the server is missing. Name its file with sslrootcert=FILE in the URL, or put it at ~/.postgresql/root.crt."
                    : "the root certificate cannot be read. The file that sslrootcert names must hold a certificate in PEM or DER form.";
        } else if (during.test("verifyPeerName")) {
            obstacle =
                    "the server's certificate is for another host name. Use the name that it was issued for in the URL.";
        } else if (causedBy.test(CertificateExpiredException.class)
                || causedBy.test(CertificateNotYetValidException.class)) {
            obstacle =
                    "the server's certificate has expired or is not yet valid. Check this computer's clock, or have the certificate renewed.";
        } else if (causedBy.test(CertificateException.class)) {
            obstacle =
                    "the server's certificate is not signed by the root certificate. Check the file that sslrootcert names.";
        } else if (causedBy.test(SSLHandshakeException.class)) {
            obstacle = "no encrypted connection could be agreed with the server. Check its TLS settings.";
        } else if (during.test("enableSSL") && "08004".equals(failure.getSQLState())) {
            obstacle =
                    "the server does not offer TLS, which the URL's sslmode requires. Its administrator must set ssl = on.";
        } else if (during.test("SslMode")) {
            obstacle = "the URL's sslmode is not one of disable, allow, prefer, require, verify-ca and verify-full.";
        }
        return Optional.ofNullable(obstacle);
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
            case "28000" ->
                "the server does not admit this user. Check the user's name in the URL, and whether the server's pg_hba.conf asks for TLS or for another address.";
            case "53300" -> "the server has no connection to spare. Try again, or have its max_connections raised.";
            case "3D000" -> "the server has no such database. Its administrator must create it first.";
            case "42501" ->
                "this database user is not allowed to do that. An administrator gives roles with `rhythmdesk set-up-team`.";
            case "26000", "42P05" ->
                "a connection pooler has lost a prepared statement. Add prepareThreshold=0 to the URL, or let the pooler keep sessions.";
            case "25006" -> "the database is read-only.";
            case "53100" -> "the server's disk is full.";
            case "55P03" -> "another reviewer's change has held the workspace for too long. Try again.";
            default -> "the database failed with SQL state " + state + ".";
        };
    }
}
