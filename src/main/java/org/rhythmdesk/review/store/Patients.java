package org.rhythmdesk.review.store;

import static java.util.Objects.requireNonNullElse;

import java.util.Objects;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.task.UserException;

/** Patients, whose names are kept apart from everything else. */
public final class Patients {
    private final Database database;

    Patients(Database database) {
        this.database = database;
    }

    /** Erases the patient with their recordings, decisions and history. Returns the number of episodes. */
    public int delete(String patientId, String reason) throws UserException {
        return erase("Delete patient", "patient", reason, handle -> {
            int episodes = handle.execute("DELETE FROM episode WHERE patient_id = ?", patientId);
            if (handle.execute("DELETE FROM patient WHERE id = ?", patientId) == 0) {
                throw new UserException("The workspace has no patient " + patientId + ".");
            }
            return episodes;
        });
    }

    /** Erases one episode, such as a file imported by mistake or one that names no patient. */
    public int deleteEpisode(long episodeId, String reason) throws UserException {
        return erase("Delete episode", "episode", reason, handle -> {
            int episodes = handle.execute("DELETE FROM episode WHERE id = ?", episodeId);
            handle.execute(
                    "DELETE FROM patient WHERE NOT EXISTS (SELECT 1 FROM episode WHERE patient_id = patient.id)");
            return episodes;
        });
    }

    /** The patient's ID, made up if the file gives only a name or a birth date; null if it gives nothing. */
    static @Nullable String register(Handle handle, EpisodeFacts facts) {
        String name = facts.patientName() == null ? null : Columns.text(facts.patientName());
        String born = Objects.toString(facts.birthDate(), null);
        String id = facts.patientId() == null ? null : Columns.text(facts.patientId());
        if (id == null) {
            if (name == null && born == null) {
                return null;
            }
            id = handle.select(
                            "SELECT id FROM patient WHERE id LIKE 'anon-%' AND coalesce(full_name, '') = ? AND coalesce(birth_date, '') = ?",
                            requireNonNullElse(name, ""), requireNonNullElse(born, ""))
                    .mapTo(String.class)
                    .findFirst()
                    .orElseGet(() -> unusedId(handle));
        }
        handle.createUpdate("""
                INSERT INTO patient VALUES (:id, :name, :born, :search) ON CONFLICT (id) DO UPDATE SET
                  search_text = CASE WHEN patient.full_name IS NULL THEN excluded.search_text ELSE patient.search_text END,
                  full_name = coalesce(patient.full_name, excluded.full_name),
                  birth_date = coalesce(patient.birth_date, excluded.birth_date)""")
                .bind("id", id)
                .bind("name", name)
                .bind("born", born)
                .bind("search", Columns.searchable(id + " " + requireNonNullElse(name, "")))
                .execute();
        return id;
    }

    private static String unusedId(Handle handle) {
        while (true) {
            String id = "anon-" + UUID.randomUUID().toString().substring(0, 6);
            if (handle.select("SELECT count(*) FROM patient WHERE id = ?", id)
                            .mapTo(int.class)
                            .one()
                    == 0) {
                return id;
            }
        }
    }

    private int erase(String action, String subject, String reason, Database.Work<Handle, Integer> deletion)
            throws UserException {
        int erased = database.write(action, transaction -> {
            int episodes = deletion.run(transaction.handle);
            // The record must not say who it was.
            transaction.audit(
                    subject, episodes + (episodes == 1 ? " episode" : " episodes"), "deleted", Columns.text(reason));
            return episodes;
        });
        try {
            scrub();
        } catch (UserException failure) {
            throw new UserException(
                    "The data is deleted, but traces may remain in the database's free space until the next deletion succeeds in clearing it. "
                            + failure.getMessage(),
                    failure);
        }
        return erased;
    }

    private void scrub() throws UserException {
        database.connected(handle -> {
            // Old copies of the rows linger in free space, in index pages and in the log until these run.
            handle.execute("VACUUM");
            return database.isServer()
                    ? 0
                    : handle.select("PRAGMA wal_checkpoint(TRUNCATE)")
                            .mapTo(int.class)
                            .one();
        });
    }
}
