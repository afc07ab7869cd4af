package org.rhythmdesk.review.store.episodes;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.task.UserException;

/** Reads sub-episodes across episodes, for exports and the atlas. */
public final class SubEpisodes {
    private static final String SELECT =
            "SELECT s.*, e.name, e.patient_id, e.signed_at FROM episode e JOIN sub_episode s ON s.episode_id = e.id AND "
                    + Arrival.IS_WHOLE + " ";

    private final Database database;

    /** A sub-episode's samples. The lead's time starts at zero. */
    public record Strip(SubEpisodeRow row, Lead lead) {}

    public SubEpisodes(Database database) {
        this.database = database;
    }

    /** In order of import, without holding them all in memory. Returns their number. */
    public int forEach(Consumer<SubEpisodeRow> consumer) throws UserException {
        return database.read(handle -> handle.select(SELECT + "ORDER BY s.episode_id, s.ordinal")
                .map((row, context) -> row(row))
                .forEachWithCount(consumer));
    }

    public List<SubEpisodeRow> all() throws UserException {
        List<SubEpisodeRow> rows = new ArrayList<>();
        forEach(rows::add);
        return rows;
    }

    public List<SubEpisodeRow> ofPatient(String patientId) throws UserException {
        return database.read(handle -> handle.select(SELECT + "WHERE e.patient_id = ?", patientId)
                .map((row, context) -> row(row))
                .list());
    }

    public List<SubEpisodeRow> changedAfter(long revision) throws UserException {
        return database.read(handle -> handle.select(SELECT + "WHERE e.revision > ?", revision)
                .map((row, context) -> row(row))
                .list());
    }

    public int count() throws UserException {
        return database.read(handle -> handle.select("SELECT coalesce(sum(sub_episodes), 0) FROM episode")
                .mapTo(int.class)
                .one());
    }

    public Set<Long> episodeIds() throws UserException {
        return database.read(handle -> handle.select("SELECT id FROM episode e WHERE " + Arrival.IS_WHOLE)
                .mapTo(Long.class)
                .set());
    }

    /** Those that reviewers decided, from at most so many of the episodes that changed last, and after a revision. */
    public List<SubEpisodeRow> lastDecided(int episodes, long afterRevision) throws UserException {
        return database.read(handle -> handle.select(
                        SELECT + "WHERE s.origin IS NOT NULL AND s.origin IN ('individual', 'bulk') AND e.id IN "
                                + "(SELECT id FROM episode WHERE revision > ? AND labelled > 0 ORDER BY revision DESC LIMIT ?)",
                        afterRevision,
                        episodes)
                .map((row, context) -> row(row))
                .list());
    }

    /** Leaves out any that have been deleted. */
    public List<Strip> strips(List<SubEpisodeKey> keys) throws UserException {
        return database.read(handle -> {
            List<Strip> strips = new ArrayList<>();
            for (SubEpisodeKey key : keys) {
                Optional<SubEpisodeRow> found = handle.select(
                                SELECT + "WHERE s.episode_id = ? AND s.ordinal = ?", key.episodeId(), key.ordinal())
                        .map((row, context) -> row(row))
                        .findOne();
                if (found.isPresent()) {
                    RecordingHeader.LeadHeader lead =
                            RecordingHeader.read(handle, key.episodeId()).lead();
                    Span span = found.get().span();
                    strips.add(new Strip(
                            found.get(),
                            lead.with(SampleBlocks.read(
                                    handle,
                                    key.episodeId(),
                                    0,
                                    lead.indexAt(span.startSeconds()),
                                    lead.indexAt(span.endSeconds())))));
                }
            }
            return strips;
        });
    }

    /** Every reviewer's individual and bulk decisions. */
    public Map<SubEpisodeKey, List<Decision>> decisions() throws UserException {
        return decisionsOf("'individual', 'bulk'");
    }

    /** As {@link #decisions()}, with the imported labels too. */
    public Map<SubEpisodeKey, List<Decision>> labelsByPeople() throws UserException {
        return decisionsOf("'individual', 'bulk', 'imported'");
    }

    /** Returns the labels that were imported for whole episodes, by the episode's ID. */
    public Map<Long, Set<Label>> episodeLabels() throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT episode_id, episode_labels FROM episode_detail WHERE episode_labels IS NOT NULL")
                .map((row, context) -> Map.entry(
                        row.getLong(1),
                        Stream.of(row.getString(2).split("\\+", -1))
                                .flatMap(id -> Label.parse(id).stream())
                                .collect(Collectors.toSet())))
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private Map<SubEpisodeKey, List<Decision>> decisionsOf(String origins) throws UserException {
        return database.read(handle -> handle.select(
                        "SELECT * FROM decision WHERE origin IN (" + origins + ") ORDER BY revision")
                .map((row, context) -> Map.entry(key(row), decision(row)))
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList()))));
    }

    private static SubEpisodeKey key(ResultSet row) throws SQLException {
        return new SubEpisodeKey(row.getLong("episode_id"), row.getInt("ordinal"));
    }

    private static SubEpisodeRow row(ResultSet row) throws SQLException {
        Label label = Columns.constantOrNull(Label.class, row.getString("label"));
        return new SubEpisodeRow(
                key(row),
                row.getString("name"),
                row.getString("patient_id"),
                row.getObject("signed_at") != null,
                new Span(row.getDouble("start_s"), row.getDouble("end_s")),
                Columns.floats(requireNonNullElse(row.getBytes("features"), new byte[0])),
                Columns.constant(Label.class, row.getString("suggestion")),
                row.getDouble("log_p_value"),
                label,
                Columns.constantOrNull(Origin.class, row.getString("origin")),
                row.getString("reviewer"),
                label == null ? null : Instant.ofEpochMilli(row.getLong("decided_at")));
    }

    public static Decision decision(ResultSet row) throws SQLException {
        return new Decision(
                Columns.constant(Label.class, row.getString("label")),
                Columns.constant(Origin.class, row.getString("origin")),
                row.getString("reviewer"),
                Instant.ofEpochMilli(row.getLong("decided_at")),
                row.getInt("settles") != 0,
                row.getLong("revision"));
    }

    /** Returns the decisions on an episode's strips, by ordinal. */
    public static Map<Integer, List<Decision>> decisions(Handle handle, long id) {
        return handle.select("SELECT * FROM decision WHERE episode_id = ? ORDER BY revision", id)
                .map((row, context) -> Map.entry(row.getInt("ordinal"), decision(row)))
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
    }
}
