package org.rhythmdesk.analysis.findings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** The findings of readings that are written out by hand, so that no trained model takes part. */
class FindingsTest {
    /**
     * Reads a rhythm in which each word is a beat's type and the interval before it in milliseconds. An {@code N} beat
     * has a P wave 160 ms before it, an {@code F} beat is conducted in AF, and an {@code L} beat in flutter. A {@code p}
     * is the time at which a beat would have followed a P wave that is not conducted.
     */
    private static MeasuredLead lead(String rhythm) {
        List<ReadBeat> beats = new ArrayList<>();
        List<Double> pWaves = new ArrayList<>();
        double now = 0;
        for (String word : rhythm.split(" ")) {
            char letter = word.charAt(0);
            now += Integer.parseInt(word.substring(1)) / 1000.0;
            if (letter == 'N' || letter == 'p') {
                pWaves.add(now - 0.16);
            }
            if (letter != 'p') {
                BeatType type = letter == 'F' || letter == 'L' ? BeatType.NORMAL : BeatType.ofLetter(letter);
                beats.add(new ReadBeat(
                        now,
                        type,
                        1,
                        letter == 'V' ? 1 : 0,
                        letter == 'S' ? 1 : 0,
                        letter == 'F' ? 1 : 0,
                        letter == 'L' ? 1 : 0,
                        letter == 'N' ? 1 : 0,
                        1,
                        1,
                        0.09f,
                        0.18f));
            }
        }
        SpanSet none = SpanSet.of(Stream.empty(), 0);
        return new MeasuredLead(
                new Lead("", 128, new float[(int) (128 * (now + 0.5))]),
                new TraceReading(
                        beats,
                        Beats.of(pWaves.stream().mapToDouble(at -> at).toArray()),
                        Map.of(TraceOutput.QRS, new Track(new float[1])),
                        new Track(new float[1])),
                List.of(),
                none,
                none);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            N800 N800 V500 V500 N1400 N800                       |
            N800 V500 V600 V600 N900                             | Ventricular run of 3 beats at 100 bpm
            N800 V700 V700 V700 N900                             | Ventricular rhythm of 3 beats at 86 bpm
            N800 V900 V900 V900 V400 V400 N900                   | Ventricular rhythm of 5 beats at 92 bpm, Ventricular run of 3 beats at 150 bpm
            N800 S450 S400 S400 S400 N900                        | Supraventricular run of 4 beats at 150 bpm
            N800 V500 N1100 V500 N1100 N800                      |
            N800 V500 N1100 V500 N1100 V500 N1100                | Ventricular bigeminy 3.2 s at 75 bpm
            P1000 P1000 P1000 P1000                              | Paced rhythm 3.0 s at 60 bpm
            N800 p800 N800 p800 N800 p800 N800                   | AV block 4.8 s at 38 bpm
            N800 N800 N800 p800 N800 N800                        | Possible AV block 1.6 s
            N800 N800 p800 p800 p800 p800 N800                   | AV block 4.0 s
            N800 N800 N800 p500 N1100 N800                       |
            N800 N800 V450 p350 N800 N800                        |
            N800 N800 N800 N4000 N800 N800                       | Sinus arrest 4.0 s
            F600 F800 F500 F3500 F700 F600 F900                  | Pause in AF 3.5 s
            F600 F800 F500 N3500 N900 N900 N900                  | Pause after AF 3.5 s
            F600 F800 F500 F700 F600 F800 F500 F700 Q700 Q700 Q700 Q700 N3500 N900 N900 N900 | Pause after AF 3.5 s
            Q800 Q800 Q800 Q4000 Q800 Q800                       |
            L800 L800 L800 L800 L800 L800 L800 L800              | Atrial flutter 5.6 s at 75 bpm
            """)
    void eachRhythmGivesItsFindings(String rhythm, String expected) {
        assertThat(Findings.in(lead(rhythm), 3).stream().map(Finding::describe).collect(Collectors.joining(", ")))
                .isEqualTo(expected == null ? "" : expected);
    }

    @ParameterizedTest
    @CsvSource({
        "V320 V320, VENTRICULAR_RUN",
        "V220 V220, VENTRICULAR_FIBRILLATION",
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
        assertThat(Findings.in(new MeasuredLead(beats.lead(), reading, List.of(), none, none), 3))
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
        List<Finding> found = Findings.in(
                new MeasuredLead(
                        new Lead("", 128, new float[2560]),
                        new TraceReading(
                                List.of(),
                                Beats.NONE,
                                Map.of(TraceOutput.VENTRICULAR_FIBRILLATION, new Track(track)),
                                new Track(track)),
                        List.of(),
                        none,
                        none),
                3);
        assertThat(Finding.summary(found)).isEqualTo(expected);
        assertThat(found).allMatch(finding -> finding.span().equals(new Span(5, 5 + seconds)));
    }

    @Test
    void theUsualIntervalsComeFromNormalBeats() {
        assertThat(UsualBeat.of(lead("N800 N800 N800 N800 V500"))).isEqualTo(new UsualBeat(0.18f, 0.09f));
        assertThat(UsualBeat.of(lead("F800 F600 F800 F700 F500")).prSeconds()).isNaN();
    }
}
