package org.rhythmdesk.review.triage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.findings.UsualBeat;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.plans.AlertPlan;
import org.rhythmdesk.review.plans.Concern;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.plans.Precedence;

class RankingTest {
    private static final AlertPlan ALL_ROUTINE = new AlertPlan(
            Stream.of(Concern.values()).collect(Collectors.toMap(concern -> concern, concern -> Precedence.ROUTINE)),
            Map.of(Concern.PAUSE, 30.0, Concern.FAST_RATE, 300.0));

    private static Analysis showing(
            List<RhythmEvent> events, List<Finding> findings, Beats beats, List<NoiseSpan> noise) {
        Analysis plain = Made.analysis(Made.recording("e"));
        return new Analysis(
                "",
                beats,
                noise,
                plain.subEpisodes(),
                events,
                plain.alert(),
                List.of(),
                Beats.NONE,
                findings,
                UsualBeat.UNKNOWN);
    }

    private static Analysis showing(RhythmEvent... events) {
        return showing(List.of(events), List.of(), Beats.NONE, List.of());
    }

    private static RhythmEvent pause(double seconds) {
        return new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(10, 10 + seconds), 0);
    }

    private static Optional<WorklistPlace> place(AlertPlan plan, Analysis analysis) {
        return new Ranking(plan, false).place(Triage.of(analysis), Rhythms.of(analysis), Trigger.AF, List.of(), false);
    }

    private static AlertPlan pauseLimit(double seconds) {
        return new AlertPlan(Map.of(), Map.of(Concern.PAUSE, seconds));
    }

    @ParameterizedTest
    @EnumSource(names = {"VENTRICULAR_FIBRILLATION", "VENTRICULAR_RUN", "AV_BLOCK"})
    void noPlanMovesADangerousFindingDown(Finding.Kind kind) {
        assertThat(place(
                        ALL_ROUTINE,
                        showing(
                                List.of(),
                                List.of(new Finding(kind, new Span(5, 8), 6, 150, false)),
                                Beats.NONE,
                                List.of())))
                .isEmpty();
    }

    @Test
    void aPlanMovesAShortPauseDownButNeverALongOne() {
        assertThat(place(ALL_ROUTINE, showing(pause(5.9))).orElseThrow().precedence())
                .isEqualTo(Precedence.ROUTINE);
        assertThat(place(ALL_ROUTINE, showing(pause(6)))).isEmpty();
    }

    @Test
    void whatIsUrgentComesBetweenTheLongPausesAndTheShortOnes() {
        assertThat(place(Indication.SYNCOPE.defaultPlan(), showing(pause(3)))
                        .orElseThrow()
                        .rank())
                .isStrictlyBetween(
                        WorklistPlace.usualRank(Triage.of(pause(5.9))), WorklistPlace.usualRank(Triage.of(pause(6))));
    }

    @Test
    void aRoutinePauseDoesNotTakeAFastRunDownWithIt() {
        WorklistPlace place = place(
                        pauseLimit(5),
                        showing(pause(4), new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(30, 40), 180)))
                .orElseThrow();
        assertThat(place.heading()).isEqualTo("Fast rhythms");
        assertThat(place.reason()).isEqualTo("Pause 4.0 s is within this patient's limit of 5 s");
    }

    @Test
    void aStricterLimitRaisesAnAlertThatLooksFalseUnlessTheGapIsNoise() {
        Beats beats = Beats.of(1, 2, 3, 5.7, 6.7);
        assertThat(place(pauseLimit(2.5), showing(List.of(), List.of(), beats, List.of()))
                        .orElseThrow())
                .extracting(WorklistPlace::heading, WorklistPlace::reason)
                .containsExactly("Pauses and block", "Pause 2.7 s is beyond this patient's limit of 2.5 s");
        assertThat(place(
                        pauseLimit(2.5),
                        showing(
                                List.of(),
                                List.of(),
                                beats,
                                List.of(new NoiseSpan(new Span(3.5, 5), NoiseSpan.Cause.FLAT)))))
                .isEmpty();
    }

    @Test
    void aPauseThatOnlyAPersonSawIsNeverWithinALimit() {
        Analysis missed = showing(List.of(), List.of(), Beats.of(1, 2, 3), List.of());
        Triage labelled = Triage.of(missed).raisedBy(List.of(Label.PAUSE), false);
        assertThat(new Ranking(pauseLimit(5), false)
                        .place(labelled, Rhythms.of(missed), Trigger.AF, List.of(Label.PAUSE), false))
                .isEmpty();
    }
}
