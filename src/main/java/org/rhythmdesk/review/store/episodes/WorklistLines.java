package org.rhythmdesk.review.store.episodes;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Concern;
import org.rhythmdesk.review.store.database.Columns;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.patients.PatientPlans;
import org.rhythmdesk.review.store.patients.Patients;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Ranking;
import org.rhythmdesk.review.triage.Rhythms;
import org.rhythmdesk.review.triage.Triage;
import org.rhythmdesk.review.triage.WorklistPlace;
import org.rhythmdesk.task.UserException;

/** Keeps each episode's line in the worklist up to date with its analysis, its labels and its patient's plan. */
public final class WorklistLines {
    /** SQL that is true of an episode {@code e} in which a reviewer has signed for AF. */
    private static final String HAS_SIGNED_AF = """
            e.signed_at IS NOT NULL AND CASE WHEN e.alert_trigger = 'af' THEN coalesce(e.verdict, '') = 'true'
                ELSE EXISTS (SELECT 1 FROM sub_episode s WHERE s.episode_id = e.id AND s.origin = 'individual' AND s.label = 'af') END""";

    private record Labels(Origin origin, @Nullable Label label, int size) {}

    private record Stored(
            Triage triage,
            @Nullable String rhythms,
            @Nullable Trigger trigger,
            @Nullable String patientId,
            long signedAt,
            PatientPlans.Care care) {}

    private WorklistLines() {}

    /**
     * Places a patient's episodes anew. Their revisions stay, since nothing has changed in them that a reviewer must
     * look at again before signing.
     */
    public static void reorder(Handle handle, String patientId) throws UserException {
        for (long id : Patients.episodeIds(handle, patientId)) {
            renew(handle, id, null);
        }
    }

    /** Signing for AF, or taking that back, decides whether the patient's other AF is still the first. */
    public static void reorderAfterSigning(Handle handle, Collection<Long> signedIds) throws UserException {
        Set<Long> others = new TreeSet<>();
        for (long signedId : signedIds) {
            others.addAll(handle.select("""
                    SELECT e.id FROM episode s JOIN patient p ON p.id = s.patient_id JOIN episode e ON e.patient_id = p.id
                    WHERE s.id = ? AND (p.indication IS NOT NULL OR p.alert_plan IS NOT NULL) AND e.stage <> 'final'
                        AND (s.alert_trigger = 'af' OR EXISTS (SELECT 1 FROM sub_episode WHERE episode_id = s.id AND label = 'af'))""", signedId).mapTo(long.class).list());
        }
        for (long id : others) {
            renew(handle, id, null);
        }
    }

    /** Renews an episode's line. A null revision leaves the episode's own as it is. */
    public static void renew(Handle handle, long id, @Nullable Long revision) throws UserException {
        List<Labels> groups = handle.select(
                        "SELECT origin, label, count(*) FROM sub_episode WHERE episode_id = ? AND origin IS NOT NULL GROUP BY origin, label",
                        id)
                .map((row, context) -> new Labels(
                        Columns.constant(Origin.class, row.getString(1)),
                        Columns.constantOrNull(Label.class, row.getString(2)),
                        row.getInt(3)))
                .list();
        int conflicts = groups.stream()
                .filter(group -> group.origin == Origin.CONFLICT)
                .mapToInt(Labels::size)
                .sum();
        List<Label> labels = groups.stream()
                .filter(group -> group.origin != Origin.MODEL_LABELLED)
                .map(Labels::label)
                .filter(Objects::nonNull)
                .toList();
        Stored stored = stored(handle, id);
        Optional<List<ReviewedFinding>> changed = changedByReview(handle, id, !groups.isEmpty(), stored);
        Triage triage = changed.map(findings -> afterReview(findings, stored))
                .orElse(stored.triage)
                .raisedBy(labels, conflicts > 0);
        AlertPlan plan = PatientPlans.inForce(handle, stored.care);
        Optional<WorklistPlace> placement = plan.isEmpty()
                ? Optional.empty()
                : new Ranking(plan, afIsKnown(handle, id, stored))
                        .place(
                                triage,
                                changed.isEmpty()
                                        ? rhythms(handle, id, stored)
                                        : afterReview(changed.get(), rhythms(handle, id, stored)),
                                stored.trigger,
                                labels,
                                conflicts > 0);
        if (Evidence.isMasked(handle, id, triage)) {
            placement = Optional.of(WorklistPlace.ofBlindCheck());
            triage = new Triage(Priority.UNCERTAIN, 0, "Blind check");
        }
        handle.createUpdate(
                        "UPDATE episode SET revision = coalesce(?, revision), labelled = ?, conflicts = ?, urgency = ?, finding = ?, headline = ?, placement = ? WHERE id = ?")
                .bind(0, revision)
                .bind(1, groups.stream().mapToInt(Labels::size).sum() - conflicts)
                .bind(2, conflicts)
                .bind(3, placement.map(WorklistPlace::rank).orElse(WorklistPlace.usualRank(triage)))
                .bind(4, Columns.id(triage.priority()))
                .bind(5, triage.headline())
                .bind(6, placement.map(Documents::json).orElse(null))
                .bind(7, id)
                .execute();
    }

    /**
     * Returns an episode's findings if review has changed them. What a false verdict refutes stays until the result is
     * final, so that the physician sees what there was.
     */
    private static Optional<List<ReviewedFinding>> changedByReview(
            Handle handle, long id, boolean labelled, Stored stored) throws UserException {
        if (!labelled
                && stored.signedAt == Long.MAX_VALUE
                && StoredAnalysis.spanDecisions(handle, id).isEmpty()) {
            return Optional.empty();
        }
        EpisodeSummary episode = Worklist.summary(handle, id);
        List<ReviewedFinding> after = StoredAnalysis.reviewed(handle, episode).instances().stream()
                .filter(found -> !found.refuted() || !episode.signing().isFinal())
                .toList();
        Function<List<ReviewedFinding>, Set<Triage>> places =
                findings -> findings.stream().map(ReviewedFinding::worst).collect(Collectors.toSet());
        return places.apply(after).equals(places.apply(ReviewedFinding.instances(StoredAnalysis.read(handle, id))))
                ? Optional.empty()
                : Optional.of(after);
    }

    /** An open episode that has lost its findings still needs a look, and one that had none keeps its place. */
    private static Triage afterReview(List<ReviewedFinding> findings, Stored stored) {
        boolean open = stored.signedAt == Long.MAX_VALUE;
        Optional<Triage> gravest =
                findings.stream().map(ReviewedFinding::worst).max(Comparator.comparingInt(Triage::urgency));
        Priority least = open ? Priority.UNCERTAIN : Priority.NOTHING;
        return gravest.filter(found -> found.priority().compareTo(least) <= 0)
                .orElseGet(
                        () -> new Triage(least, 0, gravest.map(Triage::headline).orElse("No finding after review")));
    }

    /** No plan moves down what a physician must see, once a reviewer has been at it. */
    private static Rhythms afterReview(List<ReviewedFinding> findings, Rhythms before) {
        List<Triage> found = findings.stream().map(ReviewedFinding::worst).toList();
        Map<Concern, Double> measured = new HashMap<>(before.measured());
        measured.keySet().removeAll(before.marked().keySet());
        return new Rhythms(
                found,
                findings.stream()
                        .filter(ReviewedFinding::forPhysician)
                        .map(ReviewedFinding::worst)
                        .max(Comparator.comparingInt(Triage::urgency))
                        .orElse(null),
                measured,
                Map.of());
    }

    private static Stored stored(Handle handle, long id) {
        return handle.select("""
                SELECT d.triage, d.rhythms, e.alert_trigger, e.patient_id, e.signed_at, p.indication, p.alert_plan
                FROM episode e JOIN episode_detail d ON d.episode_id = e.id LEFT JOIN patient p ON p.id = e.patient_id WHERE e.id = ?""", id)
                .map((row, context) -> new Stored(
                        Documents.parse(row.getString(1), Triage.class),
                        row.getString(2),
                        Optional.ofNullable(row.getString(3))
                                .flatMap(Trigger::parse)
                                .orElse(null),
                        row.getString(4),
                        row.getObject(5) == null ? Long.MAX_VALUE : row.getLong(5),
                        PatientPlans.Care.stored(row.getString(6), row.getString(7))))
                .one();
    }

    /** The first AF stays the first after it is signed off, so that it is still urgent in the physician's list. */
    private static boolean afIsKnown(Handle handle, long id, Stored stored) {
        return handle.select(
                        "SELECT 1 FROM episode e WHERE e.patient_id = ? AND e.id <> ? AND e.signed_at < ? AND "
                                + HAS_SIGNED_AF + " LIMIT 1",
                        stored.patientId,
                        id,
                        stored.signedAt)
                .mapTo(int.class)
                .findOne()
                .isPresent();
    }

    /** They are measured when a plan first needs them, and kept because a long recording's analysis is slow to read. */
    private static Rhythms rhythms(Handle handle, long id, Stored stored) throws UserException {
        if (stored.rhythms != null) {
            return Documents.parse(stored.rhythms, Rhythms.class);
        }
        Rhythms rhythms = Rhythms.of(StoredAnalysis.read(handle, id));
        handle.execute("UPDATE episode_detail SET rhythms = ? WHERE episode_id = ?", Documents.json(rhythms), id);
        return rhythms;
    }
}
