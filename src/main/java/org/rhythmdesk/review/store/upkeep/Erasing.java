package org.rhythmdesk.review.store.upkeep;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.review.store.database.Announcements;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.episodes.Arrival;
import org.rhythmdesk.review.store.patients.Identities;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.task.UserException;

/** Erases patients and episodes, down to the database's files. */
public final class Erasing {
    private final Database database;
    private final Backups backups;
    private final Duration unnoticed;

    /**
     * What an erasure did.
     *
     * @param finished false if the deleted rows are still in the database's own files
     * @param remains where the data still is and how to remove it, a sentence or two for each place
     */
    public record Erased(int episodes, boolean finished, List<String> remains) {}

    public Erasing(Database database, Backups backups) {
        this(database, backups, Duration.ofMillis(700));
    }

    private Erasing(Database database, Backups backups, Duration unnoticed) {
        this.unnoticed = unnoticed;
        this.database = database;
        this.backups = backups;
    }

    /** Erases the patient with their recordings, decisions and history. */
    public Erased deletePatient(String patientId, String reason) throws UserException {
        return erase("Delete patient", "patient", reason, transaction -> {
            Map<Long, String> episodes = fingerprints(transaction.handle, "patient_id", patientId);
            if (episodes.isEmpty()) {
                Patients.require(transaction.handle, patientId);
            }
            Erasures.remember(transaction, Identities.signature(patientId));
            transaction
                    .handle
                    .select("SELECT digest FROM transmission WHERE patient_id = ?", patientId)
                    .mapTo(String.class)
                    .list()
                    .forEach(digest -> Erasures.remember(transaction, digest));
            Identities.release(transaction.handle, patientId, Long.MAX_VALUE);
            Arrival.discardOfPatient(transaction.handle, patientId);
            return episodes;
        });
    }

    /** Erases one episode, such as a file imported by mistake or one that names no patient. */
    public Erased deleteEpisode(long episodeId, String reason) throws UserException {
        return erase(
                "Delete episode", "episode", reason, transaction -> fingerprints(transaction.handle, "id", episodeId));
    }

    /** Removes the simulated samples. They can be imported again. */
    public int removeSamples() throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "removing the samples");
        return database.write("Remove samples", transaction -> {
            Team.administer(database, transaction.handle);
            Set<Long> ids = transaction
                    .handle
                    .select("SELECT id FROM episode WHERE simulated = 1")
                    .mapTo(long.class)
                    .set();
            transaction.handle.execute("DELETE FROM transmission WHERE simulated = 1");
            delete(transaction, ids);
            transaction.audit("samples", ids.size() + " episodes", "removed", null);
            return ids.size();
        });
    }

    /**
     * Rewrites the database's files, which clears out whatever earlier erasures had to leave there. If colleagues would
     * notice, their windows are told first.
     *
     * @param announce hears the same announcement
     */
    public Erased finish(Consumer<String> announce) throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "erasing");
        Duration time = Scrubbing.timeToRewrite(database);
        if (time.compareTo(unnoticed) > 0) {
            announce.accept(new Announcements(database)
                    .publish(
                            "Rewrite files",
                            database.reviewer()
                                    + " is rewriting the workspace's files after a deletion. Decisions wait for "
                                    + about(time) + ", and none is lost.",
                            time.plusSeconds(2)));
        }
        return scrub(
                0,
                database.read(handle -> handle.select("SELECT signature FROM erasure")
                        .mapTo(String.class)
                        .set()),
                Scrubbing.Extent.EVERYTHING);
    }

    /** Returns the same, with another limit on how long colleagues may be held up unannounced. */
    public Erasing holdingUpFor(Duration longest) {
        return new Erasing(database, backups, longest);
    }

    private static String about(Duration time) {
        return "about " + Durations.words(Math.max(2, time.toSeconds()));
    }

    private static void delete(Transaction transaction, Collection<Long> episodeIds) throws UserException {
        for (long id : episodeIds) {
            // Without this episode, another of the patient's may be their first AF.
            transaction
                    .handle
                    .select("SELECT patient_id FROM episode WHERE id = ? AND patient_id IS NOT NULL", id)
                    .mapTo(String.class)
                    .forEach(transaction::reorder);
            Erasures.deleteEpisode(transaction.handle, id);
        }
        Identities.dropPatientsWithoutEpisodes(transaction.handle);
    }

    private Erased erase(
            String action, String subject, String reason, Database.Work<Transaction, Map<Long, String>> choice)
            throws UserException {
        new Team(database).require(Role.ADMINISTRATOR, "erasing");
        Map<Long, String> erased = database.write(action, transaction -> {
            Team.administer(database, transaction.handle);
            Map<Long, String> episodes = choice.run(transaction);
            delete(transaction, episodes.keySet());
            episodes.values().forEach(fingerprint -> Erasures.remember(transaction, fingerprint));
            // The record must not say who it was.
            transaction.audit(
                    subject,
                    episodes.size() + (episodes.size() == 1 ? " episode" : " episodes"),
                    "deleted",
                    Columns.text(reason));
            return episodes;
        });
        boolean quick = Scrubbing.timeToRewrite(database).compareTo(unnoticed) <= 0;
        return scrub(
                erased.size(),
                Set.copyOf(erased.values()),
                quick ? Scrubbing.Extent.EVERYTHING : Scrubbing.Extent.IDENTITIES);
    }

    private Erased scrub(int episodes, Set<String> fingerprints, Scrubbing.Extent extent) throws UserException {
        Optional<String> obstacle = Scrubbing.run(database, extent);
        List<String> remains = new ArrayList<>(obstacle.stream().toList());
        if (extent == Scrubbing.Extent.IDENTITIES) {
            remains.add(
                    "Unused space in the large tables may still hold fragments of recordings, notes and IDs. `rhythmdesk finish-erasing` rewrites them, which holds up colleagues for "
                            + about(Scrubbing.timeToRewrite(database)) + "; it tells them first.");
        }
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
}
