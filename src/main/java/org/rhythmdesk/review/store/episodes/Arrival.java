package org.rhythmdesk.review.store.episodes;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Identity;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.patients.Identities;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Stores one new episode. A short one takes one transaction. A long one is written in short steps, between which others
 * can decide, under a row that no query lists until the last step has made it whole. If the import is cut off, the next
 * import of the same recording takes that row over.
 */
public final class Arrival {
    /** SQL that is true of an episode {@code e} unless it is still arriving. */
    public static final String IS_WHOLE = "(e.finding <> 'arriving')";

    private static final DateTimeFormatter SORTABLE = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT);
    /** How the files of the simulated samples name their device. */
    private static final String SIMULATED_DEVICE = "Simulated monitor";

    private static final int SUB_EPISODES_PER_PIECE = 400;
    private static final int MOST_PIECES_AT_ONCE = 4;
    private static final Duration STEP = Duration.ofMillis(150);
    /** A writer that waits for SQLite's lock tries again every 100 ms, so a shorter pause could starve it. */
    private static final Duration PAUSE = Duration.ofMillis(110);

    private static final Duration ABANDONED_AFTER = Duration.ofDays(1);

    private final Database database;
    private final Recording recording;
    private final Analysis analysis;
    private final String samplesFingerprint;
    private final Deque<Supplier<Piece>> pieces = new ArrayDeque<>();

    /** Rows that are ready to be written. */
    @FunctionalInterface
    private interface Piece {
        void write(Handle handle, long episodeId);
    }

    Arrival(Database database, Recording recording, Analysis analysis) {
        this.database = database;
        this.recording = recording;
        this.analysis = analysis;
        samplesFingerprint = Fingerprints.of(recording);
        pieces.add(this::detail);
        addSamples(0, recording.lead());
        if (recording.reference() != null) {
            addSamples(1, recording.reference());
        }
        if (recording.provenance() != null) {
            addDocuments(recording.provenance().documents());
        }
        int count = analysis.subEpisodes().size();
        for (int first = 0; first < count; first += SUB_EPISODES_PER_PIECE) {
            int from = first;
            pieces.add(() -> (handle, id) -> StoredAnalysis.storeSubEpisodes(
                    handle, id, analysis, from, Math.min(count, from + SUB_EPISODES_PER_PIECE)));
        }
    }

    Episodes.Added store(Progress progress) throws UserException {
        if (pieces.size() <= MOST_PIECES_AT_ONCE) {
            List<Piece> ready = pieces.stream().map(Supplier::get).toList();
            return database.write("Import", transaction -> {
                long id = reserve(transaction);
                if (isArriving(transaction.handle, id)) {
                    ready.forEach(piece -> piece.write(transaction.handle, id));
                }
                return finish(transaction, id);
            });
        }
        if (new Team(database).ownRoles().contains(Role.ADMINISTRATOR)) {
            database.transaction(
                    true,
                    handle -> handle.execute(
                            "DELETE FROM episode WHERE finding = 'arriving' AND imported_at < " + database.nowSql()
                                    + " - ?",
                            ABANDONED_AFTER.toMillis()));
        }
        long id = database.write("Import", this::reserve);
        writeInSteps(id, progress);
        return database.write("Import", transaction -> finish(transaction, id));
    }

    /** Deletes what has arrived so far of a patient's recordings. */
    public static void discardOfPatient(Handle handle, String patientId) {
        handle.execute(
                "DELETE FROM episode WHERE finding = 'arriving' AND search_text = ?", Identities.signature(patientId));
    }

    private void writeInSteps(long id, Progress progress) throws UserException {
        int total = pieces.size();
        Deque<Piece> ready = new ArrayDeque<>();
        while (!pieces.isEmpty() || !ready.isEmpty()) {
            progress.report(1 - (double) (pieces.size() + ready.size()) / total, "storing");
            // Compressing the next pieces fills the pause in which others can write.
            long pauseEnd = System.nanoTime() + PAUSE.toNanos();
            while (!pieces.isEmpty() && (ready.isEmpty() || System.nanoTime() < pauseEnd)) {
                ready.add(pieces.remove().get());
            }
            while (!database.isServer() && System.nanoTime() < pauseEnd) {
                LockSupport.parkNanos(pauseEnd - System.nanoTime());
            }
            // On a server this locks only the episode's own row, and so holds up nobody.
            boolean stillArriving = database.transaction(true, handle -> {
                if (handle.execute(
                                "UPDATE episode SET imported_at = " + database.nowSql()
                                        + " WHERE id = ? AND finding = 'arriving'",
                                id)
                        == 0) {
                    return false;
                }
                long stepEnd = System.nanoTime() + STEP.toNanos();
                do {
                    ready.remove().write(handle, id);
                } while (!ready.isEmpty() && System.nanoTime() < stepEnd);
                return true;
            });
            if (!stillArriving) {
                return;
            }
        }
        progress.report(1, "storing");
    }

    private void addSamples(int leadIndex, Lead lead) {
        for (int index = 0; index < SampleBlocks.count(lead.length()); index++) {
            int block = index;
            pieces.add(() -> {
                byte[] packed = SampleBlocks.encode(lead.millivolts(), block);
                return (handle, id) -> SampleBlocks.insert(handle, id, leadIndex, block, packed);
            });
        }
    }

    private void addDocuments(List<Provenance.Document> documents) {
        pieces.add(() -> (handle, id) -> {
            for (int ordinal = 0; ordinal < documents.size(); ordinal++) {
                handle.execute(
                        "INSERT INTO source_document (episode_id, ordinal, media_type, content) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING",
                        id,
                        ordinal,
                        documents.get(ordinal).mediaType(),
                        documents.get(ordinal).content());
            }
        });
    }

    private Piece detail() {
        String header = Documents.json(RecordingHeader.of(recording));
        byte[] corrections = Documents.pack(Corrections.NONE);
        byte[] document = Documents.pack(analysis);
        String triage = Documents.json(Triage.of(analysis));
        return (handle, id) ->
                handle.execute("""
                INSERT INTO episode_detail (episode_id, header, corrections, analysis_revision, model_version, analysis, triage)
                VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (episode_id) DO UPDATE SET
                header = excluded.header, model_version = excluded.model_version, analysis = excluded.analysis, triage = excluded.triage""", id, header, corrections, id, analysis.modelVersion(), document, triage);
    }

    /** Returns the ID of the row that holds this recording, which is added if there is none. */
    private long reserve(Transaction transaction) {
        Handle handle = transaction.handle;
        String fingerprint = Fingerprints.inWorkspace(handle, samplesFingerprint, recording.facts());
        Optional<Long> existing = handle.select("SELECT id FROM episode WHERE fingerprint = ?", fingerprint)
                .mapTo(long.class)
                .findOne();
        if (existing.isPresent()) {
            return existing.get();
        }
        long id = transaction.nextId();
        handle.execute(
                """
                INSERT INTO episode (id, name, search_text, fingerprint, kind, imported_at, local_time, duration_s,
                    urgency, finding, headline, longest_pause_s, sub_episodes, labelled, conflicts, flagged, revision)
                VALUES (?, ?, ?, ?, '', ?, '', 0, 0, 'arriving', '', 0, 0, 0, 0, 0, 0)""",
                id,
                "arriving/" + fingerprint,
                Identities.signature(String.valueOf(recording.facts().patientId())),
                fingerprint,
                transaction.now.toEpochMilli());
        return id;
    }

    private Episodes.Added finish(Transaction transaction, long id) throws UserException {
        Handle handle = transaction.handle;
        Optional<String> fingerprint = handle.select("SELECT fingerprint FROM episode WHERE id = ?", id)
                .mapTo(String.class)
                .findOne();
        if (fingerprint.isEmpty()
                || !fingerprint.get().equals(Fingerprints.inWorkspace(handle, samplesFingerprint, recording.facts()))) {
            throw new UserException(
                    recording.name()
                            + " was not stored, because the workspace was restored or its patient deleted meanwhile. Import it again.");
        }
        if (!isArriving(handle, id)) {
            return new Episodes.Added(id, Worklist.summary(handle, id).name(), false, false);
        }
        EpisodeFacts facts = recording.facts();
        String name = unusedName(handle, fingerprint.get());
        Identities identities = new Identities(handle, facts);
        String named = identities.register(transaction);
        String patientId = named != null && facts.identity().doubts().contains(Identity.Doubt.OTHER_PATIENT)
                ? identities.addStandIn(named)
                : named;
        handle.createUpdate(
                        "UPDATE episode SET name = ?, search_text = ?, patient_id = ?, kind = ?, imported_at = ?, simulated = ? WHERE id = ?")
                .bind(0, name)
                .bind(1, Columns.searchable(name))
                .bind(2, patientId)
                .bind(3, recording.kind().id())
                .bind(4, transaction.now.toEpochMilli())
                .bind(5, isSimulated(facts) ? 1 : 0)
                .bind(6, id)
                .execute();
        storeFacts(handle, id, recording, transaction.now);
        SentEpisodes.remember(handle, id, named, recording);
        // This also touches the episode, which gives it a finding in place of "arriving".
        StoredAnalysis.storeSummary(transaction, id, analysis);
        boolean conflict = patientId != null
                && handle.select("SELECT count(disputed_id) FROM patient WHERE id = ?", patientId)
                                .mapTo(int.class)
                                .one()
                        > 0;
        transaction.audit(id, null, "episode", null, "imported", conflict ? "identity conflict" : null);
        return new Episodes.Added(id, name, true, conflict);
    }

    public static boolean isSimulated(EpisodeFacts facts) {
        return String.valueOf(facts.device()).startsWith(SIMULATED_DEVICE);
    }

    /** Writes what an episode's own row takes from its recording. Lists are sorted by the desk's time. */
    static void storeFacts(Handle handle, long id, Recording recording, Instant importedAt) {
        EpisodeFacts facts = recording.facts();
        Moment time = facts.moment();
        handle.createUpdate(
                        "UPDATE episode SET alert_trigger = ?, recorded_at = ?, local_time = ?, duration_s = ?, withdrawn = ? WHERE id = ?")
                .bind(0, facts.trigger() == null ? null : facts.trigger().id())
                .bind(1, Objects.toString(time, null))
                .bind(
                        2,
                        SORTABLE.format(
                                time == null
                                        ? LocalDateTime.ofInstant(importedAt, ZoneId.systemDefault())
                                        : time.in(ZoneId.systemDefault())))
                .bind(3, recording.lead().durationSeconds())
                .bind(4, recording.hasWarning(Warning.Kind.WITHDRAWN) ? 1 : 0)
                .bind(5, id)
                .execute();
    }

    private String unusedName(Handle handle, String fingerprint) {
        String wanted = Columns.text(recording.name());
        String name = wanted;
        for (int digits = 4;
                handle.select("SELECT count(*) FROM episode WHERE name = ?", name)
                                .mapTo(int.class)
                                .one()
                        > 0;
                digits++) {
            name = wanted + "-" + fingerprint.substring(0, digits);
        }
        return name;
    }

    private static boolean isArriving(Handle handle, long id) {
        return handle.select("SELECT count(*) FROM episode e WHERE id = ? AND NOT " + IS_WHOLE, id)
                        .mapTo(int.class)
                        .one()
                > 0;
    }
}
