package org.rhythmdesk.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.review.timeline.SpanDecision;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.task.UserException;

/** Each case starts from {@link Made#addEventful}. */
class ReviewedAnalysisTest {
    @TempDir
    Path folder;

    private Workspace workspace;
    private long id;

    @BeforeEach
    void open() throws UserException {
        workspace = Workspace.open(folder, "anna");
        id = Made.addEventful(workspace, "e", 60);
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    private Episode episode() throws UserException {
        return workspace.episodes().load(id);
    }

    private void decide(SpanDecision.Kind kind, Rhythm rhythm, double from, double to) throws UserException {
        workspace
                .decisions()
                .decideSpans("Decide", episode().summary(), List.of(SpanDecision.of(kind, rhythm, new Span(from, to))));
    }

    private List<String> findings() throws UserException {
        List<ReviewedSpan> spans = episode().timeline().spans();
        for (int i = 0; i < spans.size(); i++) {
            assertThat(spans.get(i).span().startSeconds())
                    .isEqualTo(i == 0 ? 0 : spans.get(i - 1).span().endSeconds());
        }
        assertThat(spans.get(spans.size() - 1).span().endSeconds())
                .isEqualTo(episode().summary().durationSeconds());
        return ReviewedFinding.of(episode()).stream()
                .map(ReviewedFinding::describe)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "REJECTED, VENTRICULAR_FIBRILLATION, 12, 17, Ventricular fibrillation 5.0 s, ",
        "NAMED, NOISE, 12, 17, Ventricular fibrillation 5.0 s, ",
        "REJECTED, PAUSE, 12, 17, , ",
        "REJECTED, SINUS, 52, 60, Slow rate 8 s at 35 bpm, ",
        "ACCEPTED, SECOND_DEGREE_BLOCK, 41, 47, Possible AV block 6.0 s at 60 bpm, AV block 6.0 s at 60 bpm",
        "NAMED, WENCKEBACH, 41, 47, Possible AV block 6.0 s at 60 bpm, Wenckebach block 6.0 s at 60 bpm",
        "NAMED, JUNCTIONAL_RHYTHM, 52, 60, , Junctional rhythm 8.0 s at 60 bpm",
        "NAMED, PAUSE, 2.5, 6.5, , Pause 4.0 s",
        "NAMED, NOISE, 12, 15, Ventricular fibrillation 5.0 s, Ventricular fibrillation 2.0 s",
        "NAMED, NOISE, 12.1, 16.9, Ventricular fibrillation 5.0 s, "
    })
    void aDecisionTakesOneFindingAwayOrAddsOne(
            SpanDecision.Kind kind, Rhythm rhythm, double from, double to, String gone, String added) throws Exception {
        List<String> expected = new ArrayList<>(findings());
        assertThat(gone == null || expected.remove(gone)).isTrue();
        Optional.ofNullable(added).ifPresent(expected::add);
        decide(kind, rhythm, from, to);
        assertThat(findings()).containsExactlyInAnyOrderElementsOf(expected);
    }

    @Test
    void aMovedEdgeGivesWhatItLeavesToTheNeighbour() throws Exception {
        int count = episode().timeline().spans().size();
        ReviewedSpan fibrillation =
                episode().timeline().leading(new Span(10, 20)).orElseThrow();
        workspace
                .decisions()
                .decideSpans("Move", episode().summary(), SpanDecision.moving(fibrillation, new Span(14, 21)));
        assertThat(findings()).contains("Ventricular fibrillation 7.0 s").hasSize(4);
        assertThat(episode().timeline().spans()).hasSize(count);
    }

    @Test
    void theLabelAndTheRhythmFollowEachOtherOrTheirDisagreementShows() throws Exception {
        decide(SpanDecision.Kind.REJECTED, Rhythm.VENTRICULAR_FIBRILLATION, 12, 17);
        assertThat(episode().labelOrSuggestion(1)).isEqualTo(Label.NORMAL);
        workspace.decisions().label(Map.of(new SubEpisodeKey(id, 0), Label.AF));
        assertThat(findings()).contains("AF 10 s at 60 bpm");

        workspace.decisions().label(Map.of(new SubEpisodeKey(id, 3), Label.NORMAL));
        decide(SpanDecision.Kind.NAMED, Rhythm.PAUSE, 32.5, 36.5);
        assertThat(IntStream.range(0, 6).filter(episode()::contradictsEdit)).containsExactly(3);
    }

    @Test
    void relabellingAnArtefactTakesItsFindingOffTheWorklistToo() throws Exception {
        workspace.decisions().label(Map.of(new SubEpisodeKey(id, 1), Label.NOISE));
        assertThat(findings()).noneMatch(finding -> finding.contains("fibrillation"));
        assertThat(episode().summary().priority()).isEqualTo(Priority.PAUSE);
    }

    @Test
    void signingConfirmsOnlyTheConfidentSpansThatWereOnScreen() throws Exception {
        id = Made.addEventful(workspace, "long", 180);
        Decisions.Closing closing = Decisions.Closing.asItStands(episode(), List.of(new Span(20, 50)));
        workspace.decisions().signOff(List.of(closing));
        assertThat(episode().timeline().spans())
                .filteredOn(ReviewedSpan::isNotable)
                .extracting(ReviewedSpan::status)
                .containsExactly(
                        ReviewedSpan.Status.UNREVIEWED,
                        ReviewedSpan.Status.CONFIRMED,
                        ReviewedSpan.Status.POSSIBLE,
                        ReviewedSpan.Status.UNREVIEWED);
        assertThat(episode().conclusion())
                .isEqualTo(closing.conclusion())
                .isEqualTo(episode().madeConclusion())
                .startsWith("Ventricular fibrillation 5.0 s, unreviewed; Possible AV block");
    }

    @Test
    void aFalseVerdictRefutesAPauseButOnlyItsRejectionSparesThePhysician() throws Exception {
        id = Made.addAlert(workspace, "pause", "p2", Trigger.PAUSE, LocalDateTime.of(2026, 3, 1, 2, 0));
        workspace.decisions().setVerdict(episode().summary(), Verdict.FALSE);
        assertThat(findings()).isEmpty();
        assertThat(episode().reviewed().needsPhysician()).isTrue();
        workspace.decisions().setVerdict(episode().summary(), null);
        decide(SpanDecision.Kind.REJECTED, Rhythm.PAUSE, 12, 16);
        assertThat(episode().proposedVerdict()).isEqualTo(Verdict.FALSE);
        assertThat(episode().reviewed().needsPhysician()).isFalse();
    }
}
