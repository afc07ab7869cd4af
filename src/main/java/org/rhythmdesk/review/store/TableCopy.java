package org.rhythmdesk.review.store;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Copies whole tables between two databases of the same format version. */
final class TableCopy {
    private static final int BATCH_ROWS = 500;
    private static final int BATCH_BYTES = 8 << 20;

    private TableCopy() {}

    /** An SQLite database's tables in the order of their creation, so that each follows those it refers to. */
    static List<String> tables(Handle sqlite) {
        return sqlite.select(
                        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid")
                .mapTo(String.class)
                .list();
    }

    /** Replaces the target's rows, in all tables but the one that holds its version and revision. */
    static void replace(List<String> tables, Handle from, Handle to, String targetName, Progress progress)
            throws UserException {
        List<String> copied =
                tables.stream().filter(table -> !table.equals("workspace")).toList();
        for (int i = copied.size() - 1; i >= 0; i--) {
            to.execute("DELETE FROM " + quoted(copied.get(i)));
        }
        for (int i = 0; i < copied.size(); i++) {
            try {
                copy(
                        quoted(copied.get(i)),
                        from,
                        to,
                        progress.stage((double) i / copied.size(), (i + 1.0) / copied.size()));
            } catch (SQLException failure) {
                throw DatabaseFailures.explain(targetName, failure, true);
            }
        }
    }

    private static void copy(String table, Handle from, Handle to, Progress progress) throws SQLException {
        try (Statement select = from.getConnection().createStatement()) {
            select.setFetchSize(100);
            try (ResultSet rows = select.executeQuery("SELECT * FROM " + table)) {
                int columns = rows.getMetaData().getColumnCount();
                String sql = "INSERT INTO " + table + " VALUES (?" + ", ?".repeat(columns - 1) + ")";
                try (PreparedStatement insert = to.getConnection().prepareStatement(sql)) {
                    long bytes = 0;
                    for (int count = 1; rows.next(); count++) {
                        for (int column = 1; column <= columns; column++) {
                            Object value = rows.getObject(column);
                            bytes += value instanceof byte[] blob ? blob.length : 0;
                            insert.setObject(column, value);
                        }
                        insert.addBatch();
                        if (count % BATCH_ROWS == 0 || bytes > BATCH_BYTES) {
                            insert.executeBatch();
                            bytes = 0;
                            progress.report(0, "Copying");
                        }
                    }
                    insert.executeBatch();
                }
            }
        }
    }

    private static String quoted(String table) {
        return '"' + table.replace("\"", "\"\"") + '"';
    }
}
