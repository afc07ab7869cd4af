package org.rhythmdesk.ui.atlas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.annotation.Basis;
import org.rhythmdesk.annotation.LabelQueues;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;

/** The Atlas view's models without a window, on features that tell two made-up rhythms apart. */
class AtlasModelTest {
    private static final int EPISODES = 20;

    @TempDir
    Path home;

    private final Notices notices = new Notices();
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private Executor disk = Runnable::run;
    private Desk desk;
    private Workspace colleague;
    private Session session;
    private AtlasModel atlas;
    private GalleryModel gallery;

    @BeforeEach
    void build() throws UserException {
        AppFolders folders = new AppFolders(home);
        colleague = Workspace.open(folders.workspace(), "ben");
        Random random = new Random(1);
        int length = FeatureSet.RHYTHM.names().size();
        for (int i = 0; i < EPISODES; i++) {
            Recording recording = Made.recording("e" + i, "p" + i, i, 60);
            Analysis plain = Made.analysis(recording);
            List<SubEpisode> subEpisodes = new ArrayList<>();
            for (SubEpisode subEpisode : plain.subEpisodes()) {
                float[] features = new float[length];
                for (int f = 0; f < length; f++) {
                    features[f] = (float) random.nextGaussian() + (f % 2 == i % 2 ? 3 : 0);
                }
                subEpisodes.add(new SubEpisode(subEpisode.span(), features, subEpisode.suggestion()));
            }
            colleague
                    .episodes()
                    .add(
                            recording,
                            new Analysis(
                                    "made",
                                    plain.beats(),
                                    List.of(),
                                    subEpisodes,
                                    List.of(),
                                    plain.alert(),
                                    List.of()));
        }
        desk = Desk.open(
                new Desk.Request(folders, new Location.Local(folders.workspace()), "anna", null, null),
                new UserSettings(folders.settings()));
        session = new Session(
                new Shell(new Tasks(task -> disk.execute(task), Runnable::run, Runnable::run, notices), notices, null),
                desk);
        atlas = new AtlasModel(session);
        gallery = new GalleryModel(atlas, session);
        atlas.setWatching(true);
        atlas.basis.set(Basis.FEATURES);
        atlas.build();
    }

    @AfterEach
    void close() {
        desk.close();
        colleague.close();
        assertThat(notices.problem().get()).isEmpty();
    }

    private AtlasModel.State state() {
        return atlas.state.get().orElseThrow();
    }

    private static Label truth(int index) {
        return index / 6 % 2 == 0 ? Label.AF : Label.NORMAL;
    }

    private SubEpisodeKey key(int index) {
        return state().map().rows().get(index).key();
    }

    @Test
    void withoutLabelsTheRhythmsFormClustersThatFollowEps() {
        assertThat(state().suggestion(0)).isNull();
        assertThat(state().members(state().clustering().clusterOf()[0]))
                .hasSizeGreaterThan(50)
                .satisfies(members -> assertThat(Arrays.stream(members).mapToObj(AtlasModelTest::truth))
                        .containsOnly(Label.AF));
        atlas.recluster(15, 1e-6);
        assertThat(state().clustering().outlierShare()).isEqualTo(1);
    }

    @Test
    void theTeachingQueueLearnsFromItsOwnAnswersAndAsksAgain() {
        atlas.openQueue(Queue.TEACHING);
        int[] first = atlas.selection.get().indices();
        for (int i = 0; i < first.length; i++) {
            gallery.labelFocused(truth(gallery.focusedCard().orElseThrow().index()));
        }
        assertThat(atlas.selection.get().indices())
                .hasSize(LabelQueues.TEACHING_BATCH)
                .doesNotContain(first);
        assertThat(IntStream.range(0, 6 * EPISODES)).allMatch(index -> state().suggestion(index) == truth(index));
    }

    @Test
    void whatIsUntickedWaitsForTheNextKeyAndThenThePageTurns() {
        atlas.select("Lasso", IntStream.range(0, 30).toArray());
        int odd = gallery.cards.get().get(2).index();
        gallery.toggle(odd);
        gallery.labelPage(Label.AF);
        assertThat(state().label(odd)).isNull();
        assertThat(gallery.start()).isZero();
        gallery.labelPage(Label.NOISE);
        assertThat(IntStream.range(0, 30).mapToObj(state()::label).filter(Objects::nonNull))
                .hasSize(8)
                .containsOnlyOnce(Label.NOISE);
        assertThat(state().label(odd)).isEqualTo(Label.NOISE);
        assertThat(gallery.start()).isEqualTo(8);
    }

    @Test
    void aWrongLabelHeadsTheDisagreementQueue() throws Exception {
        colleague
                .decisions()
                .labelMany(
                        IntStream.range(0, 6 * EPISODES)
                                .boxed()
                                .collect(Collectors.toMap(
                                        this::key, index -> index == 40 ? Label.NORMAL : truth(index))),
                        Origin.IMPORTED,
                        false);
        atlas.openQueue(Queue.DISAGREEING);
        assertThat(atlas.selection.get().indices()).containsExactly(40);
    }

    @Test
    void blindModeHidesAColleaguesLabelAndTheQueueSettlesTheConflict() throws Exception {
        colleague.decisions().label(Map.of(key(3), Label.PAUSE));
        session.blind().set(true);
        assertThat(state().label(3)).isNull();
        atlas.select("Lasso", new int[] {3});
        gallery.labelFocused(Label.AF);
        assertThat(state().label(3)).isEqualTo(Label.AF);

        session.blind().set(false);
        atlas.openQueue(Queue.CONFLICTS);
        assertThat(gallery.cards.get())
                .singleElement()
                .satisfies(card -> assertThat(card.decisions()).hasSize(2));
        gallery.labelFocused(Label.PAUSE);
        assertThat(state().label(3)).isEqualTo(Label.PAUSE);
    }

    @Test
    void aDeletedPatientLeavesTheMap() throws Exception {
        double[] place = state().map().places()[6];
        colleague.erasing().deletePatient("p0", "");
        session.poll();
        assertThat(state().map().rows())
                .hasSize(6 * EPISODES - 6)
                .noneMatch(row -> row.episode().equals("e0"));
        assertThat(state().map().places()[0]).containsExactly(place, within(1e-4));
    }

    @Test
    void theMapComesBackAtTheNextStartWithArrivalsBesideTheirLike() throws Exception {
        Episode twin = colleague.episodes().load("e4");
        colleague.episodes().add(Made.recording("arrival"), twin.analysis());
        AtlasModel later = new AtlasModel(session);
        later.restore();
        double[][] places = later.state.get().orElseThrow().map().places();
        for (int i = 0; i < 6 * EPISODES; i++) {
            assertThat(places[i]).containsExactly(state().map().places()[i], within(1e-4));
        }
        assertThat(places[6 * EPISODES]).containsExactly(places[6 * 4], within(0.6));
    }

    @Test
    void keysTypedAheadEachReachTheirOwnStrip() {
        atlas.select("Lasso", IntStream.range(0, 30).toArray());
        List<Integer> page =
                gallery.cards.get().stream().map(GalleryModel.Card::index).toList();
        disk = waiting::add;
        gallery.labelFocused(Label.PAUSE);
        gallery.labelFocused(Label.NOISE);
        session.undo(gallery.turns);
        gallery.labelFocused(Label.AF);
        gallery.moveFocus(1);
        gallery.labelFocused(Label.NORMAL);
        drain();
        assertThat(page.stream().limit(5).map(state()::label))
                .containsExactly(Label.PAUSE, Label.AF, null, Label.NORMAL, null);
    }

    @Test
    void aLabelStillBeingSavedTurnsNoPageOfTheNextSelection() {
        atlas.select("Lasso", IntStream.range(0, 30).toArray());
        disk = waiting::add;
        gallery.labelPage(Label.AF);
        gallery.labelPage(Label.NOISE);
        atlas.select("Lasso", IntStream.range(30, 60).toArray());
        drain();
        assertThat(gallery.start()).isZero();
        assertThat(IntStream.range(0, 60).mapToObj(state()::label).filter(Objects::nonNull))
                .hasSize(8)
                .containsOnly(Label.AF);
    }

    private void drain() {
        while (!waiting.isEmpty()) {
            waiting.remove().run();
        }
    }
}
