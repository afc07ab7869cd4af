package org.rhythmdesk.review.triage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Concern;
import org.rhythmdesk.review.plans.Precedence;

/**
 * Orders one patient's episodes by their plan. Each thing that an episode shows is placed on its own, and the highest
 * place is the episode's, so that routine AF cannot take a pause down with it.
 *
 * @param afIsKnown whether AF was signed off for the patient before this episode
 */
public record Ranking(AlertPlan plan, boolean afIsKnown) {
    /**
     * Returns where the plan puts an episode, or nothing if it stays where it would be for any patient.
     *
     * @param usual the episode's place without a plan
     * @param labels the labels that people have given its strips
     * @param conflict whether reviewers disagree on a strip
     */
    public Optional<WorklistPlace> place(
            Triage usual, Rhythms rhythms, @Nullable Trigger trigger, Collection<Label> labels, boolean conflict) {
        List<Triage> found = new ArrayList<>(List.of(usual));
        found.addAll(rhythms.found());
        labels.stream()
                .map(Priority::of)
                .filter(Priority::isArrhythmia)
                .forEach(group -> found.add(new Triage(group, 0, "")));
        List<WorklistPlace> places = new ArrayList<>();
        found.forEach(one -> places.add(place(one, rhythms, trigger)));
        plan.limits()
                .forEach(
                        (concern, limit) -> beyondLimit(concern, limit, rhythms).ifPresent(places::add));
        if (trigger == Trigger.PATIENT && plan.precedence(Concern.SYMPTOM) == Precedence.URGENT) {
            places.add(byPrecedence(usual, Concern.SYMPTOM));
        }
        if (rhythms.fixed() != null) {
            places.add(WorklistPlace.of(rhythms.fixed(), Precedence.USUAL, ""));
        }
        if (conflict) {
            places.add(WorklistPlace.of(new Triage(Priority.UNCERTAIN, 0, ""), Precedence.USUAL, ""));
        }
        WorklistPlace highest = Collections.max(places, Comparator.comparingInt(WorklistPlace::rank));
        if (highest.rank() >= WorklistPlace.usualRank(usual)) {
            return Optional.of(highest).filter(moved -> moved.rank() > WorklistPlace.usualRank(usual));
        }
        // The episode went down because its gravest finding did, whatever else now holds it up.
        return Optional.of(new WorklistPlace(
                highest.precedence(),
                highest.group(),
                highest.rank(),
                places.get(0).reason()));
    }

    private WorklistPlace place(Triage found, Rhythms rhythms, @Nullable Trigger trigger) {
        Concern concern = switch (found.priority()) {
            case PAUSE -> Concern.PAUSE;
            case TACHYCARDIA -> Concern.FAST_RATE;
            case SLOW -> Concern.SLOW_RATE;
            case AF -> afIsKnown ? Concern.KNOWN_AF : Concern.FIRST_AF;
            case UNCERTAIN -> trigger == Trigger.PATIENT ? Concern.SYMPTOM : null;
            case FIBRILLATION, SUSTAINED_RUN, NOISE, NOTHING, LIKELY_FALSE -> null;
        };
        if (concern == null) {
            return WorklistPlace.of(found, Precedence.USUAL, "");
        }
        Double limit = plan.limits().get(concern);
        Double marked = rhythms.marked().get(concern);
        // What was not measured cannot be called within a limit.
        if (limit != null
                && marked != null
                && !concern.isBeyond(marked, limit)
                && !concern.isBeyond(rhythms.measured().getOrDefault(concern, marked), limit)) {
            return WorklistPlace.of(found, Precedence.ROUTINE, compared(concern, marked, "within", limit));
        }
        return byPrecedence(found, concern);
    }

    private WorklistPlace byPrecedence(Triage found, Concern concern) {
        Precedence precedence = plan.precedence(concern);
        return WorklistPlace.of(found, precedence, concern.title() + " is " + precedence.id() + " for this patient");
    }

    /** Finds what only this patient's stricter limit makes a finding. */
    private Optional<WorklistPlace> beyondLimit(Concern concern, double limit, Rhythms rhythms) {
        Double measured = rhythms.measured().get(concern);
        if (measured == null || !concern.isBeyond(measured, limit)) {
            return Optional.empty();
        }
        Priority group = concern == Concern.PAUSE
                ? Priority.PAUSE
                : concern == Concern.SLOW_RATE ? Priority.SLOW : Priority.TACHYCARDIA;
        return Optional.of(WorklistPlace.of(
                new Triage(group, 0, ""), plan.precedence(concern), compared(concern, measured, "beyond", limit)));
    }

    private static String compared(Concern concern, double value, String relation, double limit) {
        return String.format(
                Locale.ROOT,
                concern == Concern.PAUSE
                        ? "%s %.1f %s is %s this patient's limit of %s %3$s"
                        : "%s %.0f %s is %s this patient's limit of %s %3$s",
                concern.title(),
                value,
                concern.unit(),
                relation,
                Concern.figure(limit));
    }
}
