package org.rhythmdesk.detect.trace;

import org.rhythmdesk.recording.BeatType;

/**
 * What the networks read of one beat. The fields from {@code confidence} to {@code pWave} are probabilities.
 *
 * @param confidence that it is a heartbeat at all
 * @param fibrillation that it falls in atrial fibrillation
 * @param flutter that it falls in atrial flutter
 * @param pWave that a P wave comes before it
 * @param likeness the correlation of its QRS complex with the usual one
 * @param height the swing of its QRS complex, in the lead's unit
 * @param qrsSeconds the width of its QRS complex, or NaN if that cannot be measured
 * @param prSeconds the time from its P wave's onset to its own onset, or NaN
 */
public record ReadBeat(
        double seconds,
        BeatType type,
        float confidence,
        float ventricular,
        float supraventricular,
        float fibrillation,
        float flutter,
        float pWave,
        float likeness,
        float height,
        float qrsSeconds,
        float prSeconds) {

    ReadBeat at(double otherSeconds) {
        return new ReadBeat(
                otherSeconds,
                type,
                confidence,
                ventricular,
                supraventricular,
                fibrillation,
                flutter,
                pWave,
                likeness,
                height,
                qrsSeconds,
                prSeconds);
    }

    /** Returns this beat with a type that a reviewer gave it, which is then certain. */
    public ReadBeat retyped(BeatType other) {
        return new ReadBeat(
                seconds,
                other,
                1,
                other == BeatType.VENTRICULAR ? 1 : 0,
                other == BeatType.SUPRAVENTRICULAR ? 1 : 0,
                fibrillation,
                flutter,
                pWave,
                likeness,
                height,
                qrsSeconds,
                prSeconds);
    }
}
