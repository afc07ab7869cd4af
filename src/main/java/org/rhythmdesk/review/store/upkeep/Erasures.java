package org.rhythmdesk.review.store.upkeep;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Arrival;
import org.rhythmdesk.review.store.episodes.SharedDocuments;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.patients.Identities;
import org.rhythmdesk.task.UserException;

/** Erases rows, and remembers just enough of them that no restore brings them back. */
final class Erasures {
    /** Stands for an erasure in format 1, which did not record what was erased. */
    private static final String UNKNOWN = "unknown";

    private record Stored(
            long id, String fingerprint, @Nullable String patientId, long importedAt) {}

    private Erasures() {}

    static void remember(Transaction transaction, String signature) {
        transaction.handle.execute(
                "INSERT INTO erasure (signature, erased_at) VALUES (?, ?) ON CONFLICT DO NOTHING",
                signature,
                transaction.now.toEpochMilli());
    }

    /** Deletes an episode with its audit rows. The rows of every table that refers to it go by cascade. */
    static void deleteEpisode(Handle handle, long id) throws UserException {
        SharedDocuments.withdraw(handle, id);
        handle.execute("DELETE FROM audit WHERE episode_id = ?", id);
        handle.execute("DELETE FROM former_episode WHERE id = ?", id);
        handle.execute("DELETE FROM episode WHERE id = ?", id);
    }

    /** Erases from a copy of a backup whatever the workspace has erased since. Returns the number of episodes. */
    static int applyTo(Handle backup, Handle workspace) throws UserException {
        Map<String, Long> erasedAt = workspace
                .select("SELECT signature, max(erased_at) FROM erasure GROUP BY signature")
                .map((row, context) -> Map.entry(row.getString(1), row.getLong(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        backup.execute("DELETE FROM episode WHERE id IN (SELECT id FROM episode e WHERE NOT " + Arrival.IS_WHOLE + ")");
        int before = Worklist.size(backup);
        Set<String> present = fingerprints(workspace);
        Set<Long> unrecorded = erasedInFormatOne(backup, workspace, erasedAt);
        for (Stored episode : episodes(backup)) {
            boolean ofErasedPatient = episode.patientId != null
                    && erasedAt.getOrDefault(Identities.signature(episode.patientId), -1L) >= episode.importedAt;
            if (unrecorded.contains(episode.id)
                    || erasedAt.getOrDefault(episode.fingerprint, -1L) >= episode.importedAt
                    || (ofErasedPatient && !present.contains(episode.fingerprint))) {
                deleteEpisode(backup, episode.id);
            } else if (ofErasedPatient) {
                // It was moved to someone else before the patient was erased.
                backup.execute("UPDATE episode SET patient_id = NULL WHERE id = ?", episode.id);
            }
        }
        for (String patientId :
                backup.select("SELECT id FROM patient").mapTo(String.class).list()) {
            Optional.ofNullable(erasedAt.get(Identities.signature(patientId)))
                    .ifPresent(until -> Identities.release(backup, patientId, until));
        }
        // The patient may have had another ID when the backup was made.
        erasedAt.forEach((signature, until) ->
                backup.execute("DELETE FROM transmission WHERE digest = ? AND received_at <= ?", signature, until));
        Identities.dropPatientsWithoutEpisodes(backup);
        return before - Worklist.size(backup);
    }

    static Set<String> fingerprints(Handle handle) {
        return handle.select("SELECT fingerprint FROM episode e WHERE " + Arrival.IS_WHOLE)
                .mapTo(String.class)
                .set();
    }

    /** The time of the last audit row, or zero. */
    static long lastChange(Handle handle) {
        return handle.select("SELECT coalesce(max(changed_at), 0) FROM audit")
                .mapTo(long.class)
                .one();
    }

    /**
     * Format 1 recorded only how many episodes it erased. The episodes of an earlier backup of the same workspace that
     * are gone without a trace are taken to be those, provided that they are no more than that many.
     */
    private static Set<Long> erasedInFormatOne(Handle backup, Handle workspace, Map<String, Long> erasedAt) {
        int erased = workspace
                .select(
                        "SELECT old_value FROM audit WHERE action IN ('Delete patient', 'Delete episode') AND changed_at > ? AND changed_at <= ?",
                        lastChange(backup),
                        erasedAt.getOrDefault(UNKNOWN, 0L))
                .mapTo(String.class)
                .list()
                .stream()
                .mapToInt(words -> Integer.parseInt(words.replaceAll("\\D", "")))
                .sum();
        if (erased == 0) {
            return Set.of();
        }
        Set<String> known = episodes(workspace).stream()
                .map(episode -> episode.id + " " + episode.fingerprint)
                .collect(Collectors.toSet());
        List<Stored> all = episodes(backup);
        List<Stored> missing = all.stream()
                .filter(episode -> !known.contains(episode.id + " " + episode.fingerprint))
                .toList();
        Set<Long> unexplained = missing.stream()
                .filter(episode -> !erasedAt.containsKey(episode.fingerprint))
                .map(Stored::id)
                .collect(Collectors.toSet());
        boolean sameWorkspace = missing.size() < all.size();
        return sameWorkspace && unexplained.size() <= erased ? unexplained : Set.of();
    }

    private static List<Stored> episodes(Handle handle) {
        return handle.select(
                        "SELECT id, fingerprint, patient_id, imported_at FROM episode UNION ALL SELECT id, fingerprint, patient_id, 0 FROM former_episode")
                .map((row, context) -> new Stored(row.getLong(1), row.getString(2), row.getString(3), row.getLong(4)))
                .list();
    }
}
