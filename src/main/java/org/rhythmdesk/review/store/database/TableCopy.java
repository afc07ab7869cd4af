package org.rhythmdesk.review.store.database;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.rhythmdesk.task.Progress;

/** Copies whole tables between two databases of the same format version. */
public final class TableCopy {
    private static final int BATCH_ROWS = 500;
    private static final int BATCH_BYTES = 8 << 20;

    private TableCopy() {}

    /**
     * Replaces the target's rows in some tables.
     *
     * @param tables each after those that it refers to
     */
    public static void replace(List<String> tables, Handle from, Handle to, Progress progress) {
        for (int i = tables.size() - 1; i >= 0; i--) {
            to.execute("DELETE FROM " + quoted(tables.get(i)));
        }
        for (int i = 0; i < tables.size(); i++) {
            add(
                    tables.get(i),
                    from,
                    tables.get(i),
                    to,
                    progress.stage((double) i / tables.size(), (i + 1.0) / tables.size()));
        }
    }

    /** Adds a table's rows to a table with the same columns, except those whose key is there already. */
    public static void add(String table, Handle from, String target, Handle to, Progress progress) {
        try {
            copy(quoted(table), from, quoted(target), to, progress);
        } catch (SQLException failure) {
            throw new UnableToExecuteStatementException(failure, null);
        }
    }

    private static void copy(String table, Handle from, String target, Handle to, Progress progress)
            throws SQLException {
        try (Statement select = from.getConnection().createStatement()) {
            select.setFetchSize(100);
            try (ResultSet rows = select.executeQuery("SELECT * FROM " + table)) {
                int columns = rows.getMetaData().getColumnCount();
                String sql =
                        "INSERT INTO " + target + " VALUES (?" + ", ?".repeat(columns - 1) + ") ON CONFLICT DO NOTHING";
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

    public static String quoted(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}
