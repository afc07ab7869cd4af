package org.rhythmdesk.analysis;

import org.rhythmdesk.rhythm.Reason;

/**
 * Judges a patient-activated episode. A symptom is never false, since a normal rhythm during it is a result too.
 *
 * @param shown the episode's events and serious findings in words, or nothing
 * @param rhythm the episode's rhythm in words
 */
record SymptomOpinion(String shown, double noiseShare, Reason rhythm) implements OpinionRule {
    @Override
    public Judgement judge(ClinicLimits limits) {
        return shown.isEmpty()
                ? Judgement.uncertain(noiseShare >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : rhythm)
                : Judgement.likelyTrue(Reason.Kind.EVENTS.of(shown));
    }
}
