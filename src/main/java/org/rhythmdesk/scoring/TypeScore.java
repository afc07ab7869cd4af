package org.rhythmdesk.scoring;

import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;

/**
 * Detected beats and their types against a reference, counted as in ANSI/AAMI EC57. A reference beat of unknown type,
 * such as a fusion beat, counts as a beat but neither for nor against a type.
 */
public record TypeScore(BeatScore beats, BeatScore ventricular, BeatScore supraventricular) {
    public static final TypeScore ZERO = new TypeScore(BeatScore.ZERO, BeatScore.ZERO, BeatScore.ZERO);

    private static final double TOLERANCE_SECONDS = 0.15;

    /** Scores typed beats. Supraventricular beats are not scored at the times that are in atrial fibrillation. */
    public static TypeScore of(Beats reference, Beats detected, DoublePredicate inFibrillation) {
        Beats untyped = reference.ofType(BeatType.UNKNOWN);
        Beats scored = detected.keeping(i -> untyped.nearest(detected.seconds()[i], TOLERANCE_SECONDS) < 0);
        UnaryOperator<Beats> atrial = beats -> beats.keeping(
                i -> beats.types()[i] == BeatType.SUPRAVENTRICULAR && !inFibrillation.test(beats.seconds()[i]));
        return new TypeScore(
                BeatScore.of(reference, detected, TOLERANCE_SECONDS),
                BeatScore.of(
                        reference.ofType(BeatType.VENTRICULAR), scored.ofType(BeatType.VENTRICULAR), TOLERANCE_SECONDS),
                BeatScore.of(atrial.apply(reference), atrial.apply(scored), TOLERANCE_SECONDS));
    }

    public TypeScore plus(TypeScore other) {
        return new TypeScore(
                beats.plus(other.beats),
                ventricular.plus(other.ventricular),
                supraventricular.plus(other.supraventricular));
    }
}
