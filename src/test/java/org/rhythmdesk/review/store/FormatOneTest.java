package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.database.AuditTrail;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.task.Progress;

/**
 * {@code format-1.db} is a workspace as the first release wrote it, with every kind of record. Every later version must
 * open it and read all of this, so never remake it: a new format gets a fixture of its own. {@code format-1-team.sql}
 * is a dump of it after that release moved it to a server, and {@code format-1-backup.db} is that release's backup of that.
 */
class FormatOneTest {
    @TempDir
    Path home;

    @Test
    void aWorkspaceOpensWhole() throws Exception {
        Path folder = Files.createDirectories(home.resolve("workspace"));
        Files.move(fixture("format-1.db"), folder.resolve("workspace.db"));
        holdsEveryKindOfRecord(new Location.Local(folder));
    }

    @Test
    void aBackupRestoresWhole() throws Exception {
        restoresWhole(new Location.Local(home.resolve("restored")));
    }

    @Test
    void aBackupRestoresWholeOnAServer() throws Exception {
        restoresWhole(Location.parse(new TestServer().withRoles().url("anna")));
    }

    @Test
    void aTeamsDatabaseOpensWholeAndWarnsThatItHasNoRoles() throws Exception {
        Location location = Location.parse(teamOfFormatOne().url("dmitri"));
        holdsEveryKindOfRecord(location);
        try (Workspace workspace = Workspace.open(location, "", home)) {
            assertThat(workspace.warnings()).singleElement().asString().contains("set-up-team");
        }
    }

    @Test
    void oneCommandUpgradesATeamsDatabaseAndGivesItRoles() throws Exception {
        TestServer server = teamOfFormatOne();
        assertThat(Run.of("set-up-team", server.url("admin"), "--administrators", "anna", "--physicians", "carla")
                        .out())
                .contains("anna: reviewer, administrator", "carla: reviewer, physician", "dmitri: reviewer");
        holdsEveryKindOfRecord(Location.parse(server.url("dmitri")));
        assertThatThrownBy(() -> server.execute("dmitri", "DROP TABLE audit")).hasMessageContaining("must be owner");
    }

    @Test
    void aPatientDeletedInFormatOneStaysDeletedAfterARestore() throws Exception {
        Path folder = Files.createDirectories(home.resolve("workspace"));
        Files.move(fixture("format-1.db"), folder.resolve("workspace.db"));
        try (Database old = Database.sqlite(folder.resolve("workspace.db"))) {
            old.transaction(handle -> handle.createScript("""
                DELETE FROM episode WHERE patient_id = 'sim-1';
                DELETE FROM patient WHERE id = 'sim-1';
                INSERT INTO audit VALUES (71, 1798056250000, 'ben', 'Delete patient', NULL, NULL, 'patient', '1 episode', 'deleted', '');
                UPDATE workspace SET revision = 71""").execute());
        }
        try (Workspace workspace = Workspace.open(folder, "anna")) {
            workspace.backups().restore(fixture("format-1-backup.db"), Progress.NONE);
            assertThat(workspace.patients().find("sim-1")).isEmpty();
            assertThat(workspace.subEpisodes().all())
                    .extracting(SubEpisodeRow::episode)
                    .containsOnly("open");
        }
    }

    private void restoresWhole(Location location) throws Exception {
        try (Workspace workspace = Workspace.open(location, "anna", home)) {
            workspace.backups().restore(fixture("format-1-backup.db"), Progress.NONE);
        }
        holdsEveryKindOfRecord(location);
    }

    private TestServer teamOfFormatOne() throws Exception {
        TestServer server = new TestServer();
        server.execute("admin", Files.readString(fixture("format-1-team.sql")));
        return server;
    }

    private Path fixture(String name) throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream(name)) {
            Files.copy(fixture, home.resolve(name));
        }
        return home.resolve(name);
    }

    private void holdsEveryKindOfRecord(Location location) throws Exception {
        AppFolders folders = new AppFolders(home);
        try (Desk desk = Desk.open(Desk.Request.of(folders).at(location), new UserSettings(folders.settings()))) {
            Workspace workspace = desk.workspace();
            assertThat(workspace.audit().latest(99))
                    .filteredOn(entry -> !entry.episode().isEmpty())
                    .hasSize(21);
            Episode signed = workspace.episodes().load("signed");
            assertThat(signed.summary())
                    .extracting(
                            EpisodeSummary::patientName,
                            EpisodeSummary::trigger,
                            EpisodeSummary::verdict,
                            EpisodeSummary::flagged,
                            EpisodeSummary::priority)
                    .containsExactly("Simulated Ženya", Trigger.PAUSE, Verdict.TRUE, true, Priority.PAUSE);
            assertThat(signed.summary().signOff().reviewer()).isEqualTo("anna");
            assertThat(signed.note()).isEqualTo("Call the ward");
            assertThat(signed.recording().facts())
                    .isEqualTo(new EpisodeFacts(
                            "sim-1",
                            "Simulated Ženya",
                            LocalDate.of(1950, 2, 3),
                            LocalDateTime.of(2026, 12, 20, 3, 12),
                            Trigger.PAUSE,
                            14.0,
                            "Simulated monitor"));
            assertThat(signed.recording().lead().millivolts()).hasSize(3840).startsWith(Float.NaN, 0.25f);
            assertThat(signed.recording()).satisfies(recording -> {
                assertThat(recording.kind()).isEqualTo(Kind.EAR);
                assertThat(recording.reference().millivolts()).containsExactly(1, 2);
                assertThat(recording.referenceBeats().seconds()).containsExactly(1, 2);
            });
            assertThat(signed.corrections().beats().count()).isEqualTo(29);
            assertThat(signed.corrections().noise()).containsExactly(new Span(20, 22));
            isTheAnalysis(signed.analysis());

            assertThat(workspace.subEpisodes().all().stream()
                            .filter(row -> row.episode().equals("open"))
                            .map(row -> tuple(row.label(), row.origin())))
                    .containsExactly(
                            tuple(Label.AF, Origin.INDIVIDUAL),
                            tuple(Label.NOISE, Origin.BULK),
                            tuple(Label.TACHYCARDIA, Origin.IMPORTED),
                            tuple(Label.NORMAL, Origin.MODEL_LABELLED),
                            tuple(null, Origin.CONFLICT),
                            tuple(null, null));
            assertThat(workspace
                            .episodes()
                            .load("open")
                            .standing(0)
                            .orElseThrow()
                            .label())
                    .as("settled")
                    .isEqualTo(Label.AF);
            assertThat(workspace.audit().latest(99))
                    .extracting(AuditTrail.Entry::action)
                    .contains(
                            "Import",
                            "Label",
                            "Undo: Label",
                            "Reopen",
                            "Delete patient",
                            "Change settings",
                            "Train atlas");
            assertThat(workspace.settings().all()).containsEntry("label-name.vhf", "af");
            assertThat(desk.analysisSettings().limits().pauseSeconds()).isEqualTo(4);
            assertThat(desk.analysisSettings().sensitivity().of(Label.AF)).isEqualTo(2);
            assertThat(workspace.mapPlaces().read("features", "rhythm").values())
                    .singleElement()
                    .isEqualTo(new float[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11});
            assertThat(desk.atlas().points()).hasSize(40);

            assertThat(desk.reanalyze(Progress.NONE)).isEqualTo(1);
            workspace.decisions().reopen(signed.summary(), "still writable");
            assertThat(workspace.episodes().load("signed").summary().headline())
                    .isEqualTo(signed.summary().headline());
        }
    }

    private static void isTheAnalysis(Analysis analysis) {
        assertThat(analysis.alert()).isEqualTo(new Alert(Trigger.PAUSE, Opinion.LIKELY_TRUE, "a reason"));
        assertThat(analysis.events())
                .extracting(RhythmEvent::type)
                .containsExactly(
                        RhythmEvent.Type.PAUSE,
                        RhythmEvent.Type.TACHYCARDIA,
                        RhythmEvent.Type.AF,
                        RhythmEvent.Type.BRADYCARDIA,
                        RhythmEvent.Type.RATE_DROP);
        assertThat(analysis.events().get(1))
                .isEqualTo(new RhythmEvent(RhythmEvent.Type.TACHYCARDIA, new Span(10, 14), 60));
        assertThat(analysis.noise())
                .extracting(NoiseSpan::cause)
                .containsExactly(
                        NoiseSpan.Cause.HIGH_FREQUENCY,
                        NoiseSpan.Cause.CLIPPED,
                        NoiseSpan.Cause.FLAT,
                        NoiseSpan.Cause.MISSING);
        assertThat(analysis.subEpisodes().get(1))
                .usingRecursiveComparison()
                .isEqualTo(new SubEpisode(
                        new Span(10, 20),
                        new float[] {1, 1},
                        new Suggestion(
                                Label.PAUSE,
                                true,
                                new Cluster(3, 40, new int[] {30, 1, 2, 3, 4}, new double[] {-20, -1, -2, -3, -4}),
                                1,
                                2,
                                List.of(Reason.Kind.UNCLASSIFIED.of("made by hand")),
                                Suggestion.Decider.UNRECORDED,
                                List.of())));
        assertThat(analysis.hasBeatTypes()).isFalse();
        assertThat(analysis.findings()).isEmpty();
    }
}
