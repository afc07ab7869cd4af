package org.rhythmdesk.review.plans;

import java.util.Locale;
import java.util.Map;

/** Why a patient has a monitor. */
public enum Indication {
    SYNCOPE(
            "Syncope",
            Map.of(
                    Concern.PAUSE,
                    Precedence.URGENT,
                    Concern.SLOW_RATE,
                    Precedence.URGENT,
                    Concern.SYMPTOM,
                    Precedence.URGENT)),
    CRYPTOGENIC_STROKE("Cryptogenic stroke", Map.of(Concern.FIRST_AF, Precedence.URGENT)),
    AF_MANAGEMENT("AF management", Map.of(Concern.KNOWN_AF, Precedence.ROUTINE)),
    PALPITATIONS("Palpitations", Map.of(Concern.SYMPTOM, Precedence.URGENT)),
    OTHER("Other", Map.of());

    private final String title;
    private final AlertPlan defaultPlan;

    Indication(String title, Map<Concern, Precedence> precedences) {
        this.title = title;
        this.defaultPlan = new AlertPlan(precedences, Map.of());
    }

    public String title() {
        return title;
    }

    /** Returns the name on the command line and in messages, such as {@code cryptogenic-stroke}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the plan that holds until a clinic sets its own. */
    public AlertPlan defaultPlan() {
        return defaultPlan;
    }
}
