package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.Standing;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.database.LoginException;
import org.rhythmdesk.review.store.database.Role;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.upkeep.Erasing;
import org.rhythmdesk.task.Progress;

class PostgresStoreTest extends TransmissionContract {
    private static final int DECISIONS_EACH = 60;

    private TestServer server;

    @Override
    Location locationFor(String reviewer) throws Exception {
        server = server == null ? new TestServer().withRoles() : server;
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
        byte[] document = new byte[300_000];
        new Random(1).nextBytes(document);
        try (Workspace source = Workspace.open(local, "erik")) {
            source.decisions()
                    .label(Map.of(
                            new SubEpisodeKey(Made.add(source, printed(Made.recording("moved"), document)), 2),
                            Label.PAUSE));
        }
        assertThat(Run.of("move", server.url("anna"), "--workspace", local))
                .satisfies(run -> assertThat(run.err()).contains("already holds episodes"))
                .extracting(Run::status)
                .isEqualTo(1);
        TestServer empty = new TestServer().withRoles();
        assertThat(Run.of("move", empty.url("dmitri"), "--workspace", local).err())
                .contains("needs the administrator role");
        assertThat(Run.of("move", empty.url("anna"), "--workspace", local).status())
                .isZero();
        try (Workspace shared = Workspace.open(Location.parse(empty.url("ben")), "", folder)) {
            assertThat(shared.episodes().load("moved").standing(2).orElseThrow())
                    .extracting(Standing::label, Standing::reviewer)
                    .containsExactly(Label.PAUSE, "erik");
            assertThat(documentOf(shared.episodes().load("moved"))).isEqualTo(document);
            Made.add(shared, printed(Made.recording("next"), new byte[] {'%', 'P'}));
            assertThat(documentOf(shared.episodes().load("next"))).containsExactly('%', 'P');
            assertThat(shared.audit().latest(4))
                    .extracting(AuditTrail.Entry::action)
                    .containsExactly("Import", "Move", "Label", "Import");
        }
    }

    @Test
    void theServerItselfHoldsAReviewerToTheRole() throws Exception {
        anna.decisions().label(Map.of(first, Label.AF));
        for (String sql : List.of(
                "UPDATE audit SET reviewer = 'ben'",
                "DELETE FROM audit",
                "TRUNCATE audit",
                "DROP TABLE audit",
                "ALTER TABLE audit DISABLE TRIGGER USER",
                "SET rhythmdesk.administering = 'on'; INSERT INTO audit VALUES (9999, 0, 'anna', 'Label', NULL, NULL, 'label', NULL, NULL, NULL)",
                "INSERT INTO decision VALUES (" + id + ", 1, 'anna', 'individual', 'af', 0, 0, 0)",
                "DELETE FROM episode",
                "DELETE FROM erasure",
                "UPDATE sample_block SET samples = ''",
                "UPDATE workspace SET format_version = 9",
                "CREATE TABLE extra (x INTEGER)")) {
            for (String user : List.of("carla", "dmitri")) {
                assertThatThrownBy(() -> server.execute(user, sql), sql)
                        .isInstanceOfSatisfying(
                                SQLException.class,
                                refusal -> assertThat(refusal.getSQLState())
                                        .as(sql)
                                        .isEqualTo("42501"));
            }
        }
        assertThatThrownBy(() -> server.execute("anna", "UPDATE audit SET reviewer = 'ben'"))
                .hasMessageContaining("can only be added");
    }

    @Test
    void aReviewersOwnSqlChangesNothingWithoutItsAuditRow() throws Exception {
        setUpTheClinic(true);
        long signed = countersigned();
        Made.add(
                anna,
                Made.recording("named").withFacts(new EpisodeFacts("p7", "Zoë Adams", null, null, null, null, null)));
        String now = "CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)";
        BiFunction<Long, String, String> audit = (episode, rest) -> "INSERT INTO audit VALUES (99999, " + now
                + ", 'dmitri', 'By hand', " + episode + ", NULL, " + rest + ", NULL); ";
        for (String sql : List.of(
                "UPDATE episode SET verdict = 'false' WHERE id = " + signed,
                audit.apply(signed, "'verdict', 'true', 'false'") + "UPDATE episode SET verdict = 'false' WHERE id = "
                        + signed,
                "UPDATE episode SET verdict = 'false' WHERE id = " + id,
                audit.apply(id, "'verdict', NULL, 'true'") + "UPDATE episode SET verdict = 'false' WHERE id = " + id,
                audit.apply(id, "'status', NULL, 'signed off by carla'")
                        + "UPDATE episode SET signed_by = 'carla', signed_at = 1 WHERE id = " + id,
                audit.apply(id, "'status', NULL, NULL") + "INSERT INTO signature VALUES (" + id
                        + ", 'reviewer', 'carla', " + now + ", 1, '', '', 0)",
                audit.apply(id, "'status', NULL, NULL") + "INSERT INTO signature VALUES (" + id
                        + ", 'physician', 'dmitri', " + now + ", 1, '', '', 0)",
                audit.apply(signed, "'patient', 'p2', 'p1'") + "UPDATE episode SET patient_id = 'p1' WHERE id = "
                        + signed,
                "UPDATE signature SET content_hash = ''",
                "DELETE FROM countersignature",
                "UPDATE episode SET stage = 'final' WHERE id = " + id,
                "UPDATE episode SET flagged = 1",
                "UPDATE episode SET finding = 'likely-false', urgency = 0",
                audit.apply(id, "'episode', NULL, NULL") + "UPDATE episode SET finding = 'arriving' WHERE id = " + id,
                "UPDATE sub_episode SET label = 'af', origin = 'individual', reviewer = 'carla', decided_at = 1 WHERE episode_id = "
                        + id,
                "UPDATE sub_episode SET label = NULL, origin = NULL, reviewer = NULL, decided_at = NULL",
                "INSERT INTO decision VALUES (" + id + ", 1, 'dmitri', 'individual', 'af', 0, " + now + ", 0)",
                audit.apply(id, "'episode', NULL, NULL")
                        + "UPDATE episode_detail SET header = replace(header, '128.0', '256.0') WHERE episode_id = "
                        + id,
                "UPDATE episode_detail SET note = 'unaudited' WHERE episode_id = " + id,
                "INSERT INTO sample_block VALUES (" + id + ", 0, 1, '')",
                audit.apply(id, "'patient', NULL, NULL")
                        + "UPDATE patient SET full_name = 'Someone Else' WHERE id = 'p7'",
                "UPDATE patient SET full_name = 'Someone' WHERE id = 'p1'",
                "INSERT INTO patient_alias VALUES ('p1', 'p8', NULL, NULL)",
                "INSERT INTO audit VALUES (99999, 1000, 'dmitri', 'Label', NULL, NULL, 'label', NULL, NULL, NULL)",
                audit.apply(null, "'outbox.folder', NULL, '/elsewhere'")
                        + "UPDATE setting SET content = '/elsewhere' WHERE name = 'outbox.folder'",
                "UPDATE setting SET content = 'off' WHERE name = 'countersigning'",
                "INSERT INTO setting VALUES ('limits.pause', '9')",
                "UPDATE final_result SET delivery = 'sent'",
                "UPDATE workspace SET revision = 0",
                "CREATE TEMP TABLE audit AS SELECT * FROM public.audit; " + audit.apply(id, "'verdict', NULL, 'false'")
                        + "UPDATE episode SET verdict = 'false' WHERE id = " + id)) {
            assertThatThrownBy(() -> server.execute("dmitri", sql), sql)
                    .isInstanceOfSatisfying(
                            SQLException.class,
                            refusal -> assertThat(refusal.getSQLState())
                                    .as(sql + ": " + refusal)
                                    .isEqualTo("42501"));
        }
        assertThat(deliver().sent()).isEqualTo(1);
        server.execute(
                "dmitri",
                audit.apply(id, "'verdict', NULL, 'false'") + "UPDATE episode SET verdict = 'false' WHERE id = " + id);
        assertThat(summary().verdict()).isEqualTo(Verdict.FALSE);
    }

    @Test
    void removingAUserEndsEveryGrantOrSaysWhatKeepsThemIn() throws Exception {
        String reviewer = server.name() + "_reviewer";
        server.execute("admin", "GRANT " + reviewer + " TO anna WITH ADMIN OPTION");
        server.execute("anna", "GRANT " + reviewer + " TO dmitri");
        assertThat(Run.of("set-up-team", server.url("admin"), "--remove", "dmitri")
                        .status())
                .isZero();
        assertThatThrownBy(() -> open("dmitri")).hasMessageContaining("not allowed");

        server.execute("admin", "CREATE ROLE " + server.name() + "_ward IN ROLE " + reviewer + " ROLE dmitri");
        Run refused = Run.of("set-up-team", server.url("admin"), "--remove", "dmitri");
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("dmitri would keep the reviewer role", "_ward");
    }

    @Test
    void aReviewerDoesAllButRestoreAndErase() throws Exception {
        try (Workspace dmitri = open("dmitri");
                Workspace carla = open("carla")) {
            assertThat(dmitri.team().ownRoles()).containsExactly(Role.REVIEWER);
            assertThat(carla.team().ownRoles()).containsExactly(Role.REVIEWER, Role.PHYSICIAN);
            assertThat(dmitri.warnings()).isEmpty();
            long own = Made.add(dmitri, Made.recording("long", "p2", 1, 9000));
            dmitri.decisions().undo(dmitri.decisions().label(Map.of(first, Label.AF)));
            dmitri.decisions().setNote(id, "", "seen");
            dmitri.decisions().signOff(List.of(new Decisions.Closing(summary(), Map.of(0, Label.AF), Verdict.TRUE)));
            dmitri.patients().moveEpisode(own, "p3", "misfiled");
            dmitri.patients().merge("p3", "p1", "one person");
            dmitri.settings().put(Map.of("a", "b"), Map.of());
            dmitri.mapPlaces().replace("atlas", "v1", Map.of(id, new float[] {1, 2}));
            dmitri.atlases().add("Version 1", "", new byte[1]);
            dmitri.inboxLedger().add("signature");
            dmitri.presence().announce("window", id);
            dmitri.presence().announce("window", null);
            Path backup = folder.resolve("backup.db");
            dmitri.backups().backUp(backup, Progress.NONE);
            assertThatThrownBy(() -> dmitri.backups().restore(backup, Progress.NONE))
                    .hasMessageContaining("needs the administrator role");
            assertThatThrownBy(() -> carla.erasing().deletePatient("p1", ""))
                    .hasMessageContaining("needs the administrator role");
            assertThat(Run.of("restore", backup, "--workspace", server.url("anna")))
                    .satisfies(run -> assertThat(run.err()).contains("No episode would go"))
                    .extracting(Run::status)
                    .isEqualTo(0);
            assertThat(dmitri.patients().find("p1").orElseThrow().episodes()).isEqualTo(2);
        }
        assertThat(Run.of("set-up-team", server.url("anna")).err()).contains("may not create roles");
        assertThat(Run.of("set-up-team", server.url("admin"), "--remove", "dmitri")
                        .out())
                .contains("carla: reviewer, physician")
                .doesNotContain("dmitri");
        assertThatThrownBy(() -> open("dmitri")).hasMessageContaining("not allowed");
    }

    @Test
    void aDeletedNameLeavesTheTableFilesOrTheMessageSaysWhyNot() throws Exception {
        long added = Made.add(
                anna,
                Made.recording("Findable-file")
                        .withFacts(new EpisodeFacts("Findable-id", "Findable Name", null, null, null, null, null)));
        anna.decisions().setNote(added, "", "Findable note");
        server.execute("admin", "ANALYZE patient, episode, episode_detail, audit");
        assertThat(filesHolding("Findable")).isPositive();
        try (Connection reader = server.connect("dmitri")) {
            reader.setAutoCommit(false);
            reader.createStatement()
                    .execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT * FROM workspace");
            Erasing.Erased erased = anna.erasing().deletePatient("Findable-id", "");
            assertThat(erased.finished()).isFalse();
            assertThat(erased.remains().get(0)).contains("older transaction", "finish-erasing");
        }
        assertThat(anna.erasing().finish(announcement -> {}).remains())
                .singleElement()
                .asString()
                .contains("write-ahead log");
        assertThat(filesHolding("Findable")).isZero();
    }

    private int filesHolding(String text) throws SQLException {
        server.execute("admin", "CHECKPOINT");
        try (Connection connection = server.connect("admin");
                ResultSet count = connection
                        .createStatement()
                        .executeQuery(
                                "SELECT count(*) FROM (SELECT 'base/' || oid AS dir FROM pg_database WHERE datname = current_database()) d, pg_ls_dir(dir) file "
                                        + "WHERE position('" + text
                                        + "'::bytea IN pg_read_binary_file(dir || '/' || file, 0, 99999999, true)) > 0")) {
            count.next();
            return count.getInt(1);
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
