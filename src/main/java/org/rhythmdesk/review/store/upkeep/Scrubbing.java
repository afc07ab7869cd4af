package org.rhythmdesk.review.store.upkeep;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.TableCopy;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.task.UserException;

/**
 * Clears deleted rows out of a database's files, where they linger in free space, in indexes and in logs. Only a
 * rewrite does that for certain, and colleagues wait while it runs.
 */
final class Scrubbing {
    /** A slow disk rewrites about this much in a second. */
    private static final long BYTES_PER_SECOND = 40 << 20;

    /** Whoever wants to write waits while this waits for a lock, so it gives up soon and asks again. */
    private static final int LOCK_MILLIS = 300;

    private static final int ATTEMPTS = 5;
    private static final int PATIENCE_MILLIS = 2000;
    private static final int REWRITE_MILLIS = 3_600_000;
    private static final int RETRY_MILLIS = 50;
    private static final int PAUSE_MILLIS = 150;
    private static final String FINISH = "`rhythmdesk finish-erasing`.";

    /** What is rewritten. */
    enum Extent {
        /** The small tables that hold names, birth dates and other IDs. */
        IDENTITIES,
        EVERYTHING;

        boolean includes(String table) {
            return this == EVERYTHING || table.contains("patient") || table.equals("former_episode");
        }
    }

    private Scrubbing() {}

    /** Returns about how long it would take to rewrite everything. */
    static Duration timeToRewrite(Database database) throws UserException {
        long bytes = database.read(handle -> handle.select(
                        database.isServer()
                                ? "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = to_regnamespace(quote_ident(current_schema()))"
                                : "SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()")
                .mapTo(long.class)
                .one());
        return Duration.ofMillis(1000 * bytes / BYTES_PER_SECOND);
    }

    /** Returns what stood in the way and how to finish, or nothing if it is done. */
    static Optional<String> run(Database database, Extent extent) {
        try {
            return database.connected(handle ->
                    database.isServer() ? postgres(database, handle, extent) : sqlite(database, handle, extent));
        } catch (UserException failure) {
            return Optional.of("The deleted rows remain in the database's files, which could not be rewritten. "
                    + failure.getMessage() + " Then run " + FINISH);
        }
    }

    private static Optional<String> sqlite(Database database, Handle handle, Extent extent) {
        if (extent == Extent.EVERYTHING) {
            handle.execute("VACUUM");
        } else {
            // SQLite zeroes what it deletes, but a row that it once moved can have left a copy. Refilling a table ends
            // those.
            handle.execute("PRAGMA foreign_keys = OFF");
            for (String table :
                    database.tables(handle).stream().filter(extent::includes).toList()) {
                handle.useTransaction(refill -> refill.createScript("""
                        UPDATE workspace SET revision = revision; CREATE TABLE kept_rows AS SELECT * FROM %1$s;
                        DELETE FROM %1$s; INSERT INTO %1$s SELECT * FROM kept_rows; DROP TABLE kept_rows""".formatted(TableCopy.quoted(table)))
                        .executeAsSeparateStatements());
            }
            handle.execute("PRAGMA foreign_keys = ON");
        }
        pragma(handle, "busy_timeout = " + LOCK_MILLIS);
        boolean blocked = true;
        for (int attempt = 0; blocked && attempt < ATTEMPTS; attempt++) {
            pause(attempt == 0 ? 0 : PAUSE_MILLIS);
            blocked = pragma(handle, "wal_checkpoint(TRUNCATE)") != 0;
        }
        pragma(handle, "busy_timeout = " + Database.PATIENCE_MILLIS);
        return blocked
                ? Optional.of(
                        "The deleted rows remain in workspace.db and its log, because another program is reading the workspace. Let it finish or close it, then run "
                                + FINISH)
                : Optional.empty();
    }

    private static int pragma(Handle handle, String pragma) {
        return handle.select("PRAGMA " + pragma).mapTo(int.class).one();
    }

    private static Optional<String> postgres(Database database, Handle handle, Extent extent) {
        if (!awaitOlderTransactions(handle)) {
            return Optional.of(
                    "The deleted rows remain in the server's table files, because an older transaction or a replica can still see them. When that has ended, run "
                            + FINISH);
        }
        handle.execute("SET lock_timeout = " + LOCK_MILLIS);
        // Rewriting years of samples can take longer than a connection otherwise waits for an answer.
        int usualMillis = setNetworkTimeout(handle, REWRITE_MILLIS);
        for (String table : database.tables(handle)) {
            insist(() -> dropStatisticsIfEmpty(handle, table));
            insist(() -> handle.execute(
                    (extent.includes(table) ? "VACUUM (FULL, ANALYZE) " : "VACUUM (ANALYZE, TRUNCATE false) ")
                            + TableCopy.quoted(table)));
        }
        setNetworkTimeout(handle, usualMillis);
        boolean statisticsFree = awaitOlderTransactions(handle);
        insist(() -> handle.execute("VACUUM FULL pg_catalog.pg_statistic"));
        handle.execute("RESET lock_timeout");
        return statisticsFree
                ? Optional.empty()
                : Optional.of(
                        "Deleted values may remain in the server's statistics, because an older transaction can still see them. When that has ended, run "
                                + FINISH);
    }

    /**
     * ANALYZE leaves an emptied table's statistics, which quote its values. Restating a column's type drops them, and
     * needs the table's triggers out of the way. The columns that a policy reads hold only the team's own names.
     */
    private static void dropStatisticsIfEmpty(Handle handle, String table) {
        List<String> columns = handle.select("""
                SELECT format('ALTER TABLE %I ALTER %I TYPE TEXT', tablename, attname) FROM pg_stats
                JOIN information_schema.columns ON table_schema = schemaname AND table_name = tablename AND column_name = attname
                WHERE schemaname = current_schema() AND tablename = ? AND data_type = 'text' AND attname NOT IN ('reviewer', 'physician')""", table).mapTo(String.class).list();
        if (!columns.isEmpty()
                && handle.select("SELECT 1 FROM " + TableCopy.quoted(table) + " LIMIT 1")
                        .mapTo(int.class)
                        .findOne()
                        .isEmpty()) {
            List<Map.Entry<String, String>> triggers = handle.select(
                            "SELECT format('DROP TRIGGER %I ON %s', tgname, CAST(tgrelid AS regclass)), pg_get_triggerdef(oid) FROM pg_trigger WHERE tgrelid = to_regclass(quote_ident(?)) AND NOT tgisinternal",
                            table)
                    .map((row, context) -> Map.entry(row.getString(1), row.getString(2)))
                    .list();
            handle.useTransaction(change -> Stream.of(
                            triggers.stream().map(Map.Entry::getKey),
                            columns.stream(),
                            triggers.stream().map(Map.Entry::getValue))
                    .flatMap(statements -> statements)
                    .forEach(sql -> Team.run(change, sql)));
        }
    }

    /** Asks again for a lock that was not to be had, after a pause in which colleagues can go on. */
    private static void insist(Runnable step) {
        for (int attempt = 1; ; attempt++) {
            try {
                step.run();
                return;
            } catch (JdbiException failure) {
                if (attempt == ATTEMPTS) {
                    throw failure;
                }
                pause(PAUSE_MILLIS);
            }
        }
    }

    private static void pause(int millis) {
        LockSupport.parkNanos(millis * 1_000_000L);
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
            pause(RETRY_MILLIS);
        }
        return false;
    }
}
