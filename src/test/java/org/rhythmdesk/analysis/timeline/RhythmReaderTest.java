package org.rhythmdesk.analysis.timeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.WrittenRhythm;
import org.rhythmdesk.analysis.opinions.EpisodeEvidence;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

class RhythmReaderTest {
    private static String names(Timeline timeline) {
        return timeline.spans().stream().map(span -> span.rhythm().id()).collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        N800x12                                  | sinus
        N800x5 S500 N900x5 V500 N1100x4          | sinus
        N800 F600x12 N700                        | af
        N800x6 F600x12 V400x3 F600x12            | sinus af ventricular-run af
        N800x6 W900x4 N800x6                     | sinus wenckebach sinus
        C1800x8                                  | complete-block
        N800x6 E700x5 N800x6                     | sinus ectopic-atrial-rhythm sinus
        V1500x8                                  | ventricular-rhythm
        N800x6 e300 m5000 N300 N800x6            | sinus noise sinus
        N800x6 N4000 N800x6                      | sinus pause sinus
        """)
    void eachReadingGivesItsRhythms(String rhythm, String expected) {
        assertThat(names(new RhythmReader(WrittenRhythm.lead(rhythm), 3).read()))
                .isEqualTo(expected);
    }

    @Test
    void anyReadingIsCoveredWithoutGapsOrOverlaps() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            MeasuredLead lead = WrittenRhythm.lead(Stream.generate(() -> "NSVPQFLJEWBCpem".charAt(random.nextInt(15))
                            + "" + random.nextInt(250, 1500) + "x" + random.nextInt(1, 9))
                    .limit(8)
                    .collect(Collectors.joining(" ")));
            List<SubEpisode> strips = Span.subEpisodes(lead.whole().endSeconds()).stream()
                    .map(span -> WrittenRhythm.suggested(span, Label.values()[random.nextInt(5)]))
                    .toList();
            double end = 0;
            for (RhythmSpan span :
                    new RhythmReader(lead, 3).agreeingWith(strips).spans()) {
                assertThat(span.span().startSeconds())
                        .isEqualTo(end)
                        .isLessThan(span.span().endSeconds());
                assertThat(span.probability()).isBetween(0.0, 1.0);
                end = span.span().endSeconds();
            }
            assertThat(end).isEqualTo(lead.whole().endSeconds());
        }
    }

    @Test
    void aStripThatIsSuggestedAsAfIsAfOnTheTimelineButNotConfidently() {
        Timeline timeline = new RhythmReader(WrittenRhythm.lead("Q800x24"), 3)
                .agreeingWith(List.of(
                        WrittenRhythm.suggested(new Span(0, 10), Label.NORMAL),
                        WrittenRhythm.suggested(new Span(10, 19.7), Label.AF)));
        assertThat(timeline.spans())
                .extracting(RhythmSpan::rhythm, RhythmSpan::confident)
                .containsExactly(tuple(Rhythm.SINUS, true), tuple(Rhythm.AF, false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        N800x10 F600x11 N800x10                         | Brief AF 6 s at 100 bpm                          | 0
        N800x10 F600x51 N800x10                         | AF 30 s at 100 bpm                               | 30
        N800x10 F600x26 N600x4 F600x26 N800x10          | AF 33 s at 100 bpm                               | 33
        N800x10 F600x26 N600x12 F600x26 N800x10         | Brief AF 15 s at 100 bpm, Brief AF 15 s at 100 bpm | 0
        N800x10 F600x20                                 | AF 12 s at 100 bpm                               | 11.9
        N800x10 F600x10                                 | Brief AF 6 s at 100 bpm                          | 0
        N800x10 e6200                                   | Pause at least 6.7 s                             | 0
        """)
    void briefAfIsShownButCountsTowardNoBurden(String rhythm, String events, double burdenSeconds) {
        EpisodeEvidence episode = WrittenRhythm.evidence(rhythm);
        assertThat(episode.events().stream().map(RhythmEvent::describe).collect(Collectors.joining(", ")))
                .isEqualTo(events);
        assertThat(episode.timeline()
                        .lastingAf()
                        .overlapSeconds(episode.measured().whole()))
                .isCloseTo(burdenSeconds, within(0.01));
    }
}
