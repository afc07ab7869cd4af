package org.rhythmdesk.analysis.opinions;

import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Trigger;

/**
 * A named measurement that speaks for or against one kind of alert. Each is scaled so that zero says nothing and more
 * speaks for the alert. Rates and lengths are measured against the clinic's limits.
 */
public enum Sign {
    /** The log-odds of AF or flutter that the beat network reads over its most suspect 20 s. */
    AF_AT_BEATS(Trigger.AF, 0.4),
    /** The same as the trace network reads it from the waves. */
    AF_IN_WAVES(Trigger.AF, 0.6),
    /** The log-odds of AF in the clusters of its most suspect half minute. */
    AF_IN_CLUSTERS(Trigger.AF, 0.5),
    /** The share of the episode that the timeline names AF or flutter. */
    AF_ON_TIMELINE(Trigger.AF, 1.5),
    /** How near the longest gap between clear beats comes to a pause. */
    LONGEST_GAP(Trigger.PAUSE, 3),
    /** How doubtful the beats are without which there would be a pause. */
    WEAKEST_BEAT(Trigger.PAUSE, 0.9),
    /** How probable it is that noise, and no standstill, empties the longest gap. It speaks only against the alert. */
    NOISE_IN_GAP(Trigger.PAUSE, 3),
    /** How far the slowest beats lie under the limit. */
    SLOWEST_RATE(Trigger.BRADYCARDIA, 2),
    /** The same of the clear beats alone. */
    SLOWEST_CLEAR_RATE(Trigger.BRADYCARDIA, 1),
    /** How far the fastest clear beats outside noise lie over the limit, counted as the clinic does. */
    FASTEST_RATE(Trigger.TACHYCARDIA, 2),
    /** The same over six beats, noise included, since a device can stop recording just after an onset. */
    FASTEST_BURST(Trigger.TACHYCARDIA, 1),
    /** How probable ventricular fibrillation or a ventricular run over the limit is. It speaks only for the alert. */
    VENTRICULAR_RHYTHM(Trigger.TACHYCARDIA, 4),
    /** The largest fall in rate. */
    LARGEST_FALL(Trigger.RATE_DROP, 2),
    /** Whether a patient-activated episode shows any arrhythmia. */
    ANY_ARRHYTHMIA(Trigger.PATIENT, 3);

    private final Trigger trigger;
    private final double expectedWeight;

    Sign(Trigger trigger, double expectedWeight) {
        this.trigger = trigger;
        this.expectedWeight = expectedWeight;
    }

    public static List<Sign> of(Trigger trigger) {
        return Stream.of(values()).filter(sign -> sign.trigger == trigger).toList();
    }

    /** Returns the share of its expected weight by which calibration may easily move it. Ventricular waves are too grave to be explained away by a few false alarms. */
    public double spread() {
        return this == VENTRICULAR_RHYTHM ? 0.1 : 0.35;
    }

    /** Returns its weight before any alerts are seen. Calibration starts here, and stays here where there are none. */
    public double expectedWeight() {
        return expectedWeight;
    }
}
