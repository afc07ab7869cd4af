package org.rhythmdesk.review.intake;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.wfdb.WfdbWriter;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

class InboxTest {
    @TempDir
    Path scratch;

    private final List<Importer.Outcome> outcomes = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private Path folder;
    private Workspace workspace;
    private Inbox inbox;
    private byte[] samples;

    @BeforeEach
    void open() throws Exception {
        folder = Files.createDirectory(scratch.resolve("inbox"));
        workspace = Workspace.open(scratch.resolve("workspace"), "anna");
        restart();
        Recording recording = Made.recording("night");
        WfdbWriter.write(folder.resolve("night.hea"), List.of(recording.lead()), recording.facts(), List.of());
        samples = Files.readAllBytes(folder.resolve("night.dat"));
    }

    @AfterEach
    void close() {
        workspace.close();
    }

    private void restart() {
        inbox = new Inbox(
                folder,
                workspace,
                new Importer(workspace, (recording, corrections) -> Made.analysis(recording)),
                ReadOptions.DEFAULT,
                () -> now);
    }

    /** Lets the inbox look every five seconds for so long, and returns the episodes' lengths. */
    private List<Double> after(int seconds) throws UserException {
        for (int passed = 0; passed < seconds; passed += 5) {
            if (inbox.look()) {
                inbox.importArrivals(outcomes::add, Progress.NONE);
            }
            now = now.plusSeconds(5);
        }
        return workspace.worklist().query(WorklistFilter.TO_REVIEW).episodes().stream()
                .map(EpisodeSummary::durationSeconds)
                .toList();
    }

    @Test
    void aStalledTransferIsImportedOnlyOnceItIsWhole() throws Exception {
        Files.write(folder.resolve("night.dat"), Arrays.copyOf(samples, samples.length / 2));
        assertThat(after(60)).isEmpty();
        Files.write(folder.resolve("night.dat"), samples);
        assertThat(after(5)).isEmpty();
        assertThat(after(30)).containsExactly(60.0);
        assertThat(outcomes).hasSize(1);
        assertThat(folder.resolve("night.dat")).hasBinaryContent(samples);
    }

    @Test
    void aFileThatStaysShortIsImportedInTheEnd() throws Exception {
        Files.write(folder.resolve("night.dat"), Arrays.copyOf(samples, samples.length / 2));
        assertThat(after(140)).containsExactly(30.0);
    }

    @Test
    void aRefusedHeaderIsTriedAgainWhenItsSamplesArrive() throws Exception {
        Files.move(folder.resolve("night.dat"), folder.resolve("night.dat.part"));
        assertThat(after(30)).isEmpty();
        assertThat(outcomes)
                .singleElement()
                .isInstanceOfSatisfying(
                        Importer.Refused.class,
                        refused -> assertThat(refused.cause()).hasMessageContaining("night.dat"));
        Files.move(folder.resolve("night.dat.part"), folder.resolve("night.dat"));
        assertThat(after(10)).containsExactly(60.0);
    }

    @Test
    void aFileInAnUnknownFormatIsRefusedUnlessItGoesWithARecording() throws Exception {
        for (String name : List.of("night.xml", "morning.xml", "Thumbs.db")) {
            Files.writeString(folder.resolve(name), "<report/>");
        }
        assertThat(after(20)).hasSize(1);
        assertThat(outcomes)
                .filteredOn(Importer.Refused.class::isInstance)
                .extracting(Importer.Outcome::file)
                .containsExactly(folder.resolve("morning.xml"));
    }

    @Test
    void aDeletedPatientDoesNotComeBack() throws Exception {
        assertThat(after(10)).hasSize(1);
        workspace.erasing().deletePatient("p1", "");
        // As after a restore, the ledger does not know the file as it now is.
        Files.setLastModifiedTime(folder.resolve("night.dat"), java.nio.file.attribute.FileTime.fromMillis(1000));
        restart();
        assertThat(after(20)).isEmpty();
    }
}
