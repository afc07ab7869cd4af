package org.rhythmdesk.review.store.episodes;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedAnalysis;
import org.rhythmdesk.review.Statements;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.patients.Identifiers;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Stores and loads whole episodes. */
public final class Episodes {
    private static final double LONGEST_AMENDED_SECONDS = 3600;

    private final Database database;

    /**
     * An episode that an import has stored or found.
     *
     * @param isNew false if the same samples of the same patient were there already, under that name
     * @param identityConflict whether it is new, and its patient's ID belongs to someone with another name or birth date
     */
    public record Added(long id, String name, boolean isNew, boolean identityConflict) {}

    public Episodes(Database database) {
        this.database = database;
    }

    /** The episode that already holds this recording, if any: cheaper to ask than to analyse it again. */
    public Optional<Added> find(Recording recording) throws UserException {
        List<String> fingerprints = Fingerprints.underEachId(recording);
        return database.read(handle -> fingerprints.stream()
                .flatMap(fingerprint -> handle
                        .select(
                                "SELECT id, name FROM episode e WHERE fingerprint = ? AND " + Arrival.IS_WHOLE,
                                Fingerprints.inWorkspace(handle, fingerprint, recording.facts()))
                        .map((row, context) -> new Added(row.getLong(1), row.getString(2), false, false))
                        .findOne()
                        .stream())
                .findFirst());
    }

    public SentEpisodes sent() {
        return new SentEpisodes(database);
    }

    public PaperLayouts paperLayouts() {
        return new PaperLayouts(database);
    }

    /** Whether this recording was once erased from the workspace. */
    public boolean wasErased(Recording recording) throws UserException {
        List<String> fingerprints = Fingerprints.underEachId(recording);
        return database.read(handle -> fingerprints.stream()
                .anyMatch(fingerprint -> handle.select("SELECT count(*) FROM erasure WHERE signature = ?", fingerprint)
                                .mapTo(int.class)
                                .one()
                        > 0));
    }

    /** Adds all of an episode or, whatever happens, none of it. */
    public Added add(Recording recording, Analysis analysis) throws UserException {
        return add(recording, analysis, Progress.NONE);
    }

    /** As {@link #add(Recording, Analysis)}, with the progress of a long recording. */
    public Added add(Recording recording, Analysis analysis, Progress progress) throws UserException {
        return new Arrival(database, recording, analysis).store(progress);
    }

    public Episode load(long id) throws UserException {
        return database.read(handle -> load(handle, id, null));
    }

    /** By the ID that users see. */
    public Episode load(String name) throws UserException {
        return load(idOf(name));
    }

    /** Finds an episode by the ID that users see. */
    public long idOf(String name) throws UserException {
        return database.read(handle -> {
            // The export puts an apostrophe before a name that a spreadsheet would take for a formula.
            return handle.select(
                            "SELECT id FROM episode WHERE name IN (?, ?) ORDER BY length(name) DESC",
                            name,
                            name.replaceFirst("^'", ""))
                    .mapTo(long.class)
                    .findFirst()
                    .orElseThrow(() -> new UserException(database.name() + ": there is no episode named " + name
                            + ". The export's first column lists them."));
        });
    }

    /** The episode as it is now, without reading again what has not changed. */
    public Episode refresh(Episode known) throws UserException {
        return database.read(handle -> load(handle, known.id(), known));
    }

    /** The episodes that are not signed off, whose suggestions can still change. */
    public List<Long> openIds() throws UserException {
        return database.read(handle -> handle.select("SELECT id FROM episode e WHERE signed_at IS NULL AND "
                        + Arrival.IS_WHOLE + " ORDER BY urgency DESC, id")
                .mapTo(long.class)
                .list());
    }

    /** Returns what was signed of every episode that is signed off, by its ID. */
    public Map<Long, Statements> statements() throws UserException {
        return database.read(handle -> handle.select("""
                SELECT d.episode_id, coalesce(d.conclusion, ''), coalesce(c.interpretation, ''), coalesce(c.plan, '')
                FROM episode e JOIN episode_detail d ON d.episode_id = e.id LEFT JOIN countersignature c ON c.episode_id = e.id WHERE e.signed_at IS NOT NULL""")
                .map((row, context) -> Map.entry(
                        row.getLong(1), new Statements("", row.getString(2), row.getString(3), row.getString(4))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    /** Returns what an episode shows after review, without reading its samples. */
    public ReviewedAnalysis reviewed(EpisodeSummary episode) throws UserException {
        return database.read(handle -> StoredAnalysis.reviewed(handle, Worklist.summary(handle, episode.id())));
    }

    /** Returns those of a patient's episodes on whose timeline a reviewer has decided anything. */
    public Set<Long> withEditedTimeline(String patientId) throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT s.episode_id FROM span_decision s JOIN episode e ON e.id = s.episode_id WHERE e.patient_id = ? AND s.rhythm IS NOT NULL",
                        patientId)
                .mapTo(long.class)
                .set());
    }

    /** The versions of the models that analysed these episodes. */
    public SortedSet<String> modelVersions(List<EpisodeSummary> episodes) throws UserException {
        return database.read(handle -> episodes.stream()
                .flatMap(episode -> handle
                        .select("SELECT model_version FROM episode_detail WHERE episode_id = ?", episode.id())
                        .mapTo(String.class)
                        .findOne()
                        .stream())
                .collect(Collectors.toCollection(TreeSet::new)));
    }

    /** Stores a newer analysis, unless the episode has been corrected or signed off meanwhile. Decisions stay as they are. */
    public boolean replaceAnalysis(Episode seen, Analysis analysis) throws UserException {
        byte[] packed = Documents.pack(analysis);
        return database.write("Analyse again", transaction -> {
            if (!Worklist.isOpen(transaction.handle, seen.id())
                    || !StoredAnalysis.isCurrent(
                            transaction.handle,
                            seen.id(),
                            seen.corrections(),
                            seen.recording().kind())) {
                return false;
            }
            if (!Arrays.equals(packed, Documents.pack(StoredAnalysis.read(transaction.handle, seen.id())))) {
                StoredAnalysis.store(transaction, seen.id(), analysis, packed);
                transaction.audit(
                        seen.id(), null, "model", seen.analysis().modelVersion(), analysis.modelVersion(), null);
            }
            return true;
        });
    }

    public static Episode load(Handle handle, long id, @Nullable Episode known) throws UserException {
        EpisodeSummary summary = Worklist.summary(handle, id);
        record Detail(
                String note,
                long analysisRevision,
                Kind kind,
                @Nullable String birthDate,
                Statements statements) {}
        Detail detail = handle.select("""
                SELECT d.note, d.analysis_revision, e.kind, p.birth_date,
                    coalesce(d.own_conclusion, ''), coalesce(d.conclusion, ''), coalesce(c.interpretation, ''), coalesce(c.plan, '')
                FROM episode e JOIN episode_detail d ON d.episode_id = e.id LEFT JOIN patient p ON p.id = e.patient_id
                LEFT JOIN countersignature c ON c.episode_id = e.id WHERE e.id = ?""", id)
                .map((row, context) -> new Detail(
                        requireNonNullElse(row.getString(1), ""),
                        row.getLong(2),
                        Columns.constant(Kind.class, row.getString(3)),
                        row.getString(4),
                        new Statements(row.getString(5), row.getString(6), row.getString(7), row.getString(8))))
                .one();
        Map<Integer, List<Decision>> decisions = SubEpisodes.decisions(handle, id);
        // An amendment brings a new analysis, and happens only to a monitor's episodes, which are short and quick to
        // read.
        boolean sameRecording = known != null
                && (known.recording().lead().durationSeconds() > LONGEST_AMENDED_SECONDS
                        || known.analysisRevision() == detail.analysisRevision)
                && known.summary().name().equals(summary.name())
                && known.summary().importedAt().equals(summary.importedAt())
                && Objects.equals(known.summary().patientId(), summary.patientId())
                && Objects.equals(known.summary().patientName(), summary.patientName());
        Recording recording =
                known != null && sameRecording ? known.recording() : recording(handle, summary, detail.birthDate);
        Analysis analysis;
        Corrections corrections;
        if (known != null && sameRecording && known.analysisRevision() == detail.analysisRevision) {
            analysis = known.analysis();
            corrections = known.corrections();
        } else {
            recording = recording.withKind(detail.kind);
            analysis = StoredAnalysis.read(handle, id);
            corrections = Documents.unpack(
                    handle.select("SELECT corrections FROM episode_detail WHERE episode_id = ?", id)
                            .mapTo(byte[].class)
                            .one(),
                    Corrections.class);
        }
        return new Episode(
                summary,
                recording,
                analysis,
                detail.analysisRevision,
                corrections,
                detail.note,
                decisions,
                detail.statements,
                new ReviewedAnalysis(summary, analysis, decisions, StoredAnalysis.spanDecisions(handle, id)));
    }

    private static Recording recording(Handle handle, EpisodeSummary summary, @Nullable String birthDate)
            throws UserException {
        RecordingHeader header = RecordingHeader.read(handle, summary.id());
        RecordingHeader.LeadHeader reference = header.reference();
        EpisodeFacts facts = new EpisodeFacts(
                        summary.patientId(),
                        summary.patientName(),
                        birthDate == null ? null : LocalDate.parse(birthDate),
                        summary.recordedAt(),
                        summary.trigger(),
                        header.triggerSeconds(),
                        header.device())
                .withMoment(handle.select("SELECT recorded_at FROM episode WHERE id = ?", summary.id())
                        .mapTo(String.class)
                        .findOne()
                        .map(Moment::parse)
                        .orElse(null))
                .withIdentity(Identifiers.of(handle, summary.patientId()));
        return new Recording(
                summary.name(),
                header.lead()
                        .with(SampleBlocks.read(
                                handle, summary.id(), 0, 0, header.lead().length())),
                Kind.ICM,
                facts,
                reference == null
                        ? null
                        : reference.with(SampleBlocks.read(handle, summary.id(), 1, 0, reference.length())),
                header.referenceBeats(),
                header.provenance() == null ? null : header.provenance().withDocuments(documents(handle, summary.id())),
                header.typedWarnings());
    }

    private static List<Provenance.Document> documents(Handle handle, long id) {
        return handle.select(
                        "SELECT media_type, content FROM source_document WHERE episode_id = ? ORDER BY ordinal", id)
                .map((row, context) -> new Provenance.Document(row.getString(1), row.getBytes(2)))
                .list();
    }
}
