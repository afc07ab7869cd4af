package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.UserException;

class KillTest {
    /** The long mode is {@code mvn test -Dtest=KillTest -Drhythmdesk.kills=1000}. */
    private static final int KILLS = Integer.getInteger("rhythmdesk.kills", 20);

    /** Each check reads the whole workspace, so a long run starts a new one now and then. */
    private static final int KILLS_PER_WORKSPACE = 50;

    @Test
    void killedOutrightItKeepsEveryAcknowledgedDecisionAndNoHalfEpisode(@TempDir Path scratch) throws Exception {
        Random random = new Random(9);
        int decisions = 0;
        for (int done = 0; done < KILLS; done += KILLS_PER_WORKSPACE) {
            decisions += kill(
                    Math.min(KILLS_PER_WORKSPACE, KILLS - done),
                    Files.createDirectory(scratch.resolve("from-" + done)),
                    random);
        }
        assertThat(decisions).isGreaterThan(KILLS);
        System.out.println(KILLS + " kills lost none of " + decisions + " acknowledged decisions");
    }

    /** Returns the number of acknowledged decisions. */
    private static int kill(int kills, Path scratch, Random random) throws Exception {
        Path folder = scratch.resolve("workspace");
        Map<String, Label> acknowledged = new HashMap<>();
        // The next victim starts its JVM while this one works, but leaves the workspace alone until told.
        Deque<Process> victims = new ArrayDeque<>(List.of(Made.process(Victim.class, scratch, folder, 0)));
        try {
            for (int round = 0; round < kills; round++) {
                if (round + 1 < kills) {
                    victims.add(Made.process(Victim.class, scratch, folder, round + 1));
                }
                Process victim = victims.element();
                BufferedReader said = victim.inputReader();
                victim.getOutputStream().close();
                assertThat(said.readLine()).isEqualTo("working");
                List<String> lines = new ArrayList<>();
                // Counting acknowledgements first keeps the kills spread over the work on a slow machine too.
                for (int wanted = random.nextInt(8); lines.size() < wanted; ) {
                    lines.add(said.readLine());
                }
                Thread.sleep(random.nextInt(30), random.nextInt(1_000_000));
                // The handle's kill, unlike the process's, leaves what the victim has said to be read.
                victim.toHandle().destroyForcibly();
                assertThat(victims.remove().waitFor()).as("killed, not ended").isNotIn(0, 1);
                Stream.concat(lines.stream(), said.lines())
                        .map(line -> line.split(" "))
                        .filter(words -> words.length == 4)
                        .forEach(words -> acknowledged.put(words[0] + " " + words[1], Label.valueOf(words[2])));
                check(folder, acknowledged, "r" + round + "-");
            }
        } finally {
            victims.forEach(Process::destroyForcibly);
        }
        check(folder, acknowledged, "r");
        return acknowledged.size();
    }

    private static void check(Path folder, Map<String, Label> acknowledged, String prefix) throws UserException {
        try (Workspace workspace = Workspace.open(folder, "checker")) {
            assertThat(workspace
                            .database()
                            .<String>read(handle -> handle.select("PRAGMA integrity_check")
                                    .mapTo(String.class)
                                    .first()))
                    .isEqualTo("ok");
            Map<String, Label> stored = new HashMap<>();
            int rows = workspace
                    .subEpisodes()
                    .forEach(row -> stored.put(row.episode() + " " + row.key().ordinal(), row.label()));
            assertThat(stored.entrySet().containsAll(acknowledged.entrySet()))
                    .as("every acknowledged decision is there")
                    .isTrue();
            Worklist.Page page = workspace
                    .worklist()
                    .query(new WorklistFilter(
                            WorklistFilter.Status.ALL, null, prefix, WorklistFilter.Order.ARRIVAL, 100_000));
            assertThat(rows).isEqualTo(6 * page.total());
            for (EpisodeSummary summary : page.episodes()) {
                Episode episode = workspace.episodes().load(summary.id());
                assertThat(Arrays.equals(
                                episode.recording().lead().millivolts(),
                                Made.recording(summary.name()).lead().millivolts()))
                        .isTrue();
                assertThat(episode.analysis().subEpisodes()).hasSize(6);
                assertThat(summary.labelled()).isEqualTo(episode.decisions().size());
                assertThat(workspace.audit().of(summary.id())).hasSize(1 + summary.labelled());
            }
        }
    }

    /** Imports and decides without end, and says each decision once the workspace has acknowledged it. */
    static final class Victim {
        public static void main(String[] arguments) throws Exception {
            Path folder = Path.of(arguments[0]);
            System.in.readAllBytes();
            Workspace workspace = Workspace.open(folder, "victim");
            System.out.println("working");
            for (int i = 0; i < 100_000; i++) {
                String name = "r" + arguments[1] + "-" + i;
                long id = Made.add(workspace, Made.recording(name));
                for (int ordinal = 0; ordinal < 3; ordinal++) {
                    Label label = Label.values()[(i + ordinal) % 5];
                    workspace.decisions().label(Map.of(new SubEpisodeKey(id, ordinal), label));
                    System.out.println(name + " " + ordinal + " " + label + " saved");
                }
            }
        }
    }
}
