package org.rhythmdesk.analysis;

import java.util.Locale;

/** Why an alert is false. */
public enum Cause {
    ATRIAL_ECTOPY("Atrial ectopy"),
    VENTRICULAR_ECTOPY("Ventricular ectopy"),
    SINUS_ARRHYTHMIA("Sinus arrhythmia"),
    /** The device missed beats that are there. */
    UNDERSENSING("Undersensing"),
    /** The device counted waves that are no beats. */
    OVERSENSING("Oversensing"),
    NOISE("Noise"),
    LOST_SIGNAL("Lost signal"),
    /** The device sensed well, and the rhythm stays inside the clinic's limits. */
    WITHIN_LIMITS("Within limits");

    private final String title;

    Cause(String title) {
        this.title = title;
    }

    /** Returns the name on screens and in reports. */
    public String title() {
        return title;
    }

    /** Returns the name in JSON and in exports. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
