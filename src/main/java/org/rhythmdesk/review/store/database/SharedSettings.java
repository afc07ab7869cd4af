package org.rhythmdesk.review.store.database;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.task.UserException;

/** Settings that belong to the workspace, and so to everyone who uses it. Each change is in the audit trail. */
public final class SharedSettings {
    private final Database database;

    public SharedSettings(Database database) {
        this.database = database;
    }

    public Map<String, String> all() throws UserException {
        return database.read(SharedSettings::all);
    }

    /** Writes those that differ from what stands, or from {@code defaults} where nothing does. */
    public void put(Map<String, String> settings, Map<String, String> defaults) throws UserException {
        database.write("Change settings", transaction -> {
            Map<String, String> before = new HashMap<>(defaults);
            before.putAll(all(transaction.handle));
            new TreeMap<>(settings).forEach((name, content) -> {
                if (!content.equals(before.get(name))) {
                    write(transaction.handle, Columns.text(name), content);
                    transaction.audit(Columns.text(name), before.get(name), content, null);
                }
            });
            return settings;
        });
    }

    public static Optional<String> read(Handle handle, String name) {
        return handle.select("SELECT content FROM setting WHERE name = ?", name)
                .mapTo(String.class)
                .findOne();
    }

    /** The caller writes the audit row. */
    public static void write(Handle handle, String name, String content) {
        handle.execute(
                "INSERT INTO setting VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET content = excluded.content",
                name,
                content);
    }

    private static Map<String, String> all(Handle handle) {
        return handle.select("SELECT name, content FROM setting")
                .map((row, context) -> Map.entry(row.getString(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
