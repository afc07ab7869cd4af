package org.rhythmdesk.review.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.report.EpisodeReport;
import org.rhythmdesk.report.PaperSize;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/** A transmission's way through a workspace. */
class TransmissionTest {
    @TempDir
    Path folder;

    private static Importer importer(Workspace workspace) throws UserException {
        return new Importer(workspace, Analyzer.standard()::analyze);
    }

    private static Importer.Result importAll(Workspace workspace, Path file) throws UserException {
        return importer(workspace).importAll(List.of(file), ReadOptions.DEFAULT, outcome -> {}, Progress.NONE);
    }

    @Test
    void itsEpisodesKeepTheirDocumentArriveOnceAndCanBeSignedOffWithoutATrace() throws Exception {
        SimulatedTransmission.write(folder);
        Path file = folder.resolve(SimulatedTransmission.FILE_NAME);
        try (Workspace workspace = Workspace.open(folder.resolve("w"), "Ada")) {
            assertThat(importAll(workspace, file).added()).isEqualTo(2);
            assertThat(importAll(workspace, Files.copy(file, folder.resolve("again.hl7")))
                            .alreadyThere())
                    .isEqualTo(2);

            Episode traced = workspace.episodes().load("simulated-transmission-1");
            assertThat(traced.recording().provenance())
                    .usingRecursiveComparison()
                    .isEqualTo(Recordings.read(file).provenance());
            Episode bare = workspace.episodes().load("simulated-transmission-2");
            assertThat(bare.analysis().subEpisodes()).isEmpty();
            assertThat(bare.analysis().alert().opinion()).isEqualTo(Opinion.UNCERTAIN);
            workspace.decisions().signOff(List.of(new Decisions.Closing(bare.summary(), Map.of(), Verdict.TRUE)));
            EpisodeReport.write(
                    workspace.episodes().load(bare.id()), PaperSize.A4, folder.resolve("bare.pdf"), warning -> {});
            assertThat(workspace.episodes().load(bare.id()).summary().verdict()).isEqualTo(Verdict.TRUE);

            Path report = folder.resolve("own.pdf");
            EpisodeReport.write(traced, PaperSize.A4, report, warning -> {});
            Recording back = Recordings.read(report);
            assertThat(back.lead().millivolts())
                    .containsExactly(traced.recording().lead().millivolts(), within(0.005f));
            assertThat(back.facts().patientId()).isEqualTo("sim-31");

            workspace.erasing().deletePatient("sim-31", "Asked for");
            assertThat(new String(Files.readAllBytes(folder.resolve("w/workspace.db")), StandardCharsets.ISO_8859_1))
                    .doesNotContain("%PDF-");
        }
    }

    @Test
    void theWatchedInboxTakesEachOfItsEpisodes() throws Exception {
        Path watched = Files.createDirectory(folder.resolve("inbox"));
        SimulatedTransmission.write(watched);
        Instant[] now = {Instant.EPOCH};
        try (Workspace workspace = Workspace.open(folder.resolve("w"), "Ada")) {
            Inbox inbox = new Inbox(watched, workspace, importer(workspace), ReadOptions.DEFAULT, () -> now[0]);
            inbox.look();
            now[0] = now[0].plusSeconds(10);
            assertThat(inbox.look()).isTrue();
            List<Importer.Outcome> outcomes = new ArrayList<>();
            inbox.importArrivals(outcomes::add, Progress.NONE);
            assertThat(outcomes).filteredOn(Importer.Stored.class::isInstance).hasSize(2);
            assertThat(outcomes).filteredOn(Importer.Heard.class::isInstance).hasSize(6);
        }
    }

    @Test
    void aScaleThatAUserSetServesLikeDocuments() throws Exception {
        SimulatedTransmission.write(folder);
        Path file = folder.resolve(SimulatedTransmission.FILE_NAME);
        try (Workspace workspace = Workspace.open(folder.resolve("w"), "Ada")) {
            workspace
                    .episodes()
                    .paperLayouts()
                    .remember(Recordings.read(file).provenance().layout(), new PaperSettings(50.0, null, 0, 1, false));
            importAll(workspace, file);
            Recording stored =
                    workspace.episodes().load("simulated-transmission-1").recording();
            assertThat(stored.lead().durationSeconds()).isCloseTo(17.5, within(0.02));
            assertThat(stored.warnings()).contains("A user set the speed to 50 mm/s");
        }
    }
}
