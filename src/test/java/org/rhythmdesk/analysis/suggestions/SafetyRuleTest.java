package org.rhythmdesk.analysis.suggestions;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;

/** Each rule against a table of cases, for the sub-episode from 10 s to 20 s. An empty label means that it has no say. */
class SafetyRuleTest {
    private static final Span OWN = new Span(10, 20);

    private static SubEpisodeFacts facts(
            Gap gap, List<Span> fibrillation, SubEpisodeFacts.FastRun run, List<Span> noSignal, List<Span> gated) {
        return new SubEpisodeFacts(
                OWN, gap, fibrillation, run, noSignal, gated, true, new SubEpisodeFacts.Atria(0, 0.5), true);
    }

    private static SubEpisodeFacts with(Gap gap) {
        return facts(gap, List.of(), null, List.of(), List.of());
    }

    private static void check(SafetyRule rule, SubEpisodeFacts facts, Label clustered, Label label, Boolean certain) {
        Optional<SafetyRule.Ruling> ruling = rule.apply(facts, List.of(clustered, Label.AF));
        assertThat(ruling.map(SafetyRule.Ruling::label).orElse(null)).isEqualTo(label);
        assertThat(ruling.map(SafetyRule.Ruling::certain).orElse(null)).isEqualTo(certain);
    }

    @ParameterizedTest
    @CsvSource({"12.9,,", "13, TACHYCARDIA, false", "15, TACHYCARDIA, true"})
    void fibrillation(double end, Label label, Boolean certain) {
        check(
                SafetyRule.FIBRILLATION,
                facts(null, List.of(new Span(10, end)), null, List.of(), List.of()),
                Label.NOISE,
                label,
                certain);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # start, end, activity, unreadable, fibrillation, possible beat
            12,   15,   0.02, 0,   0,   0,   PAUSE, true
            12,   14.9, 0.02, 0,   0,   0,   ,
            18,   21.5, 0.02, 0,   0,   0,   PAUSE, true
            18.5, 22,   0.02, 0,   0,   0,   ,
            17,   40,   0.02, 0,   0,   0,   PAUSE, true
            12,   16,   0.4,  0.1, 0,   0,   PAUSE, true
            12,   16,   0.4,  0.8, 0,   0,   ,
            12,   16,   0.02, 0.8, 0,   0,   PAUSE, true
            12,   16,   0.4,  0,   0.9, 0,   ,
            12,   16,   0.02, 0,   0,   0.4, PAUSE, false
            """)
    void measuredPause(
            double start,
            double end,
            double activity,
            double unreadable,
            double fibrillation,
            double possibleBeat,
            Label label,
            Boolean certain) {
        check(
                SafetyRule.MEASURED_PAUSE,
                with(new Gap(new Span(start, end), activity, unreadable, fibrillation, possibleBeat)),
                Label.NORMAL,
                label,
                certain);
    }

    @ParameterizedTest
    @CsvSource({"14.9, false,,", "15, false, TACHYCARDIA, true", "15, true, TACHYCARDIA, false"})
    void fastRun(double end, boolean ventricular, Label label, Boolean certain) {
        check(
                SafetyRule.FAST_RUN,
                facts(
                        null,
                        List.of(),
                        new SubEpisodeFacts.FastRun(new Span(10, end), 150, ventricular),
                        List.of(),
                        List.of()),
                Label.NORMAL,
                label,
                certain);
    }

    @ParameterizedTest
    @CsvSource({
        "12, 14, NORMAL,,",
        "12, 15, NORMAL, NOISE, false",
        "12, 15, PAUSE, NOISE, false",
        "19, 23, NORMAL,,",
        "12, 17, AF,,",
        "12, 17, TACHYCARDIA,,",
        "11, 19, TACHYCARDIA, NOISE, true",
        "0, 60, PAUSE, NOISE, true"
    })
    void noSignal(double start, double end, Label clustered, Label label, Boolean certain) {
        check(
                SafetyRule.NO_SIGNAL,
                facts(null, List.of(), null, List.of(new Span(start, end)), List.of()),
                clustered,
                label,
                certain);
    }

    @ParameterizedTest
    @CsvSource({"16, NORMAL, NOISE, false", "14, NORMAL,,", "16, TACHYCARDIA,,", "16, PAUSE,,"})
    void hiddenBeats(double end, Label clustered, Label label, Boolean certain) {
        check(SafetyRule.HIDDEN_BEATS, with(new Gap(new Span(12, end), 0.5, 0.9, 0, 0)), clustered, label, certain);
    }

    @ParameterizedTest
    @CsvSource({"14, PAUSE, AF, false", "16, PAUSE,,", "14, NORMAL,,"})
    void noGap(double end, Label clustered, Label label, Boolean certain) {
        check(SafetyRule.RULED_OUT, with(new Gap(new Span(12, end), 0, 0, 0, 0)), clustered, label, certain);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        # rule, sure AF, probability of AF, looks fast, the cluster's label
        LIKELY_AF,   5, 0.5,  false, NORMAL,      AF
        LIKELY_AF,   4, 0.4,  false, NORMAL,
        LIKELY_AF,   9, 0.9,  true,  TACHYCARDIA,
        RULED_OUT, 0, 0.02, false, AF,          NORMAL
        RULED_OUT, 0, 0.3,  false, AF,
        RULED_OUT, 0, NaN,  false, AF,
        RULED_OUT, 0, 0.3,  false, TACHYCARDIA, AF
        RULED_OUT, 0, 0.02, false, TACHYCARDIA, NORMAL
        RULED_OUT, 0, 0.02, true,  TACHYCARDIA,
        """)
    void aLabelAgreesWithWhatTheNetworksAreSureOf(
            SafetyRule rule, double sureAf, double probability, boolean fast, Label clustered, Label label) {
        var facts = new SubEpisodeFacts(
                OWN,
                null,
                List.of(),
                null,
                List.of(),
                List.of(),
                true,
                new SubEpisodeFacts.Atria(sureAf, probability),
                fast);
        check(rule, facts, clustered, label, label == null ? null : false);
    }

    @Test
    void publishedNoiseStep() {
        check(SafetyRule.PUBLISHED_NOISE_STEP, with(null), Label.AF, null, null);
        check(
                SafetyRule.PUBLISHED_NOISE_STEP,
                facts(null, List.of(), null, List.of(), List.of(new Span(11, 12))),
                Label.AF,
                Label.NOISE,
                false);
    }
}
