package org.rhythmdesk.review.store.episodes;

import java.util.Map;
import java.util.stream.Collectors;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.task.UserException;

/** Where each episode's sub-episodes lay on the last map of each basis, which takes long to lay out. */
public final class MapPlaces {
    private final Database database;

    public MapPlaces(Database database) {
        this.database = database;
    }

    /**
     * By episode, as x and y for each sub-episode in turn.
     *
     * @param madeWith names what the map rests on; one made with anything else counts as none
     */
    public Map<Long, float[]> read(String basis, String madeWith) throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT episode_id, places FROM map_place WHERE basis = ? AND made_with = ?", basis, madeWith)
                .map((row, context) -> Map.entry(row.getLong(1), Columns.floats(row.getBytes(2))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** Passes over episodes that have been deleted meanwhile. */
    public void replace(String basis, String madeWith, Map<Long, float[]> places) throws UserException {
        database.write("Build map", transaction -> {
            transaction.handle.execute("DELETE FROM map_place WHERE basis = ?", basis);
            try (PreparedBatch batch = transaction.handle.prepareBatch(
                    "INSERT INTO map_place SELECT id, ?, ?, ? FROM episode WHERE id = ?")) {
                places.forEach((id, own) -> batch.add(basis, madeWith, Columns.bytes(own), id));
                return batch.execute();
            }
        });
    }
}
