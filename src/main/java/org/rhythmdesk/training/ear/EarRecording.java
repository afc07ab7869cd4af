package org.rhythmdesk.training.ear;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;

/**
 * An ear lead with the truth about it.
 *
 * @param ear as {@link EarSignal#of} gives it, like the reference
 * @param quality the magnitude of their correlation, as the Deep-MF paper defines it, unless a table gives it
 * @param state what the subject was doing; empty if unknown
 */
public record EarRecording(
        Recording recording,
        String subject,
        String state,
        float[] ear,
        float[] reference,
        Beats beats,
        double quality,
        Tier tier) {
    /** How plain the heartbeat is. */
    public enum Tier {
        CLEAR,
        WEAK,
        ABSENT;

        public static Tier of(double quality) {
            return quality >= 0.28 ? CLEAR : quality >= 0.08 ? WEAK : ABSENT;
        }

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** @param tier null to take it from the measured quality */
    public static EarRecording of(
            Recording recording, Lead reference, Beats beats, String subject, String state, @Nullable Tier tier) {
        float[] ear = EarSignal.of(recording.lead());
        float[] clean = Arrays.copyOf(EarSignal.of(reference), ear.length);
        double energy = Math.sqrt(EarSignal.dot(ear, ear, 0, ear.length) * EarSignal.dot(clean, clean, 0, ear.length));
        double quality = energy > 0 ? Math.abs(EarSignal.dot(ear, clean, 0, ear.length)) / energy : 0;
        return new EarRecording(
                recording, subject, state, ear, clean, beats, quality, tier != null ? tier : Tier.of(quality));
    }

    /** The mean beat of the ear lead, upright and of unit energy. */
    float[] uprightTemplate() {
        float[] mean = EarSignal.meanBeat(ear, beats);
        return EarSignal.scaled(EarSignal.normalised(mean), Math.signum(EarSignal.height(mean)));
    }

    /** The reference with its QRS upright and of height 1. */
    float[] uprightReference() {
        double height = EarSignal.height(EarSignal.meanBeat(reference, beats));
        return EarSignal.scaled(reference, height == 0 ? 0 : 1 / height);
    }
}
