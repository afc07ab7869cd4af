package org.rhythmdesk.review.store.patients;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.store.database.Signatures;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** Patients, whose names are kept apart from everything else. Audit rows name a patient only by ID. */
public final class Patients {
    private final Database database;

    /** {@code disputedId} is set during an identity conflict, and names the patient whose ID this one's files give. */
    public record Patient(
            String id,
            @Nullable String name,
            @Nullable LocalDate birthDate,
            @Nullable String disputedId,
            int episodes) {
        /** Leaves out the name and the birth date, so that a log cannot receive them by accident. */
        @Override
        public String toString() {
            return "Patient[" + episodes + " episodes]";
        }
    }

    public Patients(Database database) {
        this.database = database;
    }

    public Optional<Patient> find(String patientId) throws UserException {
        return database.read(handle -> find(handle, patientId));
    }

    /** Files an episode under another patient, who is added if the ID is new. A patient left without episodes goes. */
    public void moveEpisode(long episodeId, String patientId, String reason) throws UserException {
        String target = Columns.text(patientId).strip();
        if (target.isEmpty()) {
            throw new UserException("Name the patient to move the episode to.");
        }
        change("Move episode", reason, transaction -> {
            Handle handle = transaction.handle;
            record Filed(String name, @Nullable String patientId) {}
            Filed episode = handle.select("SELECT name, patient_id FROM episode WHERE id = ?", episodeId)
                    .map((row, context) -> new Filed(row.getString(1), row.getString(2)))
                    .findOne()
                    .orElseThrow(EpisodeGoneException::new);
            if (target.equals(episode.patientId())) {
                throw new UserException(episode.name() + " already belongs to " + target + ".");
            }
            boolean isNew = handle.execute(
                            "INSERT INTO patient (id, search_text) VALUES (?, ?) ON CONFLICT DO NOTHING",
                            target,
                            Identities.searchText(target, null))
                    == 1;
            String source = episode.patientId();
            refile(transaction, episodeId, source, target, reason);
            if (source != null) {
                // Moving a patient's only episode to a new ID renames the patient, who keeps their indication.
                if (isNew && episodeIds(handle, source).isEmpty()) {
                    PatientPlans.inherit(transaction, target, source);
                }
                transaction.reorder(source);
            }
            transaction.reorder(target);
            Identities.dropPatientsWithoutEpisodes(handle);
            return 1;
        });
    }

    /**
     * Gives all of a patient's episodes to another, whose name and birth date stand. Files that arrive later under the
     * first identity go to the other too. An ID that nobody has yet becomes the patient's own.
     *
     * @return the number of episodes
     */
    public int merge(String patientId, String intoId, String reason) throws UserException {
        String target = Columns.text(intoId).strip();
        if (target.isEmpty() || target.equals(patientId)) {
            throw new UserException("Name another patient to merge " + patientId + " into.");
        }
        return change(
                "Merge patients", reason, transaction -> merge(transaction, patientId, target, reason, OldId.KEPT));
    }

    /** Replaces an ID that a file shows to be a Social Security number, if any patient has it. */
    public void replaceSocialSecurityNumbers(EpisodeFacts facts) throws UserException {
        if (!facts.identity().socialSecurityNumbers().isEmpty()
                && database.read(handle -> !new Identities(handle, facts)
                        .filedUnderSocialSecurityNumber()
                        .isEmpty())) {
            database.write(
                    "Replace an ID",
                    transaction ->
                            Objects.requireNonNull(new Identities(transaction.handle, facts).register(transaction)));
        }
    }

    /** What becomes of a merged patient's ID. */
    enum OldId {
        /** Later files that give it go to the other patient. */
        KEPT,
        FORGOTTEN
    }

    static int merge(Transaction transaction, String patientId, String target, String reason, OldId oldId)
            throws UserException {
        Handle handle = transaction.handle;
        Patient merged = require(handle, patientId);
        String born = Objects.toString(merged.birthDate, null);
        handle.execute(
                "INSERT INTO patient (id, search_text) VALUES (?, ?) ON CONFLICT DO NOTHING",
                target,
                Identities.searchText(target, null));
        Identities.complete(handle, target, merged.name, born);
        PatientPlans.inherit(transaction, target, patientId);
        Identifiers.inherit(transaction, target, patientId);
        Roster.inherit(handle, target, patientId);
        for (String table : List.of("transmission", "sent_episode")) {
            handle.execute("UPDATE " + table + " SET patient_id = ? WHERE patient_id = ?", target, patientId);
        }
        handle.execute("UPDATE patient_alias SET patient_id = ? WHERE patient_id = ?", target, patientId);
        if (oldId == OldId.KEPT) {
            handle.execute(
                    "INSERT INTO patient_alias (patient_id, stated_id, full_name, birth_date) VALUES (?, ?, ?, ?)",
                    target,
                    patientId.startsWith("anon-") ? "" : patientId,
                    merged.name,
                    born);
        } else {
            handle.execute("DELETE FROM patient_alias WHERE stated_id = ?", patientId);
        }
        handle.execute("UPDATE former_episode SET patient_id = ? WHERE patient_id = ?", target, patientId);
        handle.execute(
                "UPDATE patient SET disputed_id = ? WHERE disputed_id = ? AND id <> ?", target, patientId, target);
        for (long episodeId : episodeIds(handle, patientId)) {
            refile(transaction, episodeId, oldId == OldId.KEPT ? patientId : null, target, reason);
        }
        // This row outlasts the patient, so it names nobody.
        transaction.audit("patient", null, "merged", null);
        handle.execute("UPDATE patient SET disputed_id = NULL WHERE disputed_id = ?", patientId);
        handle.execute("DELETE FROM patient WHERE id = ?", patientId);
        return merged.episodes;
    }

    /** Settles an identity conflict as two different people. The patient keeps the ID that the workspace made up. */
    public int keepApart(String patientId, String reason) throws UserException {
        return change("Settle identity", reason, transaction -> {
            Patient patient = require(transaction.handle, patientId);
            if (patient.disputedId == null) {
                throw new UserException("Patient " + patientId + " has no identity conflict.");
            }
            transaction.handle.execute("UPDATE patient SET disputed_id = NULL WHERE id = ?", patientId);
            for (long episodeId : episodeIds(transaction.handle, patientId)) {
                transaction.audit(
                        episodeId,
                        null,
                        "identity",
                        "in conflict with " + patient.disputedId,
                        "another person",
                        Columns.text(reason));
                transaction.touch(episodeId);
            }
            return patient.episodes;
        });
    }

    private int change(String action, String reason, Database.Work<Transaction, Integer> change) throws UserException {
        if (reason.isBlank()) {
            throw new UserException("Changing whose episode it is needs a reason.");
        }
        return database.write(action, change);
    }

    private static void refile(
            Transaction transaction, long episodeId, @Nullable String from, String to, String reason) {
        Signatures.withdrawCountersignature(transaction, episodeId);
        transaction.handle.execute("UPDATE episode SET patient_id = ? WHERE id = ?", to, episodeId);
        if (transaction
                        .handle
                        .select("SELECT count(signed_at) FROM episode WHERE id = ?", episodeId)
                        .mapTo(int.class)
                        .one()
                > 0) {
            Signatures.add(transaction, episodeId, Signatures.Capacity.FILING);
        }
        transaction.audit(episodeId, null, "patient", from, to, Columns.text(reason));
        transaction.advance(episodeId, Transaction.Occasion.REFILED);
    }

    public static List<Long> episodeIds(Handle handle, String patientId) {
        return handle.select("SELECT id FROM episode WHERE patient_id = ? ORDER BY id", patientId)
                .mapTo(long.class)
                .list();
    }

    public static Patient require(Handle handle, String patientId) throws UserException {
        return find(handle, patientId)
                .orElseThrow(() -> new UserException("The workspace has no patient " + patientId + "."));
    }

    private static Optional<Patient> find(Handle handle, String patientId) {
        return handle.select(
                        "SELECT full_name, birth_date, disputed_id, (SELECT count(*) FROM episode WHERE patient_id = patient.id) FROM patient WHERE id = ?",
                        patientId)
                .map((row, context) -> new Patient(
                        patientId,
                        row.getString(1),
                        row.getString(2) == null ? null : LocalDate.parse(row.getString(2)),
                        row.getString(3),
                        row.getInt(4)))
                .findOne();
    }
}
