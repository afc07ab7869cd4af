package org.rhythmdesk.training.trace;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rhythmdesk.training.data.NoiseBank;

/** Mixes the examples of the training patients, or of the held-out ones, in a recipe's shares. */
record Mixtures(Recipe.Shares shares, Function<Group, List<LabelledTrace>> part, NoiseBank noises) {
    /** This share of the examples gets noise that can rival the beats. */
    private static final double NOISY_SHARE = 0.3;

    /** For the first stage, which has only the data sets' own labels, and so needs more of the marked waves. */
    Examples labelled() {
        return recorded(NOISY_SHARE / 2).with(0.25, part.apply(Group.WAVES)).with(0.2, part.apply(Group.HOLTER));
    }

    /** For the middle stages. */
    Examples all(Function<Random, RhythmPlan> recordedTiming) {
        Examples examples = recorded(NOISY_SHARE)
                .withComposed(
                        shares,
                        traces(Group.HOLTER, Group.WAVES, Group.ORDINARY, Group.IRREGULAR, Group.RARE_RHYTHM),
                        recordedTiming);
        GraveRhythms grave = new GraveRhythms(
                traces(Group.HOLTER), traces(Group.VENTRICULAR_FIBRILLATION, Group.VENTRICULAR_TACHYCARDIA));
        return grave.hosts().isEmpty()
                ? examples
                : examples.with(shares.bursts(), grave::bursts).with(shares.withoutCapture(), grave::withoutCapture);
    }

    /** For the last stage, and for the beat network. */
    Examples finishing(Function<Random, RhythmPlan> recordedTiming, Recipe.Finishing more) {
        Examples examples = all(recordedTiming)
                .withPlanned(more.fastest(), SimulatedRhythms::fastest, trace -> {})
                .withPlanned(more.sharpPWavesInBlock(), SimulatedRhythms::slowEscape, Corruptions::tallPWaves)
                .with(more.realRhythms(), part.apply(Group.ATRIAL_FIBRILLATION))
                .with(more.realRhythms(), part.apply(Group.IRREGULAR));
        HardExamples hard = new HardExamples(traces(Group.HOLTER), traces(Group.HOLTER, Group.ORDINARY));
        return hard.holters().isEmpty()
                ? examples
                : examples.with(more.monitored(), hard::monitored)
                        .with(more.standstill(), hard::standstill)
                        .with(more.wideButConducted(), hard::wideButConducted);
    }

    /** For scoring, on the sources whose beats or waves people marked. */
    Examples marked() {
        return new Examples(noises, NOISY_SHARE)
                .with(0.7, part.apply(Group.HOLTER))
                .with(0.3, part.apply(Group.WAVES));
    }

    private Examples recorded(double noisyShare) {
        Examples examples = new Examples(noises, noisyShare);
        shares.groups().forEach((group, share) -> examples.with(share, part.apply(group)));
        return examples;
    }

    private List<LabelledTrace> traces(Group... groups) {
        return Stream.of(groups).flatMap(group -> part.apply(group).stream()).toList();
    }
}
