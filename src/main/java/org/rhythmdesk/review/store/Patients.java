package org.rhythmdesk.review.store;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.task.UserException;

/** Patients, whose names are kept apart from everything else. Audit rows name a patient only by ID. */
public final class Patients {
    private final Database database;
    private final Backups backups;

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

    /**
     * What an erasure did.
     *
     * @param finished false if the deleted rows are still in the database's own files
     * @param remains where the data still is and how to remove it, a sentence or two for each place
     */
    public record Erased(int episodes, boolean finished, List<String> remains) {}

    Patients(Database database, Backups backups) {
        this.database = database;
        this.backups = backups;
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
            EpisodeSummary episode = Worklist.summary(handle, episodeId);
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
        return change("Merge patients", reason, transaction -> {
            Handle handle = transaction.handle;
            Patient merged = require(handle, patientId);
            String born = Objects.toString(merged.birthDate, null);
            handle.execute(
                    "INSERT INTO patient (id, search_text) VALUES (?, ?) ON CONFLICT DO NOTHING",
                    target,
                    Identities.searchText(target, null));
            Identities.complete(handle, target, merged.name, born);
            PatientPlans.inherit(transaction, target, patientId);
            handle.execute("UPDATE patient_alias SET patient_id = ? WHERE patient_id = ?", target, patientId);
            handle.execute(
                    "INSERT INTO patient_alias (patient_id, stated_id, full_name, birth_date) VALUES (?, ?, ?, ?)",
                    target,
                    patientId.startsWith("anon-") ? "" : patientId,
                    merged.name,
                    born);
            handle.execute("UPDATE former_episode SET patient_id = ? WHERE patient_id = ?", target, patientId);
            handle.execute(
                    "UPDATE patient SET disputed_id = ? WHERE disputed_id = ? AND id <> ?", target, patientId, target);
            for (long episodeId : episodeIds(handle, patientId)) {
                refile(transaction, episodeId, patientId, target, reason);
            }
            Identities.dropPatientsWithoutEpisodes(handle);
            return merged.episodes;
        });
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

    /** Erases the patient with their recordings, decisions and history. */
    public Erased delete(String patientId, String reason) throws UserException {
        return erase("Delete patient", "patient", reason, transaction -> {
            Map<Long, String> episodes = fingerprints(transaction.handle, "patient_id", patientId);
            if (episodes.isEmpty()) {
                require(transaction.handle, patientId);
            }
            Erasures.remember(transaction, Erasures.signatureOfPatient(patientId));
            Arrival.discardOfPatient(transaction.handle, patientId);
            return episodes;
        });
    }

    /** Erases one episode, such as a file imported by mistake or one that names no patient. */
    public Erased deleteEpisode(long episodeId, String reason) throws UserException {
        return erase(
                "Delete episode", "episode", reason, transaction -> fingerprints(transaction.handle, "id", episodeId));
    }

    /** Clears out of the database's files what an earlier erasure could not. */
    public Erased finishErasing() throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "erasing");
        return scrub(
                0,
                database.read(handle -> handle.select("SELECT signature FROM erasure")
                        .mapTo(String.class)
                        .set()));
    }

    private int change(String action, String reason, Database.Work<Transaction, Integer> change) throws UserException {
        if (reason.isBlank()) {
            throw new UserException("Changing whose episode it is needs a reason.");
        }
        return database.write(action, change);
    }

    private static void refile(
            Transaction transaction, long episodeId, @Nullable String from, String to, String reason) {
        transaction.handle.execute("UPDATE episode SET patient_id = ? WHERE id = ?", to, episodeId);
        transaction.audit(episodeId, null, "patient", from, to, Columns.text(reason));
        transaction.advance(episodeId, Stages.Occasion.REFILED);
    }

    private Erased erase(
            String action, String subject, String reason, Database.Work<Transaction, Map<Long, String>> choice)
            throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "erasing");
        Map<Long, String> erased = database.write(action, transaction -> {
            Team.administer(database, transaction.handle);
            Map<Long, String> episodes = choice.run(transaction);
            episodes.forEach((id, fingerprint) -> {
                // Without this episode, another of the patient's may be their first AF.
                transaction
                        .handle
                        .select("SELECT patient_id FROM episode WHERE id = ? AND patient_id IS NOT NULL", id)
                        .mapTo(String.class)
                        .forEach(transaction::reorder);
                Erasures.deleteEpisode(transaction.handle, id);
                Erasures.remember(transaction, fingerprint);
            });
            Identities.dropPatientsWithoutEpisodes(transaction.handle);
            // The record must not say who it was.
            transaction.audit(
                    subject,
                    episodes.size() + (episodes.size() == 1 ? " episode" : " episodes"),
                    "deleted",
                    Columns.text(reason));
            return episodes;
        });
        return scrub(erased.size(), Set.copyOf(erased.values()));
    }

    private Erased scrub(int episodes, Set<String> fingerprints) throws UserException {
        Optional<String> obstacle = Scrubbing.run(database);
        List<String> remains = new ArrayList<>(obstacle.stream().toList());
        if (database.isServer()) {
            remains.add(
                    "The server's write-ahead log keeps a copy until it is reused, and so do its archives and backups, which its administrator must expire.");
        }
        List<Path> copies = backups.holding(fingerprints);
        if (!copies.isEmpty()) {
            remains.add("These backups in " + backups.folder() + " still hold the data, until you delete them: "
                    + copies.stream().map(FileNames::name).collect(Collectors.joining(", ")) + ".");
        }
        return new Erased(episodes, obstacle.isEmpty(), remains);
    }

    /** By episode ID, including episodes that a restore took away, whose audit rows remain. */
    private static Map<Long, String> fingerprints(Handle handle, String column, Object value) {
        return handle.select(
                        "SELECT id, fingerprint FROM episode WHERE " + column
                                + " = ? UNION SELECT id, fingerprint FROM former_episode WHERE " + column + " = ?",
                        value,
                        value)
                .map((row, context) -> Map.entry(row.getLong(1), row.getString(2)))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    static List<Long> episodeIds(Handle handle, String patientId) {
        return handle.select("SELECT id FROM episode WHERE patient_id = ? ORDER BY id", patientId)
                .mapTo(long.class)
                .list();
    }

    private static Patient require(Handle handle, String patientId) throws UserException {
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
