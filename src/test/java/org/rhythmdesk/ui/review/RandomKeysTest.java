package org.rhythmdesk.ui.review;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Notices;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;

/** Plays random keys, searches and arrivals while the disk, the background work and the screen each lag at random. */
class RandomKeysTest {
    private static final int STEPS = 400;

    @TempDir
    Path home;

    private final Deque<Runnable> disk = new ArrayDeque<>();
    private final Deque<Runnable> background = new ArrayDeque<>();
    private final Deque<Runnable> results = new ArrayDeque<>();
    private final Deque<Runnable> frames = new ArrayDeque<>();
    private final List<Deque<Runnable>> queues = List.of(disk, background, results, frames);
    private EpisodeSummary drawn;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void aKeyDecidesOnlyAboutTheEpisodeThatIsBothSelectedAndDrawn(long seed) throws Exception {
        Random random = new Random(seed);
        AppFolders folders = new AppFolders(home);
        try (Workspace colleague = Workspace.open(folders.workspace(), "ben");
                Desk desk = Desk.open(
                        new Desk.Request(folders, new Location.Local(folders.workspace()), "anna", null, null),
                        new UserSettings(folders.settings()))) {
            int episodes = 0;
            while (episodes < 24) {
                Made.add(colleague, Made.recording("e" + episodes, "p" + episodes++ % 4, episodes, 20));
            }
            Notices notices = new Notices();
            Session session = new Session(
                    new Shell(new Tasks(disk::add, background::add, results::add, notices), notices, null), desk);
            ReviewModel model = new ReviewModel(session);
            model.setOnceDrawn(step -> frames.add(() -> {
                drawn = model.episode().get().map(Episode::summary).orElse(null);
                step.run();
            }));
            Deciding deciding = new Deciding(model, session);
            Set<String> meant = new HashSet<>();
            for (int step = 0; step < STEPS; step++) {
                int move = random.nextInt(40);
                if (move < 6) {
                    String search = model.worklist().search.get();
                    if (drawn != null
                            && drawn.patientId().contains(search)
                            && model.episode()
                                    .get()
                                    .filter(open -> open.id() == drawn.id())
                                    .isPresent()) {
                        meant.add(drawn.name() + (move < 3 ? " status" : " flag"));
                    }
                    (move < 3 ? (Runnable) deciding::finish : (Runnable) deciding::toggleFlag).run();
                } else if (move < 8) {
                    model.worklist().search.set(random.nextInt(4) == 0 ? "" : "p" + random.nextInt(4));
                } else if (move == 8) {
                    model.step(random.nextBoolean() ? 1 : -1);
                } else if (move == 9) {
                    Made.addAlert(
                            colleague,
                            "e" + episodes++,
                            "p" + random.nextInt(4),
                            Trigger.PAUSE,
                            LocalDateTime.of(2026, 3, 1, 2, 0));
                    session.poll();
                } else {
                    for (int turn = random.nextInt(8); turn > 0; turn--) {
                        Optional.ofNullable(queues.get(random.nextInt(queues.size()))
                                        .poll())
                                .ifPresent(Runnable::run);
                    }
                }
            }
            while (queues.stream().anyMatch(queue -> !queue.isEmpty())) {
                queues.forEach(queue -> Optional.ofNullable(queue.poll()).ifPresent(Runnable::run));
            }
            assertThat(colleague.audit().latest(9999))
                    .filteredOn(entry -> List.of("status", "flag").contains(entry.subject()))
                    .extracting(entry -> entry.episode() + " " + entry.subject())
                    .isNotEmpty()
                    .isSubsetOf(meant);
            model.episode()
                    .get()
                    .ifPresent(open -> assertThat(open.summary().patientId())
                            .contains(model.worklist().search.get()));
        }
    }
}
