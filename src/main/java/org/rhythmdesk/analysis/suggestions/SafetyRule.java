package org.rhythmdesk.analysis.suggestions;

import java.util.List;
import java.util.Optional;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.Gap;

/** The measurements that may outrank a cluster. The first rule that applies gives the label. */
enum SafetyRule {
    /** Ventricular fibrillation is a tachycardia, however much it looks like noise. */
    FIBRILLATION {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            double seconds = facts.secondsOf(facts.fibrillation());
            return seconds < THRESHOLDS.fibrillationSeconds()
                    ? Optional.empty()
                    : ruling(
                            Label.TACHYCARDIA,
                            seconds >= THRESHOLDS.rhythmSeconds(),
                            Reason.Kind.VENTRICULAR_WAVES.of(seconds).at(facts.fibrillation()));
        }
    },

    /** Three seconds in which the heart can be seen to stand still are a pause. */
    MEASURED_PAUSE {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            return facts.pauseLongGap()
                    .filter(Gap::isStandstill)
                    .flatMap(gap -> ruling(Label.PAUSE, gap.isCertainStandstill(), Reasons.gap(gap)));
        }
    },

    /** Five seconds of a ventricular run, or of steady beats at 140 bpm or more, are a tachycardia. */
    FAST_RUN {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            return Optional.ofNullable(facts.fastRun())
                    .filter(run -> run.span().durationSeconds() >= THRESHOLDS.rhythmSeconds())
                    .flatMap(run -> ruling(
                            Label.TACHYCARDIA,
                            !run.ventricular(),
                            (run.ventricular() ? Reason.Kind.VENTRICULAR_BEATS_FOR : Reason.Kind.RATE_FOR)
                                    .of(run.rateBpm(), run.span().durationSeconds())
                                    .at(List.of(run.span()))));
        }
    },

    /** Where much of the signal is lost, or a loss could hide a pause, nothing can be called normal or a pause. */
    NO_SIGNAL {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            double seconds = facts.secondsOf(facts.noSignal());
            double share = seconds / facts.span().durationSeconds();
            boolean couldHidePause = facts.noSignal().stream()
                    .anyMatch(loss -> loss.durationSeconds() >= Gap.PAUSE_SECONDS
                            && loss.overlapSeconds(facts.span())
                                    >= Math.min(Gap.PAUSE_SECONDS, loss.durationSeconds() / 2));
            boolean showsArrhythmia = byPValue.get(0) == Label.TACHYCARDIA || byPValue.get(0) == Label.AF;
            return (showsArrhythmia
                            ? share >= THRESHOLDS.mostlyLost()
                            : share >= THRESHOLDS.muchLost() || couldHidePause)
                    ? ruling(
                            Label.NOISE,
                            share >= THRESHOLDS.mostlyLost(),
                            Reason.Kind.UNREADABLE.of(seconds).at(facts.noSignal()))
                    : Optional.empty();
        }
    },

    /** Three seconds of disturbed signal in which no beat can be made out are not a normal rhythm. */
    HIDDEN_BEATS {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            return facts.pauseLongGap()
                    .filter(gap -> byPValue.get(0) == Label.NORMAL)
                    .flatMap(gap -> ruling(
                            Label.NOISE,
                            false,
                            Reason.Kind.NO_CLEAR_BEAT.of(gap.seconds()).at(List.of(gap.span()))));
        }
    },

    /** Five seconds that the timeline names as likely AF are not a normal rhythm. */
    LIKELY_AF {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            return byPValue.get(0) == Label.NORMAL
                            && facts.atria().likelyAfSeconds()
                                    >= Math.min(
                                            THRESHOLDS.rhythmSeconds(),
                                            facts.span().durationSeconds() / 2)
                    ? ruling(
                            Label.AF,
                            false,
                            Reason.Kind.AF_FOR
                                    .of(facts.atria().likelyAfSeconds())
                                    .at(List.of(facts.span())))
                    : Optional.empty();
        }
    },

    /** A label needs its rhythm. Where the measurements rule that out, the label with the next lowest p-value stands. */
    RULED_OUT {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            Label standing = byPValue.stream()
                    .filter(label -> against(facts, label).isEmpty())
                    .findFirst()
                    .orElse(Label.NORMAL);
            return against(facts, byPValue.get(0)).flatMap(reason -> ruling(standing, false, reason));
        }
    },

    /** The paper's noise step, which takes out every sub-episode that holds any noise. */
    PUBLISHED_NOISE_STEP {
        @Override
        Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue) {
            return facts.gated().isEmpty()
                    ? Optional.empty()
                    : ruling(
                            Label.NOISE,
                            false,
                            Reason.Kind.PUBLISHED_NOISE_STEP.of().at(facts.gated()));
        }
    };

    static final List<SafetyRule> STANDARD =
            List.of(FIBRILLATION, MEASURED_PAUSE, FAST_RUN, NO_SIGNAL, HIDDEN_BEATS, LIKELY_AF, RULED_OUT);
    static final List<SafetyRule> AS_PUBLISHED = List.of(NO_SIGNAL, PUBLISHED_NOISE_STEP);

    private static final SuggestionThresholds THRESHOLDS = SuggestionThresholds.STANDARD;

    /** The label that a rule insists on, whether its measurement is beyond doubt, and that measurement. */
    record Ruling(Label label, boolean certain, Reason reason) {}

    /**
     * Applies the rule.
     *
     * @param byPValue the labels in the order that the sub-episode's cluster gives them, its own suggestion first
     * @return nothing if the rule has no say here
     */
    abstract Optional<Ruling> apply(SubEpisodeFacts facts, List<Label> byPValue);

    /** Returns the measurement that rules a label out, if any does. */
    private static Optional<Reason> against(SubEpisodeFacts facts, Label label) {
        return Optional.ofNullable(
                switch (label) {
                    case PAUSE ->
                        facts.pauseLongGap()
                                        .filter(gap -> gap.isStandstill() || gap.fibrillation() < THRESHOLDS.unlikely())
                                        .isEmpty()
                                ? Reason.Kind.NO_PAUSE_HERE.of()
                                : null;
                    case AF -> facts.atria().probability() < THRESHOLDS.unlikely() ? Reason.Kind.NO_AF_HERE.of() : null;
                    case TACHYCARDIA -> facts.looksFast() ? null : Reason.Kind.NOTHING_FAST_HERE.of();
                    case NORMAL, NOISE -> null;
                });
    }

    private static Optional<Ruling> ruling(Label label, boolean certain, Reason reason) {
        return Optional.of(new Ruling(label, certain, reason));
    }
}
