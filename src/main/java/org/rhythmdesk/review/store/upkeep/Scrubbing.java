package org.rhythmdesk.review.store.upkeep;

import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.TableCopy;
import org.rhythmdesk.task.UserException;

/** Clears deleted rows out of a database's files, where they linger in free space, in indexes and in logs. */
final class Scrubbing {
    private static final int PATIENCE_MILLIS = 2000;
    private static final int REWRITE_MILLIS = 3_600_000;
    private static final int RETRY_MILLIS = 50;
    private static final String FINISH = "`rhythmdesk finish-erasing`.";

    private Scrubbing() {}

    /** Returns what stood in the way and how to finish, or nothing if the database's files are clean. */
    static Optional<String> run(Database database) {
        try {
            return database.connected(handle -> database.isServer() ? postgres(database, handle) : sqlite(handle));
        } catch (UserException failure) {
            return Optional.of("The deleted rows remain in the database's files, which could not be rewritten. "
                    + failure.getMessage() + " Then run " + FINISH);
        }
    }

    private static Optional<String> sqlite(Handle handle) {
        handle.execute("VACUUM");
        // Other writers wait for as long as the checkpoint waits for a reader.
        handle.select("PRAGMA busy_timeout = " + PATIENCE_MILLIS)
                .mapTo(int.class)
                .one();
        boolean blocked = handle.select("PRAGMA wal_checkpoint(TRUNCATE)")
                        .mapTo(int.class)
                        .one()
                != 0;
        handle.select("PRAGMA busy_timeout = " + Database.PATIENCE_MILLIS)
                .mapTo(int.class)
                .one();
        return blocked
                ? Optional.of(
                        "The deleted rows remain in workspace.db and its log, because another program is reading the workspace. Let it finish or close it, then run "
                                + FINISH)
                : Optional.empty();
    }

    private static Optional<String> postgres(Database database, Handle handle) {
        if (!awaitOlderTransactions(handle)) {
            return Optional.of(
                    "The deleted rows remain in the server's table files, because an older transaction or a replica can still see them. When that has ended, run "
                            + FINISH);
        }
        handle.execute("SET lock_timeout = " + PATIENCE_MILLIS);
        // ANALYZE leaves an emptied table's statistics, which quote its values. Restating a column's type drops them.
        handle.select("""
                SELECT format('ALTER TABLE %I ALTER %I TYPE TEXT', tablename, attname) FROM pg_stats
                JOIN information_schema.columns ON table_schema = schemaname AND table_name = tablename AND column_name = attname
                WHERE schemaname = current_schema() AND data_type = 'text' AND attname <> 'reviewer'
                AND (tablename LIKE '%patient%' OR tablename = 'former_episode' OR NOT EXISTS (SELECT 1 FROM episode))""").mapTo(String.class).list().forEach(handle::execute);
        // Rewriting years of samples can take longer than a connection otherwise waits for an answer.
        int usualMillis = setNetworkTimeout(handle, REWRITE_MILLIS);
        for (String table : database.tables(handle)) {
            handle.execute("VACUUM (FULL, ANALYZE) " + TableCopy.quoted(table));
        }
        setNetworkTimeout(handle, usualMillis);
        boolean statisticsFree = awaitOlderTransactions(handle);
        handle.execute("VACUUM FULL pg_catalog.pg_statistic");
        handle.execute("RESET lock_timeout");
        return statisticsFree
                ? Optional.empty()
                : Optional.of(
                        "Deleted values may remain in the server's statistics, because an older transaction can still see them. When that has ended, run "
                                + FINISH);
    }

    /** Returns the timeout that it replaces. */
    private static int setNetworkTimeout(Handle handle, int millis) {
        try {
            int before = handle.getConnection().getNetworkTimeout();
            handle.getConnection().setNetworkTimeout(Runnable::run, millis);
            return before;
        } catch (SQLException failure) {
            throw new UnableToExecuteStatementException(failure, null);
        }
    }

    /** Even VACUUM FULL copies a deleted row that some transaction could still see. */
    private static boolean awaitOlderTransactions(Handle handle) {
        String now = handle.select("SELECT CAST(txid_current() % 4294967296 AS TEXT)")
                .mapTo(String.class)
                .one();
        for (int waited = 0; waited < PATIENCE_MILLIS; waited += RETRY_MILLIS) {
            int older = handle.select("""
                    SELECT count(*) FROM (
                        SELECT backend_xmin AS held FROM pg_stat_activity WHERE pid <> pg_backend_pid() AND coalesce(datname = current_database(), true)
                        UNION ALL SELECT backend_xid FROM pg_stat_activity WHERE pid <> pg_backend_pid()
                        UNION ALL SELECT xmin FROM pg_replication_slots
                        UNION ALL SELECT transaction FROM pg_prepared_xacts) holders
                    WHERE age(held) >= age(CAST(CAST(? AS TEXT) AS xid))""", now).mapTo(int.class).one();
            if (older == 0) {
                return true;
            }
            LockSupport.parkNanos(RETRY_MILLIS * 1_000_000L);
        }
        return false;
    }
}
