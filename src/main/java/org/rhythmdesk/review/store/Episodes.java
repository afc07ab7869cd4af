package org.rhythmdesk.review.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.security.MessageDigest;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.task.UserException;

/** Stores and loads whole episodes. */
public final class Episodes {
    private static final DateTimeFormatter SORTABLE = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT);

    private final Database database;

    /** {@code isNew} is false if the same samples of the same patient were there already, under that name. */
    public record Added(long id, String name, boolean isNew) {}

    Episodes(Database database) {
        this.database = database;
    }

    /** The episode that already holds this recording, if any: cheaper to ask than to analyse it again. */
    public Optional<Added> find(Recording recording) throws UserException {
        String fingerprint = fingerprint(recording);
        return database.read(handle -> find(handle, fingerprint));
    }

    /** Adds all of an episode or, whatever happens, none of it. */
    public Added add(Recording recording, Analysis analysis) throws UserException {
        Packed packed = Packed.of(recording, analysis);
        return database.write("Import", transaction -> insert(transaction, packed));
    }

    public Episode load(long id) throws UserException {
        return database.read(handle -> load(handle, id, null));
    }

    /** By the ID that users see. */
    public Episode load(String name) throws UserException {
        return database.read(handle -> {
            // The export puts an apostrophe before a name that a spreadsheet would take for a formula.
            long id = handle.select(
                            "SELECT id FROM episode WHERE name IN (?, ?) ORDER BY length(name) DESC",
                            name,
                            name.replaceFirst("^'", ""))
                    .mapTo(long.class)
                    .findFirst()
                    .orElseThrow(() -> new UserException(database.name() + ": there is no episode named " + name
                            + ". The export's first column lists them."));
            return load(handle, id, null);
        });
    }

    /** The episode as it is now, without reading again what has not changed. */
    public Episode refresh(Episode known) throws UserException {
        return database.read(handle -> load(handle, known.id(), known));
    }

    /** The episodes that are not signed off, whose suggestions can still change. */
    public List<Long> openIds() throws UserException {
        return database.read(
                handle -> handle.select("SELECT id FROM episode WHERE signed_at IS NULL ORDER BY urgency DESC, id")
                        .mapTo(long.class)
                        .list());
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
                    || !AnalysisEdit.isCurrent(
                            transaction.handle,
                            seen.id(),
                            seen.corrections(),
                            seen.recording().kind())) {
                return false;
            }
            AnalysisEdit.store(transaction, seen.id(), analysis, packed);
            if (!analysis.modelVersion().equals(seen.analysis().modelVersion())) {
                transaction.audit(
                        seen.id(), null, "model", seen.analysis().modelVersion(), analysis.modelVersion(), null);
            }
            return true;
        });
    }

    /** An episode made ready outside the transaction, so that other writers wait as little as possible. */
    record Packed(
            Recording recording,
            Analysis analysis,
            String fingerprint,
            List<byte[]> lead,
            List<byte[]> reference,
            byte[] document) {
        static Packed of(Recording recording, Analysis analysis) {
            Lead reference = recording.reference();
            return new Packed(
                    recording,
                    analysis,
                    Episodes.fingerprint(recording),
                    SampleBlocks.encode(recording.lead().millivolts()),
                    reference == null ? List.of() : SampleBlocks.encode(reference.millivolts()),
                    Documents.pack(analysis));
        }
    }

    static Added insert(Transaction transaction, Packed packed) {
        Handle handle = transaction.handle;
        Optional<Added> existing = find(handle, packed.fingerprint);
        if (existing.isPresent()) {
            return existing.get();
        }
        Recording recording = packed.recording;
        EpisodeFacts facts = recording.facts();
        long id = transaction.nextId();
        String wanted = Columns.text(recording.name());
        String name = wanted;
        for (int digits = 4;
                handle.select("SELECT count(*) FROM episode WHERE name = ?", name)
                                .mapTo(int.class)
                                .one()
                        > 0;
                digits++) {
            name = wanted + "-" + packed.fingerprint.substring(0, digits);
        }
        handle.createUpdate("""
                INSERT INTO episode (id, name, search_text, patient_id, fingerprint, kind, alert_trigger, recorded_at, imported_at, local_time, duration_s,
                  urgency, finding, headline, longest_pause_s, sub_episodes, labelled, conflicts, flagged, revision)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, '', '', 0, 0, 0, 0, 0, 0)""")
                .bind(0, id)
                .bind(1, name)
                .bind(2, Columns.searchable(name))
                .bind(3, Patients.register(handle, facts))
                .bind(4, packed.fingerprint)
                .bind(5, recording.kind().id())
                .bind(6, facts.trigger() == null ? null : facts.trigger().id())
                .bind(7, Objects.toString(facts.recordedAt(), null))
                .bind(8, transaction.now.toEpochMilli())
                .bind(
                        9,
                        SORTABLE.format(requireNonNullElse(
                                facts.recordedAt(), LocalDateTime.ofInstant(transaction.now, ZoneId.systemDefault()))))
                .bind(10, recording.lead().durationSeconds())
                .execute();
        handle.execute(
                "INSERT INTO episode_detail VALUES (?, ?, NULL, ?, 0, '', ?, '')",
                id,
                Documents.json(RecordingHeader.of(recording)),
                Documents.pack(Corrections.NONE),
                new byte[1]);
        SampleBlocks.insert(handle, id, 0, packed.lead);
        SampleBlocks.insert(handle, id, 1, packed.reference);
        AnalysisEdit.store(transaction, id, packed.analysis, packed.document);
        transaction.audit(id, null, "episode", null, "imported", null);
        return new Added(id, name, true);
    }

    private static Optional<Added> find(Handle handle, String fingerprint) {
        return handle.select("SELECT id, name FROM episode WHERE fingerprint = ?", fingerprint)
                .map((row, context) -> new Added(row.getLong(1), row.getString(2), false))
                .findOne();
    }

    /** The same samples for the same patient are the same episode. */
    private static String fingerprint(Recording recording) {
        EpisodeFacts facts = recording.facts();
        MessageDigest digest = Columns.sha256();
        String patient = facts.patientId() != null
                ? "id " + facts.patientId()
                : "name " + facts.patientName() + " " + facts.birthDate();
        digest.update(String.format(
                        Locale.ROOT, "%s\n%.6g\n", patient, recording.lead().rateHz())
                .getBytes(UTF_8));
        float[] samples = recording.lead().millivolts();
        for (int from = 0; from < samples.length; from += 1 << 16) {
            digest.update(Columns.bytes(Arrays.copyOfRange(samples, from, Math.min(samples.length, from + (1 << 16)))));
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    private static Episode load(Handle handle, long id, @Nullable Episode known) throws UserException {
        EpisodeSummary summary = Worklist.summary(handle, id);
        record Detail(
                String note,
                long analysisRevision,
                Kind kind,
                @Nullable String birthDate) {}
        Detail detail = handle.select("""
                SELECT d.note, d.analysis_revision, e.kind, p.birth_date
                FROM episode e JOIN episode_detail d ON d.episode_id = e.id LEFT JOIN patient p ON p.id = e.patient_id WHERE e.id = ?""", id)
                .map((row, context) -> new Detail(
                        requireNonNullElse(row.getString(1), ""),
                        row.getLong(2),
                        Columns.constant(Kind.class, row.getString(3)),
                        row.getString(4)))
                .one();
        Map<Integer, List<Decision>> decisions = handle.select(
                        "SELECT * FROM decision WHERE episode_id = ? ORDER BY revision", id)
                .map((row, context) -> Map.entry(row.getInt("ordinal"), LabelEdit.decision(row)))
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        if (known != null
                && known.analysisRevision() == detail.analysisRevision
                && known.summary().name().equals(summary.name())) {
            return new Episode(
                    summary,
                    known.recording(),
                    known.analysis(),
                    detail.analysisRevision,
                    known.corrections(),
                    detail.note,
                    decisions);
        }
        Recording recording = known != null && known.summary().name().equals(summary.name())
                ? known.recording()
                : recording(handle, summary, detail.birthDate);
        List<byte[]> packed = handle.select("SELECT analysis, corrections FROM episode_detail WHERE episode_id = ?", id)
                .map((row, context) -> List.of(row.getBytes(1), row.getBytes(2)))
                .one();
        return new Episode(
                summary,
                recording.withKind(detail.kind),
                Documents.unpack(packed.get(0), Analysis.class),
                detail.analysisRevision,
                Documents.unpack(packed.get(1), Corrections.class),
                detail.note,
                decisions);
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
                header.device());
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
                header.warnings());
    }
}
