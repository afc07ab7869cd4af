package org.rhythmdesk.detect.trace;

import org.rhythmdesk.recording.BeatType;

/**
 * What the networks read of one beat.
 *
 * @param probabilities by {@link BeatOutput#ordinal()}; NaN for a rhythm that could not be read. Never write to them.
 * @param pWave the probability that a P wave comes before it
 * @param likeness the correlation of its QRS complex with the usual one
 * @param height the swing of its QRS complex, in the lead's unit
 * @param qrsSeconds the width of its QRS complex, or NaN if that cannot be measured
 * @param prSeconds the time from its P wave's onset to its own onset, or NaN
 */
public record ReadBeat(
        double seconds,
        BeatType type,
        float[] probabilities,
        float pWave,
        float likeness,
        float height,
        float qrsSeconds,
        float prSeconds) {
    /** Makes a beat of which only the time is known. */
    static ReadBeat ofTimeAlone(double seconds, float confidence) {
        float unknown = Float.NaN;
        float[] probabilities = new float[BeatOutput.values().length];
        probabilities[BeatOutput.HEARTBEAT.ordinal()] = confidence;
        probabilities[BeatOutput.ATRIAL_FIBRILLATION.ordinal()] = unknown;
        probabilities[BeatOutput.ATRIAL_FLUTTER.ordinal()] = unknown;
        return new ReadBeat(seconds, BeatType.UNKNOWN, probabilities, unknown, unknown, unknown, unknown, unknown);
    }

    public float probability(BeatOutput output) {
        return probabilities[output.ordinal()];
    }

    /** Returns the probability of any of some outputs that exclude each other, or NaN if one could not be read. */
    public double probabilityOfAny(BeatOutput... outputs) {
        double sum = 0;
        for (BeatOutput output : outputs) {
            sum += probability(output);
        }
        return Math.min(1, sum);
    }

    /** Returns the probability that it is a heartbeat at all. */
    public float confidence() {
        return probability(BeatOutput.HEARTBEAT);
    }

    /** Whether it is beyond doubt a heartbeat, and either ventricular or like the usual one. */
    public boolean isCertain() {
        return confidence() >= 0.95 && (!(likeness < 0.8) || type == BeatType.VENTRICULAR);
    }

    public float ventricular() {
        return probability(BeatOutput.VENTRICULAR);
    }

    public float supraventricular() {
        return probability(BeatOutput.SUPRAVENTRICULAR);
    }

    /** Returns the probability that it falls in atrial fibrillation. */
    public float fibrillation() {
        return probability(BeatOutput.ATRIAL_FIBRILLATION);
    }

    /** Returns the probability that it falls in atrial flutter. */
    public float flutter() {
        return probability(BeatOutput.ATRIAL_FLUTTER);
    }

    ReadBeat at(double otherSeconds) {
        return new ReadBeat(otherSeconds, type, probabilities, pWave, likeness, height, qrsSeconds, prSeconds);
    }

    /** Returns this beat with a type that a reviewer gave it, which is then certain. */
    public ReadBeat retyped(BeatType other) {
        float[] certain = probabilities.clone();
        certain[BeatOutput.HEARTBEAT.ordinal()] = 1;
        certain[BeatOutput.VENTRICULAR.ordinal()] = other == BeatType.VENTRICULAR ? 1 : 0;
        certain[BeatOutput.SUPRAVENTRICULAR.ordinal()] = other == BeatType.SUPRAVENTRICULAR ? 1 : 0;
        certain[BeatOutput.PACED.ordinal()] = other == BeatType.PACED ? 1 : 0;
        return new ReadBeat(seconds, other, certain, pWave, likeness, height, qrsSeconds, prSeconds);
    }
}
