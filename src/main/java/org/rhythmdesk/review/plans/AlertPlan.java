package org.rhythmdesk.review.plans;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;

/**
 * The priorities and limits of an indication or of one patient. Whatever a patient's plan leaves out comes from the
 * indication's, and whatever that leaves out is as for every patient.
 */
public record AlertPlan(Map<Concern, Precedence> precedences, Map<Concern, Double> limits) {
    public static final AlertPlan EMPTY = new AlertPlan(Map.of(), Map.of());

    public AlertPlan {
        precedences = Collections.unmodifiableMap(new TreeMap<>(precedences));
        limits = Collections.unmodifiableMap(new TreeMap<>(limits));
    }

    public boolean isEmpty() {
        return equals(EMPTY);
    }

    public Precedence precedence(Concern concern) {
        return precedences.getOrDefault(concern, Precedence.USUAL);
    }

    /** Returns this plan with its gaps filled from another. */
    public AlertPlan over(AlertPlan base) {
        Map<Concern, Precedence> allPrecedences = new HashMap<>(base.precedences);
        allPrecedences.putAll(precedences);
        Map<Concern, Double> allLimits = new HashMap<>(base.limits);
        allLimits.putAll(limits);
        return new AlertPlan(allPrecedences, allLimits);
    }

    /** Returns the plan in words, such as "Pause: urgent, from 2.5 s; Known AF: routine". An empty plan has none. */
    public String describe() {
        List<String> parts = new ArrayList<>();
        for (Concern concern : Concern.values()) {
            StringJoiner part = new StringJoiner(", ", concern.title() + ": ", "").setEmptyValue("");
            Optional.ofNullable(precedences.get(concern)).ifPresent(set -> part.add(set.id()));
            Optional.ofNullable(limits.get(concern)).ifPresent(set -> part.add(concern.describe(set)));
            if (part.length() > 0) {
                parts.add(part.toString());
            }
        }
        return String.join("; ", parts);
    }
}
