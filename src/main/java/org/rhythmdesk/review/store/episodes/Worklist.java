package org.rhythmdesk.review.store.episodes;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Moment;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SignOff;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.EpisodeGoneException;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.WorklistPlace;
import org.rhythmdesk.task.UserException;

/** Lists episodes without loading them. */
public final class Worklist {
    private static final String SELECT =
            "SELECT e.*, p.full_name, p.disputed_id, p.indication, c.physician, c.signed_at AS countersigned_at FROM episode e LEFT JOIN patient p ON p.id = e.patient_id LEFT JOIN countersignature c ON c.episode_id = e.id WHERE "
                    + Arrival.IS_WHOLE + " AND ";

    private final Database database;

    /**
     * The first episodes that pass a filter, and the day's progress.
     *
     * @param matching how many pass it, which may be more than are listed
     * @param open how many in the whole workspace are still to review
     * @param awaitingPhysician how many in the whole workspace still need a countersignature
     * @param toFollowUp how many in the whole workspace need their patient to be contacted
     */
    public record Page(
            List<EpisodeSummary> episodes,
            int matching,
            int open,
            int signedOffToday,
            int awaitingPhysician,
            int toFollowUp,
            int total) {
        /** Before the first query. It equals no real page, not even that of an empty workspace. */
        public static final Page UNKNOWN = new Page(List.of(), 0, 0, 0, 0, 0, -1);
    }

    public Worklist(Database database) {
        this.database = database;
    }

    public Page query(WorklistFilter filter) throws UserException {
        StringBuilder where =
                new StringBuilder(" WHERE " + Arrival.IS_WHOLE + " AND ").append(filter.status().condition);
        List<Object> arguments = new ArrayList<>();
        if (filter.trigger() != null) {
            where.append(" AND e.alert_trigger = ?");
            arguments.add(filter.trigger().id());
        }
        for (String word : Columns.searchable(filter.search()).split("\\s+", -1)) {
            if (!word.isEmpty()) {
                where.append(
                        " AND (e.search_text LIKE ? ESCAPE '!' OR e.patient_id IN (SELECT id FROM patient WHERE search_text LIKE ? ESCAPE '!'))");
                String pattern = "%" + word.replaceAll("[!%_]", "!$0") + "%";
                arguments.addAll(List.of(pattern, pattern));
            }
        }
        return database.read(handle -> {
            // Sorting the IDs alone keeps whole rows out of the sorter.
            String order = " ORDER BY " + filter.order().columns;
            List<EpisodeSummary> episodes = summaries(handle.select(
                    SELECT + "e.id IN (SELECT e.id FROM episode e" + where + order + " LIMIT " + filter.limit() + ")"
                            + order,
                    arguments.toArray()));
            int matching = episodes.size() < filter.limit()
                    ? episodes.size()
                    : count(handle, "SELECT count(*) FROM episode e" + where, arguments.toArray());
            int total = size(handle);
            return new Page(
                    filter.order() == WorklistFilter.Order.PATIENT ? byPatient(episodes) : episodes,
                    matching,
                    total - count(handle, "SELECT count(*) FROM episode WHERE signed_at IS NOT NULL"),
                    count(
                            handle,
                            "SELECT count(*) FROM episode WHERE signed_at >= ?",
                            startOf(LocalDate.now(ZoneId.systemDefault()))),
                    count(handle, "SELECT count(*) FROM episode WHERE stage = 'awaiting-physician'"),
                    count(handle, "SELECT count(*) FROM episode WHERE follow_up IS NOT NULL"),
                    total);
        });
    }

    /** A patient's episodes, newest first. */
    public List<EpisodeSummary> ofPatient(String patientId) throws UserException {
        return database.read(handle ->
                summaries(handle.select(SELECT + "e.patient_id = ? ORDER BY e.local_time DESC, e.id DESC", patientId)));
    }

    /** Returns the open episodes of {@link EpisodeSummary#sharesDayWith one patient's day}, the gravest and longest first. */
    public List<EpisodeSummary> dayOf(EpisodeSummary episode) throws UserException {
        return database.read(handle -> summaries(handle.select(
                        SELECT
                                + "e.patient_id = ? AND e.signed_at IS NULL ORDER BY e.urgency DESC, e.duration_s DESC, e.local_time, e.id",
                        String.valueOf(episode.patientId())))
                .stream()
                .filter(other -> episode.sharesDayWith(other) && !other.isMasked())
                .toList());
    }

    /** The episodes that were recorded, imported or signed off on a day, most urgent first. */
    public List<EpisodeSummary> ofDay(LocalDate day) throws UserException {
        long from = startOf(day);
        long to = startOf(day.plusDays(1)) - 1;
        return database.read(handle -> summaries(handle.select(
                SELECT
                        + "(substr(e.local_time, 1, 10) = ? OR e.imported_at BETWEEN ? AND ? OR e.signed_at BETWEEN ? AND ?) ORDER BY "
                        + WorklistFilter.Order.URGENCY.columns,
                day.toString(),
                from,
                to,
                from,
                to)));
    }

    public static EpisodeSummary summary(Handle handle, long id) throws UserException {
        return summaries(handle.select(SELECT + "e.id = ?", id)).stream()
                .findAny()
                .orElseThrow(EpisodeGoneException::new);
    }

    public static boolean isOpen(Handle handle, long id) {
        return count(handle, "SELECT count(*) FROM episode WHERE id = ? AND signed_at IS NULL", id) > 0;
    }

    public static int size(Handle handle) {
        return count(handle, "SELECT count(*) FROM episode e WHERE " + Arrival.IS_WHOLE);
    }

    /** Each patient stands where their most urgent episode would. */
    private static List<EpisodeSummary> byPatient(List<EpisodeSummary> episodes) {
        return episodes.stream()
                .collect(Collectors.groupingBy(
                        episode -> String.valueOf(episode.patientId()), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private static long startOf(LocalDate day) {
        return day.atStartOfDay(ZoneId.systemDefault()).toInstant().toEpochMilli();
    }

    private static int count(Handle handle, String sql, Object... arguments) {
        return handle.select(sql, arguments).mapTo(int.class).one();
    }

    private static List<EpisodeSummary> summaries(Query query) {
        return query.map((row, context) -> {
                    String trigger = row.getString("alert_trigger");
                    String recordedAt = row.getString("recorded_at");
                    String signedBy = row.getString("signed_by");
                    String physician = row.getString("physician");
                    String placement = row.getString("placement");
                    return new EpisodeSummary(
                            row.getLong("id"),
                            row.getString("name"),
                            row.getString("patient_id"),
                            row.getString("full_name"),
                            row.getString("disputed_id"),
                            trigger == null
                                    ? null
                                    : Arrays.stream(Trigger.values())
                                            .filter(known -> known.id().equals(trigger))
                                            .findAny()
                                            .orElse(null),
                            recordedAt == null ? null : Moment.parse(recordedAt).in(ZoneId.systemDefault()),
                            Instant.ofEpochMilli(row.getLong("imported_at")),
                            row.getDouble("duration_s"),
                            Columns.constant(Priority.class, row.getString("finding")),
                            (row.getInt("withdrawn") == 0 ? "" : "Withdrawn by the sender. ")
                                    + row.getString("headline"),
                            Columns.constantOrNull(Opinion.class, row.getString("opinion")),
                            row.getDouble("longest_pause_s"),
                            row.getInt("sub_episodes"),
                            row.getInt("labelled"),
                            row.getInt("conflicts"),
                            Columns.constantOrNull(Verdict.class, row.getString("verdict")),
                            Columns.constantOrNull(Cause.class, row.getString("cause")),
                            row.getInt("flagged") != 0,
                            signedBy == null
                                    ? null
                                    : new SignOff(signedBy, Instant.ofEpochMilli(row.getLong("signed_at"))),
                            new Signing(
                                    Columns.constant(Signing.Stage.class, row.getString("stage")),
                                    physician == null
                                            ? null
                                            : new SignOff(
                                                    physician, Instant.ofEpochMilli(row.getLong("countersigned_at"))),
                                    row.getString("sent_back"),
                                    row.getInt("result_version"),
                                    row.getString("fingerprint")),
                            Columns.constantOrNull(Indication.class, row.getString("indication")),
                            placement == null ? null : Documents.parse(placement, WorklistPlace.class),
                            row.getInt("simulated") != 0,
                            row.getString("follow_up"),
                            row.getLong("revision"));
                })
                .list();
    }

    /** Refuses a change to an episode that is gone or signed off. */
    public static void requireOpen(Handle handle, long episodeId) throws UserException {
        EpisodeSummary episode = summary(handle, episodeId);
        SignOff signOff = episode.signOff();
        if (signOff != null) {
            throw new UserException(
                    episode.name() + " was signed off by " + signOff.reviewer() + ". Reopen it to change it.");
        }
    }
}
