package org.rhythmdesk.review.store.episodes;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedAnalysis;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.task.UserException;

/** Writes an episode's analysis, and the rows that are derived from it. */
public final class StoredAnalysis {
    private static volatile SoftReference<Map.@Nullable Entry<byte[], Analysis>> last = new SoftReference<>(null);

    private StoredAnalysis() {}

    /** Writes an analysis and everything derived from it. Labels and decisions are not touched. */
    public static void store(Transaction transaction, long episodeId, Analysis analysis, byte[] packed) {
        storeSummary(transaction, episodeId, analysis);
        transaction.handle.execute(
                "UPDATE episode_detail SET analysis_revision = ?, model_version = ?, analysis = ?, triage = ?, rhythms = NULL WHERE episode_id = ?",
                transaction.nextId(),
                analysis.modelVersion(),
                packed,
                Documents.json(Triage.of(analysis)),
                episodeId);
        storeSubEpisodes(
                transaction.handle,
                episodeId,
                analysis,
                0,
                analysis.subEpisodes().size());
    }

    /** Writes what the episode's own row takes from an analysis. */
    static void storeSummary(Transaction transaction, long episodeId, Analysis analysis) {
        Handle handle = transaction.handle;
        Alert alert = analysis.alert();
        double longestPause = analysis.events().stream()
                .filter(event -> event.type() == RhythmEvent.Type.PAUSE)
                .mapToDouble(event -> event.span().durationSeconds())
                .max()
                .orElse(0);
        handle.createUpdate(
                        "UPDATE episode SET opinion = ?, longest_pause_s = ?, sub_episodes = ?, suggested_cause = ? WHERE id = ?")
                .bind(0, alert == null ? null : alert.opinion().id())
                .bind(1, longestPause)
                .bind(2, analysis.subEpisodes().size())
                .bind(3, alert == null ? null : Columns.idOrNull(alert.cause()))
                .bind(4, episodeId)
                .execute();
        transaction.touch(episodeId);
    }

    /** Writes the sub-episodes from one ordinal up to another. */
    static void storeSubEpisodes(Handle handle, long episodeId, Analysis analysis, int from, int to) {
        try (PreparedBatch batch = handle.prepareBatch("""
                INSERT INTO sub_episode (episode_id, ordinal, start_s, end_s, suggestion, log_p_value, features) VALUES (?, ?, ?, ?, ?, ?, ?)
                ON CONFLICT (episode_id, ordinal) DO UPDATE SET
                  suggestion = excluded.suggestion, log_p_value = excluded.log_p_value, features = excluded.features""")) {
            for (int ordinal = from; ordinal < to; ordinal++) {
                SubEpisode subEpisode = analysis.subEpisodes().get(ordinal);
                Label label = subEpisode.suggestion().label();
                batch.bind(0, episodeId)
                        .bind(1, ordinal)
                        .bind(2, subEpisode.span().startSeconds())
                        .bind(3, subEpisode.span().endSeconds())
                        .bind(4, label.id())
                        .bind(5, subEpisode.suggestion().cluster().logPValue(label))
                        .bind(6, Columns.bytes(subEpisode.features()))
                        .add();
            }
            batch.execute();
        }
    }

    /** Whether the stored corrections and kind are still these. */
    public static boolean isCurrent(Handle handle, long episodeId, Corrections corrections, Kind kind)
            throws UserException {
        Optional<byte[]> stored = handle.select(
                        "SELECT d.corrections FROM episode_detail d JOIN episode e ON e.id = d.episode_id WHERE e.id = ? AND e.kind = ?",
                        episodeId,
                        kind.id())
                .mapTo(byte[].class)
                .findOne();
        return stored.isPresent()
                && Documents.json(Documents.unpack(stored.get(), Corrections.class))
                        .equals(Documents.json(corrections));
    }

    /** Reads an episode's analysis. The last one is remembered, since each decision on a long recording needs it again. */
    public static Analysis read(Handle handle, long episodeId) throws UserException {
        byte[] packed = handle.select("SELECT analysis FROM episode_detail WHERE episode_id = ?", episodeId)
                .mapTo(byte[].class)
                .one();
        Map.Entry<byte[], Analysis> known = last.get();
        if (known == null || !Arrays.equals(known.getKey(), packed)) {
            known = Map.entry(packed, Documents.unpack(packed, Analysis.class));
            last = new SoftReference<>(known);
        }
        return known.getValue();
    }

    /** Reads what an episode shows after review, without its samples. */
    public static ReviewedAnalysis reviewed(Handle handle, EpisodeSummary episode) throws UserException {
        return new ReviewedAnalysis(
                episode,
                read(handle, episode.id()),
                SubEpisodes.decisions(handle, episode.id()),
                spanDecisions(handle, episode.id()));
    }

    static List<SpanDecision> spanDecisions(Handle handle, long episodeId) {
        return handle.select("SELECT * FROM span_decision WHERE episode_id = ? ORDER BY id", episodeId)
                .map((row, context) -> new SpanDecision(
                        row.getLong("id"),
                        Columns.constant(SpanDecision.Kind.class, row.getString("kind")),
                        Columns.constantOrNull(Rhythm.class, row.getString("rhythm")),
                        new Span(row.getDouble("start_s"), row.getDouble("end_s")),
                        row.getString("name"),
                        row.getString("reviewer")))
                .list();
    }
}
