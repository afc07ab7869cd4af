package org.rhythmdesk.review.store;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Triage;
import org.rhythmdesk.task.UserException;

/** Replaces an episode's corrections and kind, and with them its analysis. */
record AnalysisEdit(long episodeId, State before, State after) implements Edit {
    record State(Corrections corrections, Kind kind, Analysis analysis) {}

    /** Writes an analysis and everything derived from it. Labels and decisions are not touched. */
    static void store(Transaction transaction, long episodeId, Analysis analysis, byte[] packed) {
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
    static boolean isCurrent(Handle handle, long episodeId, Corrections corrections, Kind kind) throws UserException {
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

    @Override
    public void apply(Transaction transaction) throws UserException {
        transaction.requireOpen(episodeId);
        if (!isCurrent(transaction.handle, episodeId, before.corrections, before.kind)) {
            throw new UserException(
                    "Someone has just corrected this episode too. Yours was not saved over theirs; look again and repeat it.");
        }
        transaction.handle.execute("UPDATE episode SET kind = ? WHERE id = ?", after.kind.id(), episodeId);
        transaction.handle.execute(
                "UPDATE episode_detail SET corrections = ? WHERE episode_id = ?",
                Documents.pack(after.corrections),
                episodeId);
        store(transaction, episodeId, after.analysis, Documents.pack(after.analysis));
        if (before.kind != after.kind) {
            transaction.audit(episodeId, null, "kind", before.kind.id(), after.kind.id(), null);
        } else if (!before.corrections.noise().equals(after.corrections.noise())) {
            transaction.audit(episodeId, null, "marked noise", spans(before), spans(after), null);
        } else if (Arrays.equals(
                before.analysis.beats().seconds(), after.analysis.beats().seconds())) {
            transaction.audit(episodeId, null, "beat types", types(before, after), types(after, before), null);
        } else {
            transaction.audit(episodeId, null, "beats", only(before, after), only(after, before), null);
        }
    }

    @Override
    public Edit inverse() {
        return new AnalysisEdit(episodeId, after, before);
    }

    private static String spans(State state) {
        return state.corrections.noise().stream()
                .map(span -> String.format(Locale.ROOT, "%.2f–%.2f s", span.startSeconds(), span.endSeconds()))
                .collect(Collectors.joining(", "));
    }

    /** Lists the types that one state gives to the beats on which it differs from another with the same beats. */
    private static String types(State state, State other) {
        Beats beats = state.analysis.beats();
        Beats changed =
                beats.keeping(i -> beats.types()[i] != other.analysis.beats().types()[i]);
        return IntStream.range(0, Math.min(50, changed.count()))
                        .mapToObj(i -> String.format(
                                Locale.ROOT, "%c at %.3f s", changed.types()[i].letter(), changed.seconds()[i]))
                        .collect(Collectors.joining(", "))
                + (changed.count() > 50 ? " and " + (changed.count() - 50) + " more" : "");
    }

    /** The beats that one state has and the other lacks. */
    private static String only(State state, State other) {
        double[] others = other.analysis.beats().seconds();
        return Arrays.stream(state.analysis.beats().seconds())
                .filter(time -> Arrays.binarySearch(others, time) < 0)
                .limit(50)
                .mapToObj(time -> String.format(Locale.ROOT, "%.3f s", time))
                .collect(Collectors.joining(", "));
    }
}
