package org.rhythmdesk.review.store.patients;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.review.Enrolment;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** The clinic's patients, and whether their monitors are still heard from. */
public final class Roster {
    private static final String SILENT_DAYS = "roster.silent-days";
    private static final String BURDEN_PERCENT = "roster.burden-percent";

    private final Database database;

    /**
     * The clinic's limits.
     *
     * @param silentDays after how long without a word a monitor is silent
     * @param burdenPercent the AF burden from which a transmission needs attention, unless the patient has a limit
     */
    public record Limits(int silentDays, double burdenPercent) {
        /** Portals usually send a summary each month, even if nothing has happened. */
        public static final Limits DEFAULT = new Limits(35, 5);
    }

    /** Where a patient stands, in the order in which the roster lists them. */
    public enum State {
        SILENT("Silent"),
        LOW_BATTERY("Low battery"),
        AWAITED("Not yet heard from"),
        MONITORED("Monitored"),
        /** Their episodes came as files, so no transmission is expected. */
        NOT_ENROLLED("Not enrolled"),
        DISCHARGED("Discharged");

        private final String title;

        State(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        public boolean needsAttention() {
            return this == SILENT || this == LOW_BATTERY;
        }
    }

    /**
     * A patient's line.
     *
     * @param device its model and serial number; empty if unknown
     * @param burdenLimit the patient's own, if they have one
     */
    public record Entry(
            String id,
            @Nullable String name,
            State state,
            String device,
            @Nullable LocalDate implantDate,
            Transmission.@Nullable Battery battery,
            @Nullable Instant lastHeard,
            int openEpisodes,
            @Nullable Double burdenPercent,
            @Nullable Double burdenLimit) {
        /** Leaves out everything about the patient, so that a log cannot receive it by accident. */
        @Override
        public String toString() {
            return "Entry[" + state + "]";
        }
    }

    public Roster(Database database) {
        this.database = database;
    }

    /** Every patient as of some time. Silent monitors come first, the longest silent at the top. */
    public List<Entry> list(Instant now) throws UserException {
        return database.read(handle -> {
            Instant silentBefore = now.minus(Duration.ofDays(limits(handle).silentDays));
            return handle.select("""
                    SELECT p.id, p.full_name, p.implant_date, p.enrolled_at, p.discharged_at, p.burden_limit,
                        (SELECT count(*) FROM episode WHERE patient_id = p.id AND signed_at IS NULL) AS open_episodes,
                        (SELECT max(local_time) FROM episode WHERE patient_id = p.id) AS last_episode,
                        (SELECT authority || ' ' || stated_id FROM patient_identifier WHERE patient_id = p.id AND id_type = 'device' ORDER BY ordinal DESC LIMIT 1) AS device,
                        (SELECT max(heard_at) FROM transmission WHERE patient_id = p.id) AS heard_at,
                        (SELECT battery_status FROM transmission WHERE patient_id = p.id AND battery_status IS NOT NULL ORDER BY heard_at DESC, id DESC LIMIT 1) AS battery,
                        (SELECT af_burden_percent FROM transmission WHERE patient_id = p.id AND af_burden_percent IS NOT NULL ORDER BY heard_at DESC, id DESC LIMIT 1) AS burden
                    FROM patient p""").map((row, context) -> entry(row, silentBefore)).list().stream()
                    .sorted(Comparator.comparing(Entry::state)
                            .thenComparing(entry -> entry.state == State.SILENT
                                    ? requireNonNullElse(entry.lastHeard, Instant.MIN)
                                    : Instant.MIN)
                            .thenComparing(Entry::id))
                    .toList();
        });
    }

    private static Entry entry(ResultSet row, Instant silentBefore) throws SQLException {
        Instant enrolled = instant(row, "enrolled_at");
        Instant transmitted = instant(row, "heard_at");
        String lastEpisode = row.getString("last_episode");
        // A device's clock can be wrong, so an episode's time counts only where no transmission gives one.
        Instant heard = transmitted != null || lastEpisode == null
                ? transmitted
                : LocalDateTime.parse(lastEpisode)
                        .atZone(ZoneId.systemDefault())
                        .toInstant();
        Transmission.Battery battery = Columns.constantOrNull(Transmission.Battery.class, row.getString("battery"));
        State state;
        if (instant(row, "discharged_at") != null) {
            state = State.DISCHARGED;
        } else if (enrolled == null && transmitted == null) {
            state = State.NOT_ENROLLED;
        } else if (Stream.of(enrolled, heard).filter(Objects::nonNull).allMatch(time -> time.isBefore(silentBefore))) {
            state = State.SILENT;
        } else {
            state = battery != null && battery.isLow()
                    ? State.LOW_BATTERY
                    : heard == null ? State.AWAITED : State.MONITORED;
        }
        String implanted = row.getString("implant_date");
        return new Entry(
                row.getString("id"),
                row.getString("full_name"),
                state,
                requireNonNullElse(row.getString("device"), "").strip(),
                implanted == null ? null : LocalDate.parse(implanted),
                battery,
                heard,
                row.getInt("open_episodes"),
                number(row, "burden"),
                number(row, "burden_limit"));
    }

    private static @Nullable Instant instant(ResultSet row, String column) throws SQLException {
        return row.getObject(column) == null ? null : Instant.ofEpochMilli(row.getLong(column));
    }

    private static @Nullable Double number(ResultSet row, String column) throws SQLException {
        return row.getObject(column) == null ? null : Double.valueOf(row.getDouble(column));
    }

    /**
     * Starts to expect transmissions from a patient, who may be new, known or discharged. The audit rows of this class
     * outlast the patient, and so name nobody.
     */
    public void enrol(Enrolment enrolment) throws UserException {
        EpisodeFacts patient = enrolment.facts();
        String id = enrolment.id().strip();
        database.write("Enrol patient", transaction -> {
            Identities identities = new Identities(transaction.handle, patient);
            if (identities.contradicts(id)) {
                throw new UserException("Patient " + id + " has another name or birth date. Nothing was saved.");
            }
            String filed = Objects.requireNonNull(identities.register(transaction));
            transaction.handle.execute(
                    "UPDATE patient SET enrolled_at = ?, discharged_at = NULL WHERE id = ?",
                    transaction.now.toEpochMilli(),
                    filed);
            completeImplantDate(transaction.handle, filed, enrolment.implantDate());
            transaction.audit("patient", null, "enrolled", null);
            return filed;
        });
    }

    /** Stops expecting transmissions from a patient. All that they have stays, and whatever still comes is reviewed. */
    public void discharge(String patientId) throws UserException {
        change(
                "Discharge patient",
                patientId,
                "discharged",
                transaction -> transaction.handle.execute(
                        "UPDATE patient SET discharged_at = coalesce(discharged_at, ?) WHERE id = ?",
                        transaction.now.toEpochMilli(),
                        patientId));
    }

    /** @param percent null to follow the clinic's limit */
    public void setBurdenLimit(String patientId, @Nullable Double percent) throws UserException {
        checkPercent(requireNonNullElse(percent, 1.0));
        change(
                "Set burden limit",
                patientId,
                "AF burden limit: " + requireNonNullElse(percent, "the clinic's"),
                transaction -> transaction.handle.execute(
                        "UPDATE patient SET burden_limit = nullif(?, -1.0) WHERE id = ?",
                        requireNonNullElse(percent, -1.0),
                        patientId));
    }

    public Limits limits() throws UserException {
        return database.read(Roster::limits);
    }

    public void setLimits(Limits limits) throws UserException {
        checkPercent(limits.burdenPercent);
        if (limits.silentDays < 1 || limits.silentDays > 400) {
            throw new UserException("A monitor counts as silent after 1 to 400 days.");
        }
        new SharedSettings(database).put(asSettings(limits), asSettings(Limits.DEFAULT));
    }

    /** The AF burden from which a patient's transmissions need attention. */
    public static double burdenLimit(Handle handle, @Nullable String patientId) {
        return handle.select(
                        "SELECT burden_limit FROM patient WHERE id = ? AND burden_limit IS NOT NULL",
                        String.valueOf(patientId))
                .mapTo(Double.class)
                .findOne()
                .orElseGet(() -> limits(handle).burdenPercent);
    }

    /** Fills in the date of the implant if a patient lacks it. */
    public static void completeImplantDate(Handle handle, String patientId, @Nullable LocalDate date) {
        if (date != null) {
            handle.execute(
                    "UPDATE patient SET implant_date = ? WHERE id = ? AND implant_date IS NULL",
                    date.toString(),
                    patientId);
        }
    }

    /** Gives a patient another's enrolment and limit where they have none, as a merge does. */
    static void inherit(Handle handle, String patientId, String fromId) {
        handle.execute("""
                UPDATE patient SET enrolled_at = coalesce(enrolled_at, (SELECT enrolled_at FROM patient WHERE id = ?)),
                    burden_limit = coalesce(burden_limit, (SELECT burden_limit FROM patient WHERE id = ?)) WHERE id = ?""", fromId, fromId, patientId);
    }

    private void change(String action, String patientId, String what, Database.Work<Transaction, Integer> change)
            throws UserException {
        database.write(action, transaction -> {
            Patients.require(transaction.handle, patientId);
            transaction.audit("patient", null, what, null);
            return change.run(transaction);
        });
    }

    private static void checkPercent(double percent) throws UserException {
        if (!(percent >= 0 && percent <= 100)) {
            throw new UserException("A limit for the AF burden is a number from 0 to 100 %.");
        }
    }

    private static Map<String, String> asSettings(Limits limits) {
        return Map.of(
                SILENT_DAYS,
                Integer.toString(limits.silentDays),
                BURDEN_PERCENT,
                Double.toString(limits.burdenPercent));
    }

    private static Limits limits(Handle handle) {
        return new Limits(
                SharedSettings.read(handle, SILENT_DAYS).map(Integer::valueOf).orElse(Limits.DEFAULT.silentDays),
                SharedSettings.read(handle, BURDEN_PERCENT).map(Double::valueOf).orElse(Limits.DEFAULT.burdenPercent));
    }
}
