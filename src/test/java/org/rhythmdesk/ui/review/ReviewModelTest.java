package org.rhythmdesk.ui.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.zoom.Calipers;
import org.rhythmdesk.ui.review.zoom.ZoomModel;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;

/** The view model without a window. Saves wait in a queue until the test lets them run, as on a slow disk. */
class ReviewModelTest {
    @TempDir
    Path home;

    private final Deque<Runnable> disk = new ArrayDeque<>();
    private final Notices notices = new Notices();
    private Desk desk;
    private Workspace colleague;
    private Session session;
    private ReviewModel model;
    private Deciding deciding;

    private void start(double seconds) throws UserException {
        AppFolders folders = new AppFolders(home);
        colleague = Workspace.open(folders.workspace(), "ben");
        Made.add(
                colleague,
                Made.recording("e0", "p1", 0, seconds)
                        .withFacts(new EpisodeFacts(
                                "p1", null, null, LocalDateTime.of(2100, 1, 1, 0, 0), Trigger.AF, null, null)));
        Made.add(colleague, Made.recording("e1"));
        desk = Desk.open(
                new Desk.Request(folders, new Location.Local(folders.workspace()), "anna", null, null),
                new UserSettings(folders.settings()));
        session = new Session(
                new Shell(new Tasks(disk::add, Runnable::run, Runnable::run, notices), notices, null), desk);
        model = new ReviewModel(session);
        deciding = new Deciding(model, session);
        drain();
    }

    @AfterEach
    void close() {
        desk.close();
        colleague.close();
    }

    private void drain() {
        while (!disk.isEmpty()) {
            disk.remove().run();
        }
    }

    private Episode shown() {
        return model.episode().get().orElseThrow();
    }

    @Test
    void aDecisionIsNotShownBeforeItIsSaved() throws Exception {
        start(60);
        deciding.relabel(Label.AF);
        assertThat(shown().decisions()).isEmpty();
        drain();
        assertThat(shown().standing(0).orElseThrow().label()).isEqualTo(Label.AF);
    }

    @Test
    void changingTheKindKeepsTheDecisions() throws Exception {
        start(60);
        deciding.relabel(Label.AF);
        deciding.changeKind(shown(), Kind.EAR);
        drain();
        Episode stored = colleague.episodes().load("e0");
        assertThat(stored.recording().kind()).isEqualTo(Kind.EAR);
        assertThat(stored.standing(0).orElseThrow().label()).isEqualTo(Label.AF);
    }

    @Test
    void keysTypedAheadKeepTheirOrderAndNeverReachTheNextEpisode() throws Exception {
        start(60);
        deciding.relabel(Label.AF);
        deciding.relabel(Label.NOISE);
        deciding.finish();
        deciding.finish();
        deciding.relabel(Label.PAUSE);
        drain();
        Episode signed = colleague.episodes().load("e0");
        assertThat(IntStream.range(0, 3).mapToObj(signed::labelOrSuggestion))
                .containsExactly(Label.AF, Label.NOISE, Label.NORMAL);
        assertThat(signed.summary().verdict()).isEqualTo(Verdict.TRUE);
        assertThat(shown().summary())
                .extracting(EpisodeSummary::name, EpisodeSummary::labelled, EpisodeSummary::isSignedOff)
                .containsExactly("e1", 0, false);
    }

    @Test
    void anUndoTypedAheadTakesBackTheKeyBeforeItAndTheNextKeyFindsThatStrip() throws Exception {
        start(60);
        deciding.relabel(Label.PAUSE);
        deciding.relabel(Label.NOISE);
        session.undo(model.turns);
        deciding.relabel(Label.AF);
        drain();
        assertThat(IntStream.range(0, 3).mapToObj(shown()::labelOrSuggestion))
                .containsExactly(Label.PAUSE, Label.AF, Label.NORMAL);
    }

    @Test
    void aNoteThatAColleaguesSignOffOvertakesIsQuotedBack() throws Exception {
        start(60);
        model.noteDraft.set("call the ward");
        colleague.decisions().signOff(List.of(new Decisions.Closing(shown().summary(), Map.of(), Verdict.FALSE)));
        session.poll();
        drain();
        model.step(1);
        drain();
        assertThat(notices.problem().get()).contains("call the ward");
        assertThat(shown().summary().name()).isEqualTo("e0");
    }

    @Test
    void aPauseIsEnlargedWithTheBeatsAtBothItsEnds() throws Exception {
        start(60);
        Recording recording = Made.recording("arrest");
        model.open(colleague
                .episodes()
                .add(
                        recording,
                        Made.analysis(
                                recording,
                                Opinion.LIKELY_TRUE,
                                List.of(new RhythmEvent(RhythmEvent.Type.PAUSE, new Span(37, 48), 0)),
                                Label.NORMAL))
                .id());
        drain();
        ZoomModel zoom = new ZoomModel(model, deciding, new Display(desk.settings()), notices);
        zoom.openOnSelection();
        assertThat(zoom.window.range()).isEqualTo(new TimeWindow.Range(36, 49));
    }

    @Test
    void theKeyThatSignsOffLeadsToAConflictUntilItIsSettled() throws Exception {
        start(60);
        colleague.decisions().label(Map.of(new SubEpisodeKey(shown().id(), 0), Label.PAUSE));
        deciding.relabel(Label.NORMAL);
        deciding.finish();
        drain();
        assertThat(model.selected().get()).isZero();
        assertThat(shown().summary().labelled()).isZero();
        deciding.settle(Label.PAUSE);
        deciding.finish();
        drain();
        assertThat(colleague.episodes().load("e0").summary().isSignedOff()).isTrue();
    }

    @Test
    void oneKeyDoesNotConfirmAnImportedLabelOverASuggestedPause() throws Exception {
        start(60);
        Recording recording = Made.recording("rough");
        long id = colleague
                .episodes()
                .add(
                        recording,
                        Made.analysis(
                                recording,
                                Opinion.LIKELY_TRUE,
                                List.of(),
                                Label.NORMAL,
                                Label.NORMAL,
                                Label.NORMAL,
                                Label.PAUSE))
                .id();
        colleague.decisions().labelMany(Map.of(new SubEpisodeKey(id, 3), Label.NORMAL), Origin.IMPORTED, false);
        model.open(id, 0);
        drain();
        deciding.finish();
        drain();
        assertThat(model.selected().get()).isEqualTo(3);
        assertThat(shown().summary().isSignedOff()).isFalse();
        deciding.confirm();
        deciding.finish();
        drain();
        assertThat(colleague.episodes().load(id).summary().isSignedOff()).isTrue();
    }

    @Test
    void aFailedSaveIsSaidAndStopsTheKeysBehindIt() throws Exception {
        start(60);
        colleague.decisions().setNote(shown().id(), "", "theirs");
        model.noteDraft.set("mine");
        deciding.finish();
        drain();
        assertThat(notices.problem().get()).contains("ben", "theirs");
        assertThat(model.noteDraft.get()).isEqualTo("mine");
        assertThat(shown().summary())
                .extracting(EpisodeSummary::name, EpisodeSummary::isSignedOff)
                .containsExactly("e0", false);
    }

    @Test
    void aLongRecordingIsSignedOnlyAfterEveryMinuteHasBeenShown() throws Exception {
        start(130);
        model.select(7);
        for (int expected : new int[] {6, 7}) {
            deciding.finish();
            drain();
            assertThat(shown().summary())
                    .extracting(EpisodeSummary::labelled, EpisodeSummary::isSignedOff)
                    .containsExactly(expected, false);
        }
        deciding.finish();
        drain();
        assertThat(colleague.episodes().load("e0").summary())
                .extracting(EpisodeSummary::labelled, EpisodeSummary::isSignedOff)
                .containsExactly(13, true);
    }

    @Test
    void aKeyTypedAheadConfirmsNoMinuteThatHasNotBeenShown() throws Exception {
        start(130);
        deciding.relabel(Label.AF);
        deciding.finish();
        deciding.finish();
        drain();
        assertThat(shown().summary().labelled()).isEqualTo(6);
    }

    @Test
    void aColleaguesDecisionShowsUnlessBlind() throws Exception {
        start(60);
        colleague.decisions().label(Map.of(new SubEpisodeKey(shown().id(), 0), Label.AF));
        session.poll();
        drain();
        assertThat(shown().standing(0).orElseThrow().reviewer()).isEqualTo("ben");
        session.blind().set(true);
        drain();
        deciding.confirm();
        drain();
        assertThat(shown().standing(0)).isEmpty();
    }

    @Test
    void anUncertainAlertIsIndeterminateUntilItsStripIsConfirmedOnItsOwn() throws Exception {
        start(60);
        Recording recording = Made.recording("unsure");
        model.open(
                colleague
                        .episodes()
                        .add(recording, Made.analysis(recording, Opinion.UNCERTAIN, List.of(), Label.NORMAL, Label.AF))
                        .id(),
                0);
        drain();
        deciding.confirm();
        drain();
        assertThat(shown().proposedVerdict()).isEqualTo(Verdict.INDETERMINATE);
        deciding.confirm();
        drain();
        assertThat(shown().proposedVerdict()).isEqualTo(Verdict.TRUE);
    }

    @Test
    void anAlertOfTheBlindCheckShowsNothingAndIsNotSignedUntilItHasAVerdict() throws Exception {
        start(60);
        colleague.evidence().setBlindPercent(100);
        model.open(Made.add(colleague, Made.recording("drawn")));
        drain();
        deciding.finish();
        drain();
        assertThat(model.isBlind()).isTrue();
        assertThat(shown().summary())
                .extracting(EpisodeSummary::name, EpisodeSummary::isSignedOff)
                .containsExactly("drawn", false);
        deciding.toggleVerdict(Verdict.FALSE);
        drain();
        assertThat(model.isBlind()).isFalse();
    }

    @Test
    void calipersMarchOutBothWays() throws Exception {
        start(60);
        Calipers calipers = new Calipers(2, 2.75, true);
        assertThat(calipers.reading()).isEqualTo("750 ms · 80 bpm");
        assertThat(calipers.marches(0, 4)).containsExactly(0.5, 1.25, 2, 2.75, 3.5);
    }
}
