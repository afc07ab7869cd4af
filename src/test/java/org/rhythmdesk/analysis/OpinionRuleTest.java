package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Reason;

/** Each trigger's rule against a table of cases, at the default limits. */
class OpinionRuleTest {
    private static final Reason RHYTHM = Reason.Kind.REGULAR.of(70.0);

    private static void check(OpinionRule rule, Opinion opinion, Cause cause) {
        assertThat(rule.judge(ClinicLimits.DEFAULT))
                .extracting(OpinionRule.Judgement::opinion, OpinionRule.Judgement::cause)
                .containsExactly(opinion, cause);
    }

    private static RhythmEvent run(RhythmEvent.Type type, boolean present) {
        return present ? new RhythmEvent(type, new Span(0, 30), 35) : null;
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # suggested, highest share, lasting share, network's reading, other tachyarrhythmia, lost, noise
            true,  0.95, 0.9,  0.9, false, 0,   0,   LIKELY_TRUE,
            true,  0.5,  0.4,  0.4, false, 0,   0,   UNCERTAIN,
            false, 0.02, 0.01, 0.4, false, 0,   0,   LIKELY_FALSE, ATRIAL_ECTOPY
            false, 0.02, 0.01, 0.6, false, 0,   0,   UNCERTAIN,
            false, 0.02, 0.01, 0,   true,  0,   0,   UNCERTAIN,
            false, 0.02, 0.01, 0,   false, 0.6, 0,   UNCERTAIN,
            false, 0.02, 0.01, 0,   false, 0,   0.8, LIKELY_FALSE, NOISE
            """)
    void af(
            boolean suggested,
            double highest,
            double lasting,
            double reading,
            boolean other,
            double lost,
            double noise,
            Opinion opinion,
            Cause cause) {
        check(
                new AfOpinion(
                        run(RhythmEvent.Type.AF, suggested),
                        highest,
                        lasting,
                        reading,
                        other,
                        lost,
                        noise,
                        RHYTHM,
                        Cause.ATRIAL_ECTOPY),
                opinion,
                cause);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # atrial, ventricular, sinus irregularity, noise, lost, small beats
            0.2,  0.05, 0.02, 0,   0,   false, ATRIAL_ECTOPY
            0.05, 0.2,  NaN,  0,   0,   false, VENTRICULAR_ECTOPY
            0.02, 0,    0.1,  0,   0,   false, SINUS_ARRHYTHMIA
            0.02, 0,    0.02, 0.4, 0,   false, NOISE
            0,    0,    0.02, 0.1, 0.3, false, LOST_SIGNAL
            0,    0,    0.01, 0,   0,   true,  UNDERSENSING
            0,    0,    0.01, 0,   0,   false, WITHIN_LIMITS
            """)
    void whatMimicsAf(
            double atrial, double ventricular, double sinus, double noise, double lost, boolean small, Cause cause) {
        assertThat(new AfMimics(atrial, ventricular, sinus, noise, lost, small).likeliest())
                .isEqualTo(cause);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # pause, gap, loss, live, noise, any beat, small beats
            4.5, 4.5, 0,  60, 0, true,  false, LIKELY_TRUE,
            60,  60,  0,  60, 0, false, false, UNCERTAIN,
            0,   3.5, 0,  60, 0, true,  false, UNCERTAIN,
            0,   0,   58, 2,  0, true,  false, UNCERTAIN,
            0,   1,   5,  55, 0, true,  false, LIKELY_FALSE, LOST_SIGNAL
            0,   2.5, 2,  58, 0, true,  false, UNCERTAIN,
            0,   1,   0,  60, 0, true,  true,  LIKELY_FALSE, UNDERSENSING
            0,   1,   0,  60, 9, true,  false, LIKELY_FALSE, NOISE
            0,   2.5, 0,  60, 0, true,  false, LIKELY_FALSE, WITHIN_LIMITS
            """)
    void pause(
            double pause,
            double gap,
            double loss,
            double live,
            double noise,
            boolean anyBeat,
            boolean small,
            Opinion opinion,
            Cause cause) {
        check(new PauseOpinion(pause, gap, loss, live, noise, anyBeat, small), opinion, cause);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # slow run, slowest, gap, loss, noise, ventricular, small beats
            true,  35,  1.8, 0, 0,   0,   false, LIKELY_TRUE,
            false, 42,  1.5, 0, 0,   0,   false, UNCERTAIN,
            false, NaN, 0,   0, 0,   0,   false, UNCERTAIN,
            false, 70,  3.2, 0, 0,   0,   false, UNCERTAIN,
            false, 50,  1.3, 0, 0,   0,   false, LIKELY_FALSE, WITHIN_LIMITS
            false, 70,  1,   0, 0,   0.4, false, LIKELY_FALSE, VENTRICULAR_ECTOPY
            false, 70,  1,   0, 0,   0,   true,  LIKELY_FALSE, UNDERSENSING
            false, 70,  1,   5, 0.2, 0,   false, LIKELY_FALSE, LOST_SIGNAL
            false, 70,  1,   0, 0.2, 0,   false, LIKELY_FALSE, NOISE
            """)
    void slowRate(
            boolean slow,
            double slowest,
            double gap,
            double loss,
            double noise,
            double ventricular,
            boolean small,
            Opinion opinion,
            Cause cause) {
        check(
                new SlowRateOpinion(
                        run(RhythmEvent.Type.BRADYCARDIA, slow), slowest, gap, loss, noise, ventricular, small, RHYTHM),
                opinion,
                cause);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # fibrillation, clear beats, last beats, all beats, may hide a run, lost, noise
            8, NaN, 0,   NaN, true,  0,   0, LIKELY_TRUE,
            0, 151, 90,  151, false, 0,   0, LIKELY_TRUE,
            0, 110, 180, 110, true,  0,   0, LIKELY_TRUE,
            0, 110, 90,  160, false, 0,   9, UNCERTAIN,
            0, 80,  80,  80,  true,  0,   0, UNCERTAIN,
            0, 80,  80,  80,  false, 0.3, 0, UNCERTAIN,
            0, 80,  80,  80,  false, 0,   0, LIKELY_FALSE, OVERSENSING
            0, 80,  80,  90,  false, 0,   9, LIKELY_FALSE, NOISE
            0, 120, 120, 120, false, 0,   0, LIKELY_FALSE, WITHIN_LIMITS
            """)
    void fastRate(
            double fibrillation,
            double clear,
            double last,
            double all,
            boolean mayHide,
            double lost,
            double noise,
            Opinion opinion,
            Cause cause) {
        check(new FastRateOpinion(fibrillation, clear, last, all, null, mayHide, lost, noise), opinion, cause);
    }

    @ParameterizedTest
    @CsvSource({
        "0.5, true, false, LIKELY_TRUE,",
        "0.5, false, false, UNCERTAIN,",
        "0.3, true, false, UNCERTAIN,",
        "0, false, false, UNCERTAIN,",
        "0.1, true, false, LIKELY_FALSE, WITHIN_LIMITS",
        "0, true, true, LIKELY_FALSE, UNDERSENSING"
    })
    void rateDrop(double drop, boolean followed, boolean small, Opinion opinion, Cause cause) {
        check(new RateDropOpinion(drop, followed, small, RHYTHM), opinion, cause);
    }

    @Test
    void aSymptomIsNeverFalse() {
        check(new SymptomOpinion("", 0, RHYTHM), Opinion.UNCERTAIN, null);
        check(new SymptomOpinion("Pause 4.0 s", 0, RHYTHM), Opinion.LIKELY_TRUE, null);
    }
}
