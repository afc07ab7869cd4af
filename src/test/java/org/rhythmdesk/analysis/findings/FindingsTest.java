package org.rhythmdesk.analysis.findings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.WrittenRhythm;
import org.rhythmdesk.analysis.timeline.RhythmReader;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** The findings of readings that are written out by hand, so that no trained model takes part. */
class FindingsTest {
    private static MeasuredLead lead(String rhythm) {
        return WrittenRhythm.lead(rhythm);
    }

    private static List<Finding> findings(MeasuredLead measured) {
        return new Findings(measured, new RhythmReader(measured, 3).read()).all();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            N800 N800 V500 V500 N1400 N800                       |
            N800 V500 V600 V600 N900                             | Ventricular run of 3 beats at 100 bpm
            N800 V700 V700 V700 N900                             | Ventricular rhythm of 3 beats at 86 bpm
            N800 V900 V900 V900 V900 V400 V400 N900              | Ventricular rhythm of 4 beats at 67 bpm, Ventricular run of 3 beats at 150 bpm
            N800 S450 S400 S400 S400 N900                        | Supraventricular run of 4 beats at 150 bpm
            N800 V500 N1100 V500 N1100 N800                      |
            N800x4 V500 N1100 V500 N1100 V500 N1100 N800x4       | Ventricular bigeminy 3.2 s at 75 bpm
            N800x4 V500 N1100 N800 V500 N1100 N800 V500 N800x4   | Ventricular trigeminy 4.8 s at 75 bpm
            P1000x4                                              | Paced rhythm 4.5 s at 60 bpm
            N750x4 B750 p750 B750 p750 B750 p750 B750 N750x4     | AV block 4.5 s at 40 bpm
            N800x4 B800x2 p800x4 B800x2 N800x4                   | AV block 5.6 s at 32 bpm
            N800 N800 p800 p800 p800 p800 N800                   | AV block 4.0 s
            N800x4 J1200x4 N800x4                                | Junctional rhythm 3.6 s at 50 bpm
            N800 N800 N800 N4000 N800 N800                       | Sinus arrest 4.0 s
            N800x4 e6200                                         | Sinus arrest at least 6.7 s
            N800x4 e1700 m200 N1700 N800x3                       |
            F600x8 F3500 F700x8                                  | Pause in AF 3.5 s
            F600x8 N3500 N900x3                                  | Pause after AF 3.5 s
            F600x8 Q700x4 N3500 N900x3                           | Pause after AF 3.5 s
            Q800 Q800 Q800 Q4000 Q800 Q800                       |
            L800x8                                               | Atrial flutter 6.9 s at 75 bpm
            """)
    void eachRhythmGivesItsFindings(String rhythm, String expected) {
        assertThat(findings(lead(rhythm)).stream().map(Finding::describe).collect(Collectors.joining(", ")))
                .isEqualTo(expected == null ? "" : expected);
    }

    @ParameterizedTest
    @CsvSource({
        "V320 V320, VENTRICULAR_RUN",
        "V190 V190, VENTRICULAR_FIBRILLATION",
        "V260 V380, VENTRICULAR_FIBRILLATION",
        "V320 Q320, VENTRICULAR_FIBRILLATION"
    })
    void smoothFastWavesAreARunOnlyIfTheirBeatsAreClearAndEven(String pair, Finding.Kind expected) {
        MeasuredLead beats = lead((pair + " ").repeat(12).strip());
        float[] track = new float[(int) (4 * beats.whole().durationSeconds()) - 1];
        Arrays.fill(track, 0.9f);
        TraceReading reading = new TraceReading(
                beats.reading().details(),
                Beats.NONE,
                Map.of(TraceOutput.VENTRICULAR_FIBRILLATION, new Track(track)),
                new Track(track));
        SpanSet none = SpanSet.of(Stream.empty(), 0);
        assertThat(findings(new MeasuredLead(beats.lead(), reading, List.of(), none, none)))
                .extracting(Finding::kind)
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "0.75, 0.99, ''",
        "2, 0.99, Possible ventricular run 2.0 s",
        "3, 0.99, Possible ventricular fibrillation 3.0 s",
        "8, 0.99, Ventricular fibrillation 8.0 s",
        "8, 0.72, Possible ventricular fibrillation 8.0 s",
        "8, 0.5, ''"
    })
    void fibrillationMustLastAndBeLikely(double seconds, float probability, String expected) {
        float[] track = new float[80];
        Arrays.fill(track, 20, 20 + (int) (4 * seconds), probability);
        SpanSet none = SpanSet.of(Stream.empty(), 0);
        List<Finding> found = findings(new MeasuredLead(
                new Lead("", 128, new float[2560]),
                new TraceReading(
                        List.of(),
                        Beats.NONE,
                        Map.of(TraceOutput.VENTRICULAR_FIBRILLATION, new Track(track)),
                        new Track(track)),
                List.of(),
                none,
                none));
        assertThat(Finding.summary(found)).isEqualTo(expected);
        assertThat(found).allMatch(finding -> finding.span().equals(new Span(5, 5 + seconds)));
    }

    @Test
    void theUsualIntervalsComeFromNormalBeats() {
        assertThat(UsualBeat.of(lead("N800 N800 N800 N800 V500"))).isEqualTo(new UsualBeat(0.18f, 0.09f));
        assertThat(UsualBeat.of(lead("F800 F600 F800 F700 F500")).prSeconds()).isNaN();
    }
}
