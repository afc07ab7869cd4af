package org.rhythmdesk.ui.review.bulk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Turns;

/** The galleries' view models without a window. The screen draws only when the test lets it. */
class ShelfModelTest {
    @TempDir
    Path home;

    private final Deque<Runnable> frames = new ArrayDeque<>();
    private Desk desk;
    private Session session;

    @BeforeEach
    void open() throws UserException {
        AppFolders folders = new AppFolders(home);
        desk = Desk.open(
                new Desk.Request(folders, new Location.Local(folders.workspace()), "anna", null, null),
                new UserSettings(folders.settings()));
        for (int i = 0; i < 3; i++) {
            Made.add(desk.workspace(), Made.recording("e" + i));
        }
        Notices notices = new Notices();
        session = new Session(
                new Shell(new Tasks(Runnable::run, Runnable::run, Runnable::run, notices), notices, null), desk);
    }

    @AfterEach
    void close() {
        desk.close();
    }

    private void draw() {
        while (!frames.isEmpty()) {
            frames.remove().run();
        }
    }

    private List<EpisodeSummary> stillOpen() throws UserException {
        return desk.workspace().worklist().query(WorklistFilter.TO_REVIEW).episodes();
    }

    @Test
    void theGallerySignsOnlyTickedCardsThatHaveBeenDrawn() throws Exception {
        FalseAlertsModel gallery = new FalseAlertsModel(session, card -> {});
        gallery.onceDrawn = frames::add;
        gallery.open(WorklistFilter.TO_REVIEW);
        gallery.finish();
        assertThat(stillOpen()).hasSize(3);
        draw();
        gallery.toggle(0);
        String unticked = gallery.cards.get().get(0).episode().summary().name();
        assertThat(gallery.finishTitle.get()).isEqualTo("Sign off 1 as false, next");
        gallery.finish();
        gallery.finish();
        assertThat(stillOpen()).hasSize(2);
        draw();
        gallery.finish();
        assertThat(stillOpen()).extracting(EpisodeSummary::name).containsExactly(unticked);
    }

    @Test
    void aLongRecordingsFindingsAreAcceptedOrRejectedAScreenAtATime() throws Exception {
        Recording recording = Made.recording("long", "p2", 1, 600);
        long id = desk.workspace()
                .episodes()
                .add(
                        recording,
                        Made.analysis(
                                recording,
                                Opinion.UNCERTAIN,
                                IntStream.range(0, 4)
                                        .mapToObj(i -> new RhythmEvent(
                                                RhythmEvent.Type.PAUSE, new Span(100 * i + 1, 100 * i + 4 + i), 0))
                                        .toList(),
                                Label.NORMAL))
                .id();
        ReviewModel review = new ReviewModel(session);
        review.open(id);
        Episode episode = review.episode().get().orElseThrow();
        FindingsModel pauses = new FindingsModel(session, review, card -> {});
        pauses.open(episode, ReviewedFinding.of(episode).get(0));
        assertThat(pauses.cards.get()).extracting(Card::title).containsExactly("Pause 6.0 s", "Pause 5.0 s");
        pauses.reject();
        pauses.toggle(1);
        pauses.finish();
        assertThat(pauses.cards.get()).isEmpty();
        assertThat(desk.workspace().episodes().load(id).timeline().spans())
                .filteredOn(ReviewedSpan::isNotable)
                .extracting(ReviewedSpan::status)
                .containsExactly(
                        ReviewedSpan.Status.SUGGESTED,
                        ReviewedSpan.Status.CONFIRMED,
                        ReviewedSpan.Status.REJECTED,
                        ReviewedSpan.Status.REJECTED);
    }

    @Test
    void aDayIsSignedOnlyOnceAllOfItHasBeenSeenAsItStands() throws Exception {
        PatientDayModel day = new PatientDayModel(session, new Turns(), card -> {}, signed -> {});
        day.open(stillOpen().get(0));
        assertThat(day.finishTitle.get()).isEqualTo("Next, 1 still to see");
        day.finish();
        day.setVerdict(Verdict.INDETERMINATE);
        assertThat(day.finishTitle.get()).isEqualTo("Sign off 3: 2 false, 1 indeterminate");
        desk.workspace().decisions().setFlag(day.cards.get().get(0).episode().summary(), true);
        session.poll();
        day.finish();
        assertThat(stillOpen()).hasSize(3);
        day.open(stillOpen().get(0));
        day.turnPage(-1);
        day.finish();
        assertThat(stillOpen()).isEmpty();
    }
}
