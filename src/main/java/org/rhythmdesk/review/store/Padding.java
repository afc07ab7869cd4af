package org.rhythmdesk.review.store;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.io.source.Transmission;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.Team;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** Swells a scratch workspace with whole copies of its episodes, for the benchmark. Importing so many would take an hour. */
public final class Padding {
    private static final int COPIES_PER_TRANSACTION = 50;
    /** Each copy's patients are new ones every so many copies, so that a patient has a few dozen episodes. */
    private static final int COPIES_PER_PATIENT = 10;

    private Padding() {}

    /** The workspace must hold nothing but freshly imported episodes. */
    public static void to(Workspace workspace, int episodes, Progress progress) throws UserException {
        Database database = workspace.database();
        long last = workspace.revision();
        int copies = (int) Math.ceil((double) episodes / database.read(Worklist::size));
        for (int first = 1; first < copies; first += COPIES_PER_TRANSACTION) {
            progress.report((double) first / copies, "Filling the workspace");
            int from = first;
            database.write("Import", transaction -> {
                Team.administer(database, transaction.handle);
                for (int copy = from; copy < Math.min(copies, from + COPIES_PER_TRANSACTION); copy++) {
                    copy(transaction.handle, last, copy);
                    transaction.skipIdsTo((copy + 1) * (last + 1));
                }
                return from;
            });
        }
    }

    /** Gives every patient a device and a transmission for each of so many months, and adds patients up to a number. */
    public static void roster(Workspace workspace, int patients, int months) throws UserException {
        Database database = workspace.database();
        database.write("Import", transaction -> {
            Handle handle = transaction.handle;
            Team.administer(database, handle);
            for (int i = handle.select("SELECT count(*) FROM patient")
                            .mapTo(int.class)
                            .one();
                    i < patients;
                    i++) {
                handle.execute(
                        "INSERT INTO patient (id, full_name, search_text) VALUES (?, ?, ?)",
                        "roster-" + i,
                        "Simulated Patient " + i,
                        "roster-" + i);
            }
            handle.execute(
                    "INSERT INTO patient_identifier SELECT id, id, 'Simulated monitor', 'device', 0 FROM patient WHERE 1 = 1 ON CONFLICT DO NOTHING");
            String status = Documents.json(new Transmission.Status(
                    "", "", Transmission.Battery.MOS, "", 1.5, "", List.of(), List.of(), List.of()));
            for (int month = 0; month < months; month++) {
                long first = transaction.nextId();
                long heardAt =
                        transaction.now.minus(Duration.ofDays(30L * month)).toEpochMilli();
                transaction.skipIdsTo(first + handle.execute("""
                        INSERT INTO transmission (id, patient_id, digest, heard_at, received_at, device, device_serial, battery_status, af_burden_percent, episodes, simulated, status)
                        SELECT ? + row_number() OVER (), id, id || ?, ?, ?, 'Simulated monitor', id, 'mos', 1.5, 0, 1, ? FROM patient""", first, "/" + month, heardAt, heardAt, status));
            }
            return patients;
        });
    }

    private static void copy(Handle handle, long last, int copy) {
        Map<String, Object> values = Map.of(
                "last",
                last,
                "shift",
                copy * (last + 1),
                "copy",
                "/" + copy,
                "family",
                "/" + copy / COPIES_PER_PATIENT,
                "day",
                LocalDate.now(ZoneId.systemDefault()).minusDays(copy % 1000).toString());
        for (String sql : List.of(
                "INSERT INTO patient (id, full_name, birth_date, search_text) SELECT id || :family, full_name, birth_date, search_text || :family FROM patient "
                        + "WHERE id IN (SELECT patient_id FROM episode WHERE id <= :last) ON CONFLICT DO NOTHING",
                "INSERT INTO episode (id, name, search_text, patient_id, fingerprint, kind, alert_trigger, recorded_at, imported_at, local_time, duration_s, urgency, finding, headline, opinion, "
                        + "longest_pause_s, sub_episodes, labelled, conflicts, verdict, flagged, signed_by, signed_at, revision, suggested_cause) SELECT id + :shift, name || :copy, search_text || :copy, patient_id || :family, fingerprint || :copy, kind, alert_trigger, "
                        + ":day || substr(local_time, 11), imported_at, :day || substr(local_time, 11), duration_s, urgency, finding, headline, opinion, longest_pause_s, "
                        + "sub_episodes, labelled, conflicts, verdict, flagged, signed_by, signed_at, revision, suggested_cause FROM episode WHERE id <= :last",
                "INSERT INTO episode_detail (episode_id, header, note, corrections, analysis_revision, model_version, analysis, triage) "
                        + "SELECT episode_id + :shift, header, note, corrections, analysis_revision, model_version, analysis, triage FROM episode_detail WHERE episode_id <= :last",
                "INSERT INTO sample_block SELECT episode_id + :shift, lead_index, block_index, samples FROM sample_block WHERE episode_id <= :last",
                "INSERT INTO sub_episode (episode_id, ordinal, start_s, end_s, suggestion, log_p_value, features, label, origin, reviewer, decided_at) "
                        + "SELECT episode_id + :shift, ordinal, start_s, end_s, suggestion, log_p_value, features, label, origin, reviewer, decided_at "
                        + "FROM sub_episode WHERE episode_id <= :last",
                "INSERT INTO audit SELECT id + :shift, changed_at, reviewer, action, episode_id + :shift, ordinal, subject, old_value, new_value, reason FROM audit WHERE id <= :last")) {
            handle.createUpdate(sql).bindMap(values).execute();
        }
    }
}
