package org.rhythmdesk.review.store.episodes;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Amendment;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Signatures;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.store.patients.Identities;
import org.rhythmdesk.task.UserException;

/** Finds the episode that a later message tells of, by its device and its sender's ID, and amends it. */
public final class SentEpisodes {
    private final Database database;

    private record Known(long id, List<Moment> times) {}

    public SentEpisodes(Database database) {
        this.database = database;
    }

    /** Devices use their IDs again, so an episode at another time is another one, unless the sender says that it corrects this. */
    public Optional<Long> find(Recording sent) throws UserException {
        Provenance.Mention mention = Amendment.mentionOf(sent);
        if (mention == null || mention.episodeId().isEmpty()) {
            return Optional.empty();
        }
        String serial = Columns.text(sent.facts().identity().serial());
        List<Known> known = database.read(handle -> handle.select(
                        """
                        SELECT e.id, e.recorded_at, s.first_recorded_at FROM sent_episode s JOIN episode e ON e.id = s.episode_id
                        WHERE s.patient_id = ? AND s.sender_id = ? AND (s.device_serial IN (?, '') OR ? = '') ORDER BY e.local_time DESC, e.id""",
                        new Identities(handle, sent.facts()).find().orElse(""),
                        Columns.text(mention.episodeId()),
                        serial,
                        serial)
                .map((row, context) -> new Known(
                        row.getLong(1),
                        Stream.of(row.getString(2), row.getString(3))
                                .filter(Objects::nonNull)
                                .map(Moment::parse)
                                .toList()))
                .list());
        Moment time = sent.facts().moment();
        return Stream.concat(
                        known.stream()
                                .filter(one -> time != null
                                        && one.times.stream()
                                                .anyMatch(other -> other.canBe(time, Amendment.SAME_TIME))),
                        known.stream()
                                .filter(one -> time == null
                                        || one.times.isEmpty()
                                        || mention.status() != Provenance.Mention.Status.FINAL))
                .map(Known::id)
                .findFirst();
    }

    /** The time of each episode that has one, as its file gave it. */
    public Map<Long, Moment> times() throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT id, recorded_at FROM episode WHERE recorded_at IS NOT NULL")
                .map((row, context) -> Map.entry(row.getLong(1), Moment.parse(row.getString(2))))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    static void remember(Handle handle, long episodeId, @Nullable String patientId, Recording sent) {
        Provenance.Mention mention = Amendment.mentionOf(sent);
        if (mention != null && !mention.episodeId().isEmpty() && patientId != null) {
            handle.execute(
                    "INSERT INTO sent_episode VALUES (?, ?, ?, ?, nullif(?, ''))",
                    episodeId,
                    patientId,
                    Columns.text(sent.facts().identity().serial()),
                    Columns.text(mention.episodeId()),
                    Objects.toString(sent.facts().moment(), ""));
        }
    }

    /**
     * Stores an amended episode, with an audit row for each change. A signed one reopens, and a verdict that was given
     * on another trigger or without the trace is taken back. Labels and notes stay.
     *
     * @return false if the episode has changed since it was seen
     */
    public boolean amend(Episode seen, Amendment amendment, Analysis analysis) throws UserException {
        byte[] packed = Documents.pack(analysis);
        return database.write("Amend episode", transaction -> {
            Handle handle = transaction.handle;
            long id = seen.id();
            EpisodeSummary now = Worklist.summary(handle, id);
            if (now.revision() != seen.summary().revision()) {
                return false;
            }
            reopen(transaction, now, amendment.reason());
            amendment
                    .changes()
                    .forEach(change -> transaction.audit(
                            id, null, "correction", change.before(), change.after(), amendment.reason()));
            Recording before = seen.recording();
            Recording after = amendment.recording();
            if (now.verdict() != null
                    && (before.facts().trigger() != after.facts().trigger() || before.hasTrace() != after.hasTrace())) {
                handle.execute("UPDATE episode SET verdict = NULL, cause = NULL WHERE id = ?", id);
                transaction.audit(id, null, "verdict", Columns.id(now.verdict()), null, amendment.reason());
                Optional.ofNullable(now.cause())
                        .ifPresent(cause ->
                                transaction.audit(id, null, "cause", Columns.id(cause), null, amendment.reason()));
            }
            Arrival.storeFacts(handle, id, after, now.importedAt());
            handle.execute(
                    "UPDATE episode_detail SET header = ? WHERE episode_id = ?",
                    Documents.json(RecordingHeader.of(after)),
                    id);
            for (int block = 0;
                    !before.hasTrace()
                            && block < SampleBlocks.count(after.lead().length());
                    block++) {
                SampleBlocks.insert(
                        handle, id, 0, block, SampleBlocks.encode(after.lead().millivolts(), block));
            }
            putFirst(handle, id, amendment.newDocuments());
            StoredAnalysis.store(transaction, id, analysis, packed);
            Optional.ofNullable(now.patientId()).ifPresent(transaction::reorder);
            return true;
        });
    }

    private static void reopen(Transaction transaction, EpisodeSummary episode, String reason) {
        SignOff signOff = episode.signOff();
        if (signOff != null) {
            Signatures.withdrawCountersignature(transaction, episode.id());
            transaction.handle.execute(
                    "UPDATE episode SET signed_by = NULL, signed_at = NULL WHERE id = ?", episode.id());
            transaction.audit(episode.id(), null, "status", "signed off by " + signOff.reviewer(), "open", reason);
            transaction.advance(episode.id(), Transaction.Occasion.SIGNATURES);
        }
    }

    /** A trace lies in an episode's first document. One that the episode has already only moves there. */
    private static void putFirst(Handle handle, long id, List<Provenance.Document> documents) {
        for (int i = documents.size() - 1; i >= 0; i--) {
            Provenance.Document document = documents.get(i);
            int first = handle.select(
                            "SELECT coalesce(min(ordinal), 0) - 1 FROM source_document WHERE episode_id = ?", id)
                    .mapTo(int.class)
                    .one();
            if (handle.execute(
                            "UPDATE source_document SET ordinal = ? WHERE episode_id = ? AND ordinal = (SELECT min(ordinal) FROM source_document WHERE episode_id = ? AND content = ?)",
                            first,
                            id,
                            id,
                            document.content())
                    == 0) {
                handle.execute(
                        "INSERT INTO source_document (episode_id, ordinal, media_type, content) VALUES (?, ?, ?, ?)",
                        id,
                        first,
                        document.mediaType(),
                        document.content());
            }
        }
    }
}
