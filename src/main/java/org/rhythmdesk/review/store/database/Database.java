package org.rhythmdesk.review.store.database;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.locks.LockSupport;
import org.jdbi.v3.core.ConnectionFactory;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.postgresql.PGConnection;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/** Connections and transactions on either kind of database, with its failures put into plain words. */
public final class Database implements AutoCloseable {
    public static final int PATIENCE_MILLIS = 60_000;
    private static final int RETRY_MILLIS = 20;

    /** A machine that drops off the network must not hold up the team for long. Each transaction sets this anew, since a pooler refuses start-up options. */
    private static final String LIMITS =
            "SET LOCAL idle_in_transaction_session_timeout = 45000; SET LOCAL lock_timeout = " + PATIENCE_MILLIS;

    private final String name;
    private final boolean server;
    private final Jdbi jdbi;
    private final Deque<Handle> idle = new ConcurrentLinkedDeque<>();
    private volatile String reviewer = "";
    private volatile boolean closed;
    private volatile Ending ending = transaction -> {};

    @FunctionalInterface
    public interface Work<I, T> {
        T run(I input) throws UserException;
    }

    /** The last step of every write. */
    @FunctionalInterface
    public interface Ending {
        void follow(Transaction transaction) throws UserException;
    }

    private Database(String name, boolean server, ConnectionFactory connections) {
        this.name = name;
        this.server = server;
        this.jdbi = Jdbi.create(connections);
    }

    public static Database sqlite(Path file) {
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(PATIENCE_MILLIS);
        config.enforceForeignKeys(true);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
        config.setCacheSize(-32_000);
        config.setGetGeneratedKeys(false);
        return new Database(file.toString(), false, () -> config.createConnection("jdbc:sqlite:" + file.toUri()));
    }

    public static Database postgres(Location.Server location) {
        Properties properties = new Properties();
        String password = location.password() != null ? location.password() : System.getenv("PGPASSWORD");
        if (password != null) {
            properties.setProperty("password", password);
        }
        properties.setProperty("ApplicationName", "RhythmDesk");
        properties.setProperty("connectTimeout", "10");
        properties.setProperty("socketTimeout", "90");
        properties.setProperty("tcpKeepAlive", "true");
        properties.setProperty("defaultRowFetchSize", "2000");
        properties.setProperty("logServerErrorDetail", "false");
        return new Database(location.toString(), true, () -> connect(location.url(), properties));
    }

    /** A pooler such as PgBouncer may hand each transaction to another session, which knows no statement that was prepared before. */
    private static Connection connect(String url, Properties properties) throws SQLException {
        Connection connection = DriverManager.getConnection(url, properties);
        try (Statement statement = connection.createStatement();
                ResultSet session = statement.executeQuery("SELECT pg_backend_pid()")) {
            PGConnection driver = connection.unwrap(PGConnection.class);
            if (session.next() && session.getInt(1) != driver.getBackendPID()) {
                driver.setPrepareThreshold(0);
                driver.setDefaultFetchSize(0);
            }
            return connection;
        } catch (SQLException failure) {
            connection.close();
            throw failure;
        }
    }

    public String name() {
        return name;
    }

    public boolean isServer() {
        return server;
    }

    public String reviewer() {
        return reviewer;
    }

    public void endWritesWith(Ending ending) {
        this.ending = ending;
    }

    public void setReviewer(String reviewer) {
        this.reviewer = reviewer;
    }

    /** On SQLite they come in the order of their creation, so that each follows those that it refers to. */
    public List<String> tables(Handle handle) {
        return handle.select(
                        server
                                ? "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
                                : "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid")
                .mapTo(String.class)
                .list();
    }

    /** SQL for the present in milliseconds, by the database's clock, which a whole team shares. */
    public String nowSql() {
        return server
                ? "CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)"
                : "CAST(unixepoch('subsec') * 1000 AS INTEGER)";
    }

    /**
     * With a write-ahead log the window can read while an import writes. SQLite does not wait for a lock to make that
     * switch, so a program that opens a new workspace at the same moment as another has to ask again.
     *
     * @return false if the file system does not allow such a log
     */
    public boolean useWriteAheadLog() throws UserException {
        return connected(handle -> {
            for (int waited = 0; ; waited += RETRY_MILLIS) {
                try {
                    return handle.select("PRAGMA journal_mode = WAL")
                            .mapTo(String.class)
                            .one()
                            .equalsIgnoreCase("wal");
                } catch (JdbiException failure) {
                    if (waited >= PATIENCE_MILLIS || !DatabaseFailures.isBusy(failure)) {
                        throw failure;
                    }
                    LockSupport.parkNanos(RETRY_MILLIS * 1_000_000L);
                }
            }
        });
    }

    /** Sees one moment of the workspace, whatever others write meanwhile. */
    public <T> T read(Work<Handle, T> query) throws UserException {
        return transaction(handle -> {
            if (server) {
                handle.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY");
            }
            return query.run(handle);
        });
    }

    /** All of the change is on disk when this returns, or none of it. Writers take turns. */
    public <T> T write(String action, Work<Transaction, T> change) throws UserException {
        return transaction(true, handle -> {
            Transaction transaction = Transaction.begin(this, handle, action);
            T result = change.run(transaction);
            ending.follow(transaction);
            transaction.finish();
            return result;
        });
    }

    public <T> T transaction(Work<Handle, T> work) throws UserException {
        return transaction(false, work);
    }

    public <T> T transaction(boolean changing, Work<Handle, T> work) throws UserException {
        return connected(changing, handle -> {
            handle.begin();
            if (server) {
                handle.execute(LIMITS);
            }
            try {
                T result = work.run(handle);
                handle.commit();
                return result;
            } catch (UserException refused) {
                handle.rollback();
                throw refused;
            }
        });
    }

    /** Runs outside any transaction. */
    public <T> T connected(Work<Handle, T> work) throws UserException {
        return connected(false, work);
    }

    private <T> T connected(boolean changing, Work<Handle, T> work) throws UserException {
        Handle handle = idle.poll();
        boolean sound = false;
        try {
            if (handle == null) {
                handle = jdbi.open();
            }
            T result = work.run(handle);
            sound = true;
            return result;
        } catch (JdbiException failure) {
            // After a lost connection the idle ones are dead too.
            discardIdle();
            throw DatabaseFailures.explain(name, failure, changing);
        } finally {
            if (handle != null && sound && !closed) {
                idle.push(handle);
            } else if (handle != null) {
                discard(handle);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        discardIdle();
    }

    private void discardIdle() {
        for (Handle handle = idle.poll(); handle != null; handle = idle.poll()) {
            discard(handle);
        }
    }

    /** Closing the connection rolls back whatever is unfinished. */
    private static void discard(Handle handle) {
        try {
            handle.getConnection().close();
        } catch (SQLException failure) {
            LoggerFactory.getLogger(Database.class).debug("A connection did not close: {}", failure.getSQLState());
        }
    }

    public static long revision(Handle handle) {
        return handle.select("SELECT revision FROM workspace").mapTo(long.class).one();
    }
}
