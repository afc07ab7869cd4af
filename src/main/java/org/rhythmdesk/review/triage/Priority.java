package org.rhythmdesk.review.triage;

import org.rhythmdesk.recording.Label;

/** The groups of the worklist, most urgent first. A workspace stores their distance from the last, so add new ones first. */
public enum Priority {
    FIBRILLATION("Ventricular fibrillation"),
    SUSTAINED_RUN("Sustained ventricular runs"),
    PAUSE("Pauses and block"),
    TACHYCARDIA("Fast rhythms"),
    SLOW("Slow rates"),
    AF("AF and flutter"),
    UNCERTAIN("Needs a look"),
    NOISE("Noise"),
    NOTHING("Nothing found"),
    LIKELY_FALSE("Likely false alerts");

    private final String title;

    Priority(String title) {
        this.title = title;
    }

    public static Priority of(Label label) {
        return switch (label) {
            case PAUSE -> PAUSE;
            case TACHYCARDIA -> TACHYCARDIA;
            case AF -> AF;
            case NOISE -> NOISE;
            case NORMAL -> NOTHING;
        };
    }

    public String title() {
        return title;
    }

    public boolean isArrhythmia() {
        return compareTo(AF) <= 0;
    }
}
