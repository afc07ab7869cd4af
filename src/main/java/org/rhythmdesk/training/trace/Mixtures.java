package org.rhythmdesk.training.trace;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rhythmdesk.training.data.NoiseBank;

/** The shares in which the sources give examples, for the training patients or for the held-out ones. */
record Mixtures(Function<Corpus.Group, List<LabelledTrace>> part, NoiseBank noises) {
    /** This share of the examples gets noise that can rival the beats. */
    private static final double NOISY_SHARE = 0.42;

    /** For the trace network's first stage, which has only the databases' own labels. */
    Examples labelled() {
        return recorded(NOISY_SHARE / 2, 0).with(0.15, part.apply(Corpus.Group.WAVES));
    }

    /** For its second stage. */
    Examples all(RecordedRhythms rhythms) {
        return recorded(NOISY_SHARE, 0).withComposed(0.12, 0.16, 0, donors(), rhythms);
    }

    /** For its last stage, which adds sustained ventricular tachycardia and the {@link GraveRhythms}. */
    Examples withTachycardia(RecordedRhythms rhythms) {
        return recorded(NOISY_SHARE, 0)
                .with(0.045, part.apply(Corpus.Group.VENTRICULAR_TACHYCARDIA))
                .with(0.05, grave()::bursts)
                .with(0.02, grave()::withoutCapture)
                .withComposed(0.1, 0.15, 0.02, donors(), rhythms);
    }

    /** For the beat network, which learns from examples of a given length. */
    Examples lasting(int length, RecordedRhythms rhythms) {
        return recorded(NOISY_SHARE, length * 9 / 10)
                .with(0.035, part.apply(Corpus.Group.VENTRICULAR_TACHYCARDIA))
                .with(0.03, grave()::bursts)
                .with(0.015, grave()::withoutCapture)
                .withComposed(0.1, 0.09, 0.015, donors(), rhythms);
    }

    /** For scoring, on the sources whose beats or waves people marked. */
    Examples marked() {
        return new Examples(noises, NOISY_SHARE)
                .with(0.7, part.apply(Corpus.Group.HOLTER))
                .with(0.3, part.apply(Corpus.Group.WAVES));
    }

    private Examples recorded(double noisyShare, int leastLength) {
        Function<Corpus.Group, List<LabelledTrace>> longEnough = group -> part.apply(group).stream()
                .filter(trace -> trace.signal.length >= leastLength)
                .toList();
        return new Examples(noises, noisyShare)
                .with(0.13, longEnough.apply(Corpus.Group.MIT_BIH))
                .with(0.24, longEnough.apply(Corpus.Group.HOLTER))
                .with(0.09, leastLength > 0 ? List.of() : part.apply(Corpus.Group.WAVES))
                .with(0.14, longEnough.apply(Corpus.Group.RHYTHM))
                .with(0.05, longEnough.apply(Corpus.Group.RARE_RHYTHM))
                .with(0.035, longEnough.apply(Corpus.Group.FIBRILLATION))
                .with(0.035, longEnough.apply(Corpus.Group.NOISE_OR_PAUSE));
    }

    private GraveRhythms grave() {
        return new GraveRhythms(
                Stream.of(Corpus.Group.MIT_BIH, Corpus.Group.HOLTER)
                        .flatMap(group -> part.apply(group).stream())
                        .toList(),
                Stream.of(Corpus.Group.FIBRILLATION, Corpus.Group.VENTRICULAR_TACHYCARDIA)
                        .flatMap(group -> part.apply(group).stream())
                        .toList());
    }

    private List<LabelledTrace> donors() {
        return Stream.of(Corpus.Group.MIT_BIH, Corpus.Group.HOLTER, Corpus.Group.WAVES, Corpus.Group.RHYTHM)
                .flatMap(group -> part.apply(group).stream())
                .toList();
    }
}
