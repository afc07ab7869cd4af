package org.rhythmdesk.review.triage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Made;

class TriageTest {
    private static Triage of(Finding.Kind kind, double seconds) {
        return Triage.of(new Finding(kind, new Span(0, seconds), 5, 150, true)).orElseThrow();
    }

    @Test
    void fibrillationComesFirstThenSustainedRunsLongPausesAndBlock() {
        assertThat(Stream.of(
                                of(Finding.Kind.VENTRICULAR_FIBRILLATION, 4),
                                of(Finding.Kind.VENTRICULAR_RUN, 35),
                                of(Finding.Kind.SINUS_ARREST, 9),
                                of(Finding.Kind.AV_BLOCK, 20),
                                of(Finding.Kind.VENTRICULAR_RUN, 2),
                                of(Finding.Kind.ATRIAL_FLUTTER, 60))
                        .map(Triage::urgency))
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void ventricularRunsGoByConfidenceThenLengthThenRate() {
        Stream<Finding> runs = Stream.of(
                run(12, 120, true),
                run(5, 220, true),
                run(5, 130, true),
                run(3, 250, true),
                run(20, 200, false),
                run(3, 100, false));
        Triage narrow = Triage.of(new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(0, 60), 220));
        assertThat(Stream.concat(runs.map(run -> Triage.of(run).orElseThrow()), Stream.of(narrow))
                        .map(Triage::urgency))
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    private static Finding run(int beats, double bpm, boolean confident) {
        return new Finding(Finding.Kind.VENTRICULAR_RUN, new Span(0, 60 * beats / bpm), beats, bpm, confident);
    }

    @Test
    void onlyADismissibleAlertGoesAmongTheLikelyFalse() {
        Analysis plain = Made.analysis(Made.recording("e"));
        Alert kept = new Alert(Trigger.AF, Opinion.LIKELY_FALSE, plain.alert().grounds(), Cause.NOISE, false);
        assertThat(Triage.of(plain).priority()).isEqualTo(Priority.LIKELY_FALSE);
        assertThat(Triage.of(new Analysis(
                                "", plain.beats(), List.of(), plain.subEpisodes(), List.of(), kept, List.of()))
                        .priority())
                .isEqualTo(Priority.UNCERTAIN);
    }
}
