package org.rhythmdesk.review.store.database;

import com.google.gson.JsonParser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jdbi.v3.core.Handle;

/** Before format 4, an episode kept its device and its sender's ID only within the key of its provenance. */
final class EarlierMessages {
    private static final Pattern KEY = Pattern.compile("(?s)([^/]*)/(.+?)/(null|\\d{4}-\\d\\d-\\d\\dT[\\d:.]+)/.*");

    private record Stored(long id, String patientId, String header) {}

    private EarlierMessages() {}

    /** Lets later messages find those episodes and their patients, who count as monitored from their last import. */
    static void index(Handle handle) {
        for (Stored episode : handle.select("""
                        SELECT e.id, e.patient_id, d.header FROM episode e JOIN episode_detail d ON d.episode_id = e.id
                        WHERE e.patient_id IS NOT NULL AND d.header LIKE '%"provenance":{%'""")
                .map((row, context) -> new Stored(row.getLong(1), row.getString(2), row.getString(3)))
                .list()) {
            Matcher key = KEY.matcher(JsonParser.parseString(episode.header)
                    .getAsJsonObject()
                    .getAsJsonObject("provenance")
                    .get("key")
                    .getAsString());
            if (key.matches()) {
                handle.execute(
                        "INSERT INTO sent_episode VALUES (?, ?, ?, ?, nullif(?, 'null'))",
                        episode.id,
                        episode.patientId,
                        key.group(1),
                        key.group(2),
                        key.group(3));
            }
        }
        handle.execute("""
                INSERT INTO patient_identifier SELECT patient_id, device_serial, '', 'device', max(episode_id) FROM sent_episode
                WHERE device_serial <> '' GROUP BY patient_id, device_serial""");
        handle.execute("""
                UPDATE patient SET enrolled_at = (SELECT max(imported_at) FROM episode WHERE patient_id = patient.id)
                WHERE id IN (SELECT patient_id FROM sent_episode)""");
    }
}
