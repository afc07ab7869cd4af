package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;

class PostgresStoreTest extends StoreContract {
    private static final int DECISIONS_EACH = 60;

    private TestServer server;

    @Override
    Location locationFor(String reviewer) throws Exception {
        server = server == null ? new TestServer() : server;
        return Location.parse(server.url(reviewer));
    }

    @Test
    void theReviewerIsTheDatabasesUser() throws Exception {
        try (Workspace carla = Workspace.open(locationFor("carla"), "someone else", folder)) {
            assertThat(carla.reviewer()).isEqualTo("carla");
            assertThatThrownBy(() -> carla.switchReviewer("anna")).hasMessageContaining("database's user");
        }
    }

    @Test
    void aWrongPasswordIsAskedForAgainAndNeverShown() throws Exception {
        Location wrong = ((Location.Server) locationFor("anna")).withPassword("hunter2");
        assertThatThrownBy(() -> Workspace.open(wrong, "", folder))
                .isInstanceOf(LoginException.class)
                .hasMessageNotContaining("hunter2");
        assertThat(wrong.toString()).doesNotContain("hunter2");
    }

    @Test
    void aLostConnectionIsSaidAndThenMended() throws Exception {
        server.dropConnections();
        assertThatThrownBy(() -> anna.decisions().label(Map.of(first, Label.AF)))
                .hasMessageContaining("no connection");
        assertThat(anna.episodes().load(id).standing(0)).isEmpty();
        anna.decisions().label(Map.of(first, Label.AF));
        assertThat(standing().label()).isEqualTo(Label.AF);
    }

    @Test
    void oneCommandMovesALocalWorkspaceToAnEmptyDatabase() throws Exception {
        Path local = folder.resolve("local");
        try (Workspace source = Workspace.open(local, "erik")) {
            source.decisions()
                    .label(Map.of(new SubEpisodeKey(Made.add(source, Made.recording("moved")), 2), Label.PAUSE));
        }
        assertThat(Run.of("move", server.url("anna"), "--workspace", local))
                .satisfies(run -> assertThat(run.err()).contains("already holds episodes"))
                .extracting(Run::status)
                .isEqualTo(1);
        TestServer empty = new TestServer();
        assertThat(Run.of("move", empty.url("anna"), "--workspace", local).status())
                .isZero();
        try (Workspace shared = Workspace.open(Location.parse(empty.url("ben")), "", folder)) {
            assertThat(shared.episodes().load("moved").standing(2).orElseThrow())
                    .extracting(Standing::label, Standing::reviewer)
                    .containsExactly(Label.PAUSE, "erik");
            Made.add(shared, Made.recording("next"));
            assertThat(shared.audit().latest(9))
                    .extracting(AuditTrail.Entry::action)
                    .containsExactly("Import", "Move", "Label", "Import");
        }
    }

    @Test
    void fourProcessesDecidingAtOnceLoseNothing() throws Exception {
        long shared = Made.add(anna, Made.recording("shared", "p2", 1, 10 * DECISIONS_EACH));
        List<Process> processes = new ArrayList<>();
        try {
            for (String reviewer : TestServer.REVIEWERS) {
                processes.add(Made.process(Decider.class, folder, server.url(reviewer), shared));
            }
            for (Process process : processes) {
                assertThat(process.inputReader().readLine()).isEqualTo("ready");
            }
            for (Process process : processes) {
                process.getOutputStream().close();
            }
            for (Process process : processes) {
                assertThat(process.waitFor()).isZero();
            }
        } finally {
            processes.forEach(Process::destroyForcibly);
        }
        Episode episode = anna.episodes().load(shared);
        for (int ordinal = 0; ordinal < DECISIONS_EACH; ordinal++) {
            int place = ordinal;
            assertThat(episode.decisionsOn(ordinal))
                    .hasSize(4)
                    .allMatch(decision -> decision.label() == Decider.label(decision.reviewer(), place));
        }
        assertThat(episode.summary())
                .extracting(EpisodeSummary::labelled, EpisodeSummary::conflicts)
                .containsExactly(DECISIONS_EACH / 2, DECISIONS_EACH / 2);
        assertThat(anna.audit().of(shared)).hasSize(1 + 4 * DECISIONS_EACH);
    }

    /** Agrees with the others on the even strips, and differs on the odd. */
    static final class Decider {
        static Label label(String reviewer, int ordinal) {
            return ordinal % 2 == 0 ? Label.NORMAL : Label.values()[TestServer.REVIEWERS.indexOf(reviewer)];
        }

        public static void main(String[] arguments) throws Exception {
            try (Workspace workspace = Workspace.open(Location.parse(arguments[0]), "", Path.of("unused"))) {
                System.out.println("ready");
                System.in.readAllBytes();
                for (int ordinal = 0; ordinal < DECISIONS_EACH; ordinal++) {
                    workspace
                            .decisions()
                            .label(Map.of(
                                    new SubEpisodeKey(Long.parseLong(arguments[1]), ordinal),
                                    label(workspace.reviewer(), ordinal)));
                }
            }
        }
    }
}
