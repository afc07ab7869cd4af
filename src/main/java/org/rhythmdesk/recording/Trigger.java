package org.rhythmdesk.recording;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Why the monitor stored an episode. */
public enum Trigger {
    AF("af", "AF", "atrial-fibrillation", "afib", "at/af"),
    TACHYCARDIA("tachycardia", "Tachycardia", "tachy", "hvr", "high-ventricular-rate"),
    PAUSE("pause", "Pause", "asystole"),
    BRADYCARDIA("bradycardia", "Bradycardia", "brady"),
    RATE_DROP("rate-drop", "Sudden rate drop", "sudden-rate-drop", "srd"),
    PATIENT("patient-activated", "Patient-activated", "patient", "symptom");

    private final String id;
    private final String title;
    private final String spellings;

    Trigger(String id, String title, String... otherSpellings) {
        this.id = id;
        this.title = title;
        this.spellings = " " + id + " " + String.join(" ", otherSpellings) + " ";
    }

    /** Returns the name that files and the command line use, such as {@code rate-drop}. */
    public String id() {
        return id;
    }

    /** Returns the name that screens and reports show, such as "Sudden rate drop". */
    public String title() {
        return title;
    }

    /**
     * Finds the trigger that a text names.
     *
     * @param text an {@link #id} or a common synonym, such as "asystole" or "AT/AF", in any letter case. Spaces and
     *     underscores count as hyphens.
     * @return the trigger, or empty if the text names none
     */
    public static Optional<Trigger> parse(String text) {
        String wanted = " " + text.strip().toLowerCase(Locale.ROOT).replaceAll("[\\s_]+", "-") + " ";
        return Arrays.stream(values())
                .filter(trigger -> trigger.spellings.contains(wanted))
                .findFirst();
    }
}
