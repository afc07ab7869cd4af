package org.rhythmdesk.training.trace;

/** Traces that are labelled in the same way, and that a {@link Recipe} gives a share of the examples. */
enum Group {
    /** Holter recordings in which every beat has a type. */
    HOLTER(Marking.P_WAVES),
    /** Records in which the peaks and edges of waves are marked. */
    WAVES(Marking.NOTHING),
    /** Alerts of a simulated monitor, with the heart's own beats. */
    MONITOR(Marking.NOTHING),
    /** Wholly simulated minutes. */
    SIMULATED(Marking.NOTHING),
    /** Records whose beats are not marked, and whose rhythm is known not to be AF. */
    ORDINARY(Marking.BEATS_AND_P_WAVES),
    /** The same with ectopy or sinus arrhythmia, which a monitor takes for AF. */
    IRREGULAR(Marking.BEATS_AND_P_WAVES),
    ATRIAL_FIBRILLATION(Marking.BEATS_AND_P_WAVES),
    /** Atrial flutter, pacing and bundle branch block. */
    RARE_RHYTHM(Marking.BEATS_AND_P_WAVES),
    /** The seconds before bedside alarms, many of them full of artefact. */
    ALARM(Marking.BEATS_AND_P_WAVES),
    VENTRICULAR_FIBRILLATION(Marking.NOTHING),
    /** Records that are known to hold a ventricular tachycardia somewhere in a span. */
    VENTRICULAR_TACHYCARDIA(Marking.VENTRICULAR_BEATS),
    /** Records with noise or a pause, in which a network cannot be trusted to mark the beats. */
    NOISE_OR_PAUSE(Marking.NOTHING);

    /** What a partly trained network adds to the data set's own labels. */
    enum Marking {
        NOTHING,
        P_WAVES,
        BEATS_AND_P_WAVES,
        VENTRICULAR_BEATS
    }

    final Marking marking;

    Group(Marking marking) {
        this.marking = marking;
    }
}
