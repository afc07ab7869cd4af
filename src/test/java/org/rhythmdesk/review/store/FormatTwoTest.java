package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.Signing;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.plans.Indication;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.Progress;

/**
 * {@code format-2.db} is a workspace as the second release wrote it, {@code format-2-team.sql} a dump of it on a team's
 * server, and {@code format-2-backup.db} that release's backup of that. Never remake them.
 */
class FormatTwoTest {
    @TempDir
    Path home;

    @Test
    void aWorkspaceOpensWhole() throws Exception {
        Path folder = Files.createDirectories(home.resolve("workspace"));
        Files.move(fixture("format-2.db"), folder.resolve("workspace.db"));
        isWhole(new Location.Local(folder));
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
    void aTeamsAdministratorUpgradesItAndTheServerThenGuardsIt() throws Exception {
        TestServer server = new TestServer();
        server.execute(
                "admin", ("""
                CREATE ROLE format2_reviewer ROLE dmitri; CREATE ROLE format2_physician IN ROLE format2_reviewer ROLE carla;
                CREATE ROLE format2_administrator IN ROLE format2_reviewer ROLE anna; ALTER DATABASE format2 OWNER TO format2_administrator;
                """ + Files.readString(fixture("format-2-team.sql"))).replace("format2", server.name()));
        assertThatThrownBy(() -> Workspace.open(Location.parse(server.url("dmitri")), "", home))
                .hasMessageContaining("only an administrator");
        isWhole(Location.parse(server.url("anna")));
        assertThatThrownBy(() ->
                        server.execute("dmitri", "UPDATE episode SET verdict = 'false' WHERE name = 'countersigned'"))
                .hasMessageContaining("only while the episode is open");
    }

    private void restoresWhole(Location location) throws Exception {
        try (Workspace workspace = Workspace.open(location, "anna", home)) {
            workspace.backups().restore(fixture("format-2-backup.db"), Progress.NONE);
        }
        isWhole(location);
    }

    private Path fixture(String name) throws IOException {
        try (InputStream fixture = getClass().getResourceAsStream(name)) {
            Files.copy(fixture, home.resolve(name));
        }
        return home.resolve(name);
    }

    private void isWhole(Location location) throws Exception {
        try (Workspace workspace = Workspace.open(location, "anna", home)) {
            Map<String, Episode> all = new HashMap<>();
            for (EpisodeSummary listed : workspace
                    .worklist()
                    .query(WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.ALL))
                    .episodes()) {
                // This checks every signature against its hash, after every migration since.
                all.put(listed.name(), workspace.results().load(listed.id()));
            }
            assertThat(all.values().stream().map(Episode::summary))
                    .extracting(
                            EpisodeSummary::name,
                            EpisodeSummary::patientId,
                            EpisodeSummary::verdict,
                            episode -> episode.signing().stage(),
                            EpisodeSummary::simulated)
                    .containsExactlyInAnyOrder(
                            tuple("countersigned", "p1", Verdict.TRUE, Signing.Stage.FINAL, false),
                            tuple("waiting", "p2", Verdict.TRUE, Signing.Stage.AWAITING_PHYSICIAN, false),
                            tuple("sent-back", "p2", Verdict.TRUE, Signing.Stage.OPEN, false),
                            tuple("moved", "p2", Verdict.FALSE, Signing.Stage.FINAL, false),
                            tuple("sample", "sim-p01", Verdict.FALSE, Signing.Stage.FINAL, true),
                            tuple("conflict", "p1~2", null, Signing.Stage.OPEN, false),
                            tuple("two-1", "4711", null, Signing.Stage.OPEN, false),
                            tuple("two-2", "8822", null, Signing.Stage.OPEN, false));
            Episode arrest = all.get("countersigned");
            assertThat(arrest.summary().signing().countersignature().reviewer()).isEqualTo("carla");
            assertThat(arrest.summary().indication()).isEqualTo(Indication.SYNCOPE);
            assertThat(arrest.note()).isEqualTo("Fainted at home");
            assertThat(arrest.recording().facts().birthDate()).isEqualTo(LocalDate.of(1948, 5, 6));
            assertThat(arrest.recording().lead().millivolts()).hasSize(3840);
            assertThat(arrest.standing(1).orElseThrow().label()).isEqualTo(Label.PAUSE);
            assertThat(ReviewedFinding.of(arrest))
                    .extracting(ReviewedFinding::describe)
                    .containsExactly("Sinus arrest 5.0 s");
            assertThat(all.get("sent-back").summary().signing().sentBack()).isEqualTo("carla: Small beats in the gap?");
            assertThat(all.get("moved").summary())
                    .extracting(
                            EpisodeSummary::cause, episode -> episode.signing().version())
                    .containsExactly(Cause.ATRIAL_ECTOPY, 2);
            assertThat(all.get("conflict").summary().disputedId()).isEqualTo("p1");
            assertThat(workspace.audit().latest(99))
                    .filteredOn(entry -> List.of("dmitri", "carla").contains(entry.reviewer()))
                    .hasSize(46);
            assertThat(workspace.countersigning().isRequired()).isTrue();

            assertThat(documentText(workspace)).contains("4711", "8822");
            workspace.erasing().deletePatient("8822", "asked");
            assertThat(documentText(workspace)).contains("4711").doesNotContain("8822");
        }
    }

    private static String documentText(Workspace workspace) throws Exception {
        try (PDDocument document = Loader.loadPDF(workspace
                .episodes()
                .load("two-1")
                .recording()
                .provenance()
                .documents()
                .get(0)
                .content())) {
            return new PDFTextStripper().getText(document);
        }
    }
}
