package org.rhythmdesk.review.store.database;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.UserException;

/** Who has which episode open. A window that stops announcing itself is forgotten after a few seconds. */
public final class Presence {
    private static final int LIFETIME_MILLIS = 8000;

    private final Database database;

    public Presence(Database database) {
        this.database = database;
    }

    /** Says what this window has open, and returns the other windows' reviewers by episode. */
    public Map<Long, List<String>> announce(String windowId, @Nullable Long episodeId) throws UserException {
        return database.connected(handle -> {
            if (episodeId == null) {
                handle.execute(
                        "DELETE FROM presence WHERE window_id = ? OR seen_at < " + database.nowSql() + " - ?",
                        windowId,
                        LIFETIME_MILLIS);
            } else {
                handle.execute(
                        "INSERT INTO presence VALUES (?, ?, ?, " + database.nowSql() + ") ON CONFLICT (window_id) "
                                + "DO UPDATE SET episode_id = excluded.episode_id, seen_at = excluded.seen_at",
                        windowId,
                        database.reviewer(),
                        episodeId);
            }
            return handle.select(
                            "SELECT DISTINCT episode_id, reviewer FROM presence WHERE window_id <> ? AND seen_at >= "
                                    + database.nowSql() + " - ? ORDER BY reviewer",
                            windowId,
                            LIFETIME_MILLIS)
                    .map((row, context) -> Map.entry(row.getLong(1), row.getString(2)))
                    .collect(Collectors.groupingBy(
                            Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        });
    }
}
