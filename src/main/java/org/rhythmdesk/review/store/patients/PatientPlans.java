package org.rhythmdesk.review.store.patients;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Background;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.review.store.database.Transaction;
import org.rhythmdesk.task.UserException;

/** Each patient's indication, and the plans that order their episodes. A change reorders the worklist at once. */
public final class PatientPlans {
    private static final String SETTING = "indication.";

    private final Database database;

    /** A patient's indication, if anyone has set it, and what was set for this patient alone. */
    public record Care(@Nullable Indication indication, AlertPlan own) {
        public static Care stored(@Nullable String indication, @Nullable String own) {
            return new Care(
                    Columns.constantOrNull(Indication.class, indication),
                    own == null ? AlertPlan.EMPTY : Documents.parse(own, AlertPlan.class));
        }

        /** Returns both in words, such as "Syncope. Pause: from 2.5 s". */
        public String describe() {
            return (indication == null ? "No indication" : indication.title())
                    + (own.isEmpty() ? "" : ". " + own.describe());
        }
    }

    public PatientPlans(Database database) {
        this.database = database;
    }

    /** Returns what a reviewer should know about a patient beside their episodes. */
    public Background background(String patientId) throws UserException {
        return database.read(handle -> background(handle, patientId));
    }

    /** Saves a patient's background, unless a colleague has changed it since it was seen. */
    public void setBackground(String patientId, Background seen, Background wanted) throws UserException {
        database.write("Set background", transaction -> {
            Background before = background(transaction.handle, patientId);
            if (!before.equals(seen) && !before.equals(wanted)) {
                throw new UserException(
                        "A colleague has just changed this patient's background. Yours was not saved over it: “"
                                + wanted.describe() + "”");
            }
            if (!before.equals(wanted)) {
                transaction.handle.execute(
                        "UPDATE patient SET implant_date = ?, anticoagulation = nullif(?, ''), standing_note = nullif(?, '') WHERE id = ?",
                        Objects.toString(wanted.implantDate(), null),
                        Columns.text(wanted.anticoagulation()),
                        Columns.text(wanted.note()),
                        patientId);
                // The row belongs to an episode, so that erasing the patient takes it along.
                List<Long> episodes = Patients.episodeIds(transaction.handle, patientId);
                transaction.audit(
                        episodes.isEmpty() ? null : episodes.get(episodes.size() - 1),
                        null,
                        "background",
                        episodes.isEmpty() ? null : before.describe(),
                        episodes.isEmpty() ? null : wanted.describe(),
                        null);
            }
            return wanted;
        });
    }

    private static Background background(Handle handle, String patientId) throws UserException {
        return handle.select(
                        "SELECT implant_date, coalesce(anticoagulation, ''), coalesce(standing_note, '') FROM patient WHERE id = ?",
                        patientId)
                .map((row, context) -> new Background(
                        row.getString(1) == null ? null : LocalDate.parse(row.getString(1)),
                        row.getString(2),
                        row.getString(3)))
                .findOne()
                .orElseThrow(() -> new UserException("The workspace has no patient " + patientId + "."));
    }

    public Care of(String patientId) throws UserException {
        return database.read(handle -> of(handle, patientId));
    }

    /** Returns the clinic's plan for each indication. */
    public Map<Indication, AlertPlan> ofClinic() throws UserException {
        return database.read(handle -> {
            Map<Indication, AlertPlan> plans = new EnumMap<>(Indication.class);
            Stream.of(Indication.values()).forEach(indication -> plans.put(indication, of(handle, indication)));
            return plans;
        });
    }

    public void set(String patientId, Care care) throws UserException {
        database.write("Set indication", transaction -> {
            Care before = of(transaction.handle, patientId);
            if (!before.equals(care)) {
                transaction
                        .handle
                        .createUpdate("UPDATE patient SET indication = ?, alert_plan = ? WHERE id = ?")
                        .bind(0, Columns.idOrNull(care.indication))
                        .bind(1, care.own.isEmpty() ? null : Documents.json(care.own))
                        .bind(2, patientId)
                        .execute();
                // The rows belong to the episodes, so that erasing the patient takes them along.
                for (long episodeId : Patients.episodeIds(transaction.handle, patientId)) {
                    transaction.audit(episodeId, null, "indication", before.describe(), care.describe(), null);
                }
                transaction.reorder(patientId);
            }
            return care;
        });
    }

    public void setForClinic(Indication indication, AlertPlan plan) throws UserException {
        database.write("Change settings", transaction -> {
            AlertPlan before = of(transaction.handle, indication);
            if (!before.equals(plan)) {
                SharedSettings.write(transaction.handle, SETTING + indication.id(), Documents.json(plan));
                transaction.audit(SETTING + indication.id(), before.describe(), plan.describe(), null);
                transaction
                        .handle
                        .select("SELECT id FROM patient WHERE indication = ?", indication.id())
                        .mapTo(String.class)
                        .forEach(transaction::reorder);
            }
            return plan;
        });
    }

    /** Gives a patient whatever another has and they lack, as a merge does. Where both have a value, their own stands. */
    static void inherit(Transaction transaction, String patientId, String fromId) throws UserException {
        Care own = of(transaction.handle, patientId);
        Care other = of(transaction.handle, fromId);
        AlertPlan plan = own.own.over(other.own);
        transaction
                .handle
                .createUpdate("UPDATE patient SET indication = coalesce(indication, ?), alert_plan = ? WHERE id = ?")
                .bind(0, Columns.idOrNull(other.indication))
                .bind(1, plan.isEmpty() ? null : Documents.json(plan))
                .bind(2, patientId)
                .execute();
        Background theirs = background(transaction.handle, fromId);
        transaction.handle.execute(
                "UPDATE patient SET implant_date = coalesce(implant_date, ?), anticoagulation = coalesce(anticoagulation, nullif(?, '')), standing_note = nullif(?, '') WHERE id = ?",
                Objects.toString(theirs.implantDate(), null),
                theirs.anticoagulation(),
                Stream.of(background(transaction.handle, patientId).note(), theirs.note())
                        .distinct()
                        .collect(Collectors.joining("\n"))
                        .strip(),
                patientId);
        transaction.reorder(patientId);
    }

    /** Returns the patient's own plan over that of their indication. */
    public static AlertPlan inForce(Handle handle, Care care) {
        return care.indication == null ? care.own : care.own.over(of(handle, care.indication));
    }

    private static AlertPlan of(Handle handle, Indication indication) {
        return SharedSettings.read(handle, SETTING + indication.id())
                .map(json -> Documents.parse(json, AlertPlan.class))
                .orElse(indication.defaultPlan());
    }

    private static Care of(Handle handle, String patientId) throws UserException {
        return handle.select("SELECT indication, alert_plan FROM patient WHERE id = ?", patientId)
                .map((row, context) -> Care.stored(row.getString(1), row.getString(2)))
                .findOne()
                .orElseThrow(() -> new UserException("The workspace has no patient " + patientId + "."));
    }
}
