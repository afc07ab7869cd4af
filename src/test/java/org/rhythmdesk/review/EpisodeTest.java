package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

class EpisodeTest {
    private static Episode episode(Opinion opinion, Label suggested, Label decided) {
        Recording recording = Made.recording("e");
        EpisodeSummary summary = new EpisodeSummary(
                1,
                "e",
                "p",
                null,
                null,
                Trigger.AF,
                null,
                Instant.EPOCH,
                60,
                Priority.AF,
                "",
                opinion,
                0,
                6,
                0,
                0,
                null,
                null,
                false,
                null,
                new Signing(Signing.Stage.OPEN, null, null, 0, ""),
                null,
                null,
                false,
                null,
                1);
        Map<Integer, List<Decision>> decisions = decided == null
                ? Map.of()
                : IntStream.range(0, 6)
                        .boxed()
                        .collect(Collectors.toMap(
                                i -> i,
                                i -> List.of(
                                        new Decision(decided, Origin.INDIVIDUAL, "anna", Instant.EPOCH, false, 1))));
        return new Episode(
                summary,
                recording,
                Made.analysis(recording, opinion, List.of(), suggested),
                1,
                Corrections.NONE,
                "",
                decisions);
    }

    @ParameterizedTest
    @CsvSource({
        "LIKELY_TRUE, AF, , TRUE",
        "LIKELY_TRUE, AF, NORMAL, FALSE",
        "LIKELY_TRUE, AF, NOISE, INDETERMINATE",
        "LIKELY_FALSE, NORMAL, , FALSE",
        "LIKELY_FALSE, NORMAL, AF, TRUE",
        "LIKELY_FALSE, AF, , INDETERMINATE",
        "UNCERTAIN, NORMAL, , INDETERMINATE",
        "UNCERTAIN, AF, , INDETERMINATE",
        "UNCERTAIN, AF, AF, INDETERMINATE",
        "UNCERTAIN, AF, NORMAL, FALSE",
        "UNCERTAIN, NORMAL, AF, TRUE"
    })
    void theProposedVerdictFollowsTheReviewerBeforeTheOpinion(
            Opinion opinion, Label suggested, Label decided, Verdict expected) {
        assertThat(episode(opinion, suggested, decided).proposedVerdict()).isEqualTo(expected);
    }

    @Test
    void anAlertIsNeverPutLastWhileAStripSuggestsItsRhythm() {
        assertThat(Triage.of(episode(Opinion.LIKELY_FALSE, Label.AF, null).analysis())
                        .priority())
                .isEqualTo(Priority.UNCERTAIN);
    }

    @Test
    void theGravestStripsComeFirstAndConfirmingAPageOverrulesNothing() {
        Episode plain = episode(Opinion.UNCERTAIN, Label.NORMAL, null);
        Analysis analysis = Made.analysis(
                plain.recording(),
                Opinion.UNCERTAIN,
                List.of(
                        new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(1, 9), 150),
                        new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(11, 19), 220),
                        new RhythmEvent(RhythmEvent.Type.BRADYCARDIA, new Span(31, 39), 30),
                        new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(49, 55), 0)),
                Label.NORMAL);
        Function<Label, SubEpisodePriorities> labelled = label -> new SubEpisodePriorities(new Episode(
                plain.summary(),
                plain.recording(),
                analysis,
                1,
                Corrections.NONE,
                "",
                episode(Opinion.UNCERTAIN, Label.NORMAL, label).decisions()));
        assertThat(labelled.apply(null).gravestFirst()).containsExactly(5, 4, 1, 0, 3, 2);
        assertThat(IntStream.range(0, 6)
                        .filter(i -> labelled.apply(Label.NORMAL).on(i) != Priority.NOTHING))
                .containsExactly(0, 1, 3, 4, 5);
        assertThat(labelled.apply(Label.NOISE).showArrhythmia()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"INDIVIDUAL, NOTHING", "BULK, PAUSE", "IMPORTED, PAUSE", "MODEL_LABELLED, PAUSE"})
    void onlyADecisionOnTheStripItselfSilencesASuggestedPause(Origin origin, Priority expected) {
        Episode plain = episode(Opinion.UNCERTAIN, Label.PAUSE, null);
        Episode labelled = new Episode(
                plain.summary(),
                plain.recording(),
                plain.analysis(),
                1,
                Corrections.NONE,
                "",
                Map.of(2, List.of(new Decision(Label.NORMAL, origin, "anna", Instant.EPOCH, false, 1))));
        assertThat(new SubEpisodePriorities(labelled).on(2)).isEqualTo(expected);
        assertThat(labelled.contestedBy(2).isPresent()).isEqualTo(expected == Priority.PAUSE);
    }

    @Test
    void anAddedBeatGoesToThePeakAndNeverDoubles() {
        Episode episode = episode(Opinion.UNCERTAIN, Label.NORMAL, null);
        assertThat(BeatEdits.add(episode, 3.53).beats().seconds())
                .isEqualTo(episode.analysis().beats().seconds());
        assertThat(BeatEdits.move(episode, 0, 2).beats().seconds())
                .startsWith(1.5, 2, 2.5)
                .hasSize(60);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://db/clinic?user=a&password=hunter2",
                "jdbc:postgresql://a:hunter2@db/clinic",
                "postgres://a:hunter2@db/clinic"
            })
    void aPasswordInTheUrlIsRefusedWithoutBeingRepeated(String url) {
        assertThatThrownBy(() -> Location.parse(url))
                .hasMessageContaining(".pgpass")
                .hasMessageNotContaining("hunter2");
    }
}
