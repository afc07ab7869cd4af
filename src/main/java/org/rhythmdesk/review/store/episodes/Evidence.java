package org.rhythmdesk.review.store.episodes;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.TrackRecord;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.review.triage.WorklistPlace;
import org.rhythmdesk.task.UserException;

/** The workspace's own evidence on the opinions, and the blind check that keeps it honest. */
public final class Evidence {
    /** The audit row that keeps a verdict which was given blind. */
    public static final String BLIND_VERDICT = "blind verdict";

    private static final String SETTING = "blind-check.percent";
    private static final String BLIND = "(SELECT new_value FROM audit a WHERE a.episode_id = e.id AND a.subject = '"
            + BLIND_VERDICT + "' ORDER BY a.id LIMIT 1)";

    private final Database database;

    public Evidence(Database database) {
        this.database = database;
    }

    /** Returns the share of arriving alerts that are drawn for the blind check. */
    public int blindPercent() throws UserException {
        return database.read(Evidence::blindPercent);
    }

    public void setBlindPercent(int percent) throws UserException {
        if (percent < 0 || percent > 100) {
            throw new UserException("The blind check's share is from 0 to 100 %.");
        }
        new SharedSettings(database).put(Map.of(SETTING, Integer.toString(percent)), Map.of(SETTING, "0"));
    }

    public TrackRecord trackRecord() throws UserException {
        return database.read(handle -> new TrackRecord(handle.select(
                        "SELECT e.*, d.header, d.triage, d.model_version, " + BLIND + " AS blind"
                                + " FROM episode e JOIN episode_detail d ON d.episode_id = e.id"
                                + " WHERE e.signed_at IS NOT NULL AND e.simulated = 0 AND e.opinion IS NOT NULL AND e.verdict IS NOT NULL ORDER BY e.id")
                .map((row, context) -> new TrackRecord.Alert(
                        row.getLong("id"),
                        row.getString("name"),
                        requireNonNullElse(row.getString("patient_id"), "episode " + row.getString("name")),
                        Trigger.parse(row.getString("alert_trigger")).orElseThrow(),
                        Columns.constant(Opinion.class, row.getString("opinion")),
                        isDismissible(row),
                        Columns.constant(Verdict.class, row.getString("verdict")),
                        Columns.constantOrNull(Verdict.class, row.getString("blind")),
                        deviceModel(Documents.parse(row.getString("header"), RecordingHeader.class)
                                .device()),
                        row.getString("model_version"),
                        YearMonth.parse(row.getString("local_time").substring(0, 7))))
                .list()));
    }

    /** Returns the names of the dismissible alerts that the blind check found true, and that no physician has countersigned yet. */
    public List<String> unseenMisses() throws UserException {
        return database.read(handle -> handle
                .select(
                        "SELECT e.name, e.suggested_cause, d.triage FROM episode e JOIN episode_detail d ON d.episode_id = e.id"
                                + " WHERE e.verdict = 'true' AND e.opinion = 'likely-false' AND " + BLIND + " = 'true'"
                                + " AND NOT EXISTS (SELECT 1 FROM countersignature c WHERE c.episode_id = e.id) ORDER BY e.id")
                .map((row, context) -> isDismissible(row) ? List.of(row.getString("name")) : List.<String>of())
                .stream()
                .flatMap(List::stream)
                .toList());
    }

    /**
     * Returns whether an episode is to be shown without its opinion. It is drawn by lot as it arrives, and stays so until
     * it has a verdict. Fibrillation and sustained runs are never drawn, since their place in the worklist must show.
     */
    static boolean isMasked(Handle handle, long id, Triage triage) {
        return triage.priority().compareTo(Priority.SUSTAINED_RUN) > 0
                && handle.select(
                                "SELECT finding, fingerprint, placement FROM episode WHERE id = ? AND opinion IS NOT NULL AND sub_episodes > 0 AND simulated = 0 AND verdict IS NULL AND signed_at IS NULL",
                                id)
                        .map((row, context) -> row.getString(1).equals("arriving")
                                ? Math.floorMod(row.getString(2).hashCode(), 100) < blindPercent(handle)
                                : row.getString(3) != null
                                        && Documents.parse(row.getString(3), WorklistPlace.class)
                                                .masked())
                        .findOne()
                        .orElse(false);
    }

    private static boolean isDismissible(ResultSet row) throws SQLException {
        return row.getString("suggested_cause") != null
                && Documents.parse(row.getString("triage"), Triage.class).priority() == Priority.LIKELY_FALSE;
    }

    /** A file names the model and the serial number in one text. */
    private static String deviceModel(@Nullable String device) {
        String model = requireNonNullElse(device, "")
                .replaceAll("(?i)\\W*\\bserial\\b.*|\\s+\\S*\\d{5}\\S*$", "")
                .strip();
        return model.isEmpty() ? "unknown" : model;
    }

    private static int blindPercent(Handle handle) {
        return SharedSettings.read(handle, SETTING)
                .filter(text -> text.matches("\\d{1,3}"))
                .map(Integer::parseInt)
                .orElse(0);
    }
}
