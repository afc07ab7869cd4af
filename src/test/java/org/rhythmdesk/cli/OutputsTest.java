package org.rhythmdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Listing;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.task.UserException;

/** No command writes over its input or a workspace, and none leaves half of its output. */
class OutputsTest {
    @TempDir
    Path folder;

    private Path record(String name) throws UserException {
        Path header = folder.resolve(name + ".hea");
        Exports.signals(header, List.of(Made.recording(name).lead()), EpisodeFacts.NONE);
        return header;
    }

    private Path workspace(String episode) throws UserException {
        Path home = folder.resolve("workspace");
        try (Workspace workspace = Workspace.open(home, "anna")) {
            workspace
                    .decisions()
                    .label(Map.of(new SubEpisodeKey(Made.add(workspace, Made.recording(episode)), 0), Label.AF));
        }
        return home;
    }

    @Test
    void noNameOfAWorkspacesFilesCanBeWrittenTo() throws Exception {
        Path home = workspace("e1");
        Path database = home.resolve("workspace.db");
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), database);
        Path linkedFolder = Files.createSymbolicLink(folder.resolve("linked"), home);
        Path toLog = Files.createSymbolicLink(folder.resolve("log.csv"), home.resolve("workspace.db-wal"));
        for (Path target : List.of(
                database, link, toLog, linkedFolder.resolve("workspace.db-shm"), home.resolve("new/../workspace.db"))) {
            for (Run run : List.of(
                    Run.of("export", "--workspace", home, target),
                    Run.of("backup", "--workspace", home, target),
                    Run.of("report", "--workspace", home, "e1", target))) {
                assertThat(run.status()).as(run.err()).isNotZero();
            }
            assertThat(Run.of("export", "--workspace", home, target).err()).contains("the workspace itself");
        }
        assertThat(Run.of("convert", record("a"), link).err())
                .as("a workspace that is not open")
                .contains("the workspace itself");
        assertThat(Run.of("export", "--workspace", home, home.resolve("labels.csv"))
                        .err())
                .contains("Wrote 6 rows");
    }

    @Test
    void aBackupMayReplaceAnEarlierOneOfAnyName() throws Exception {
        Path home = workspace("e1");
        for (int night = 0; night < 2; night++) {
            assertThat(Run.of("backup", "--workspace", home, folder.resolve("nightly/workspace.db"))
                            .status())
                    .isZero();
        }
    }

    @Test
    void noFileOfARecordIsWrittenOver() throws Exception {
        Path header = record("a_b");
        Path data = folder.resolve("a_b.dat");
        byte[] samples = Files.readAllBytes(data);
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), data);
        assertThat(Run.of("convert", header, folder.resolve("a b.hea")).err()).contains("a_b.dat", "part of the input");
        assertThat(Run.of("convert", record("c"), folder.resolve("a b.hea")).err())
                .contains("belongs to a_b.hea");
        assertThat(Run.of("beats", header, link).err()).contains("part of the input");
        assertThat(data).hasBinaryContent(samples);
        assertThat(folder.resolve("a b.hea")).doesNotExist();
    }

    @Test
    void whateverWasReadIsProtectedWithoutTheWriterKnowing() throws Exception {
        Path header = record("a");
        Path table = Files.writeString(folder.resolve("episodes.csv"), "episode,patient\na,p1\n");
        assertThat(Run.of("convert", header, table).err()).contains("part of the input");
        assertThat(table).content().contains("a,p1");
    }

    @Test
    void aVeryLongEpisodeNameStillExports() throws Exception {
        Path out = folder.resolve("set");
        assertThat(Run.of("export-dataset", "--workspace", workspace("e".repeat(252)), out)
                        .status())
                .isZero();
        assertThat(Listing.of(List.of(out)).recordings()).hasSize(1);
    }

    @Test
    void aFailureLeavesNothingBehind() throws Exception {
        Path kept = Files.writeString(folder.resolve("kept.dat"), "before");
        assertThatThrownBy(() -> WholeFile.write(List.of(
                        new WholeFile.Part(kept, out -> out.write(1)),
                        new WholeFile.Part(folder.resolve("kept.hea"), out -> {
                            throw new IOException("No space left on device");
                        }))))
                .hasMessageContainingAll("kept.hea", "No space");
        assertThatThrownBy(() -> WholeFile.writeFolder(folder.resolve("set"), partial -> {
                    Files.writeString(partial.resolve("first.csv"), "");
                    throw new CancellationException();
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(folder.toFile().list()).containsExactly("kept.dat");
        assertThat(kept).hasContent("before");
    }

    @Test
    void whatCannotFitIsRefusedFromItsHeader() throws Exception {
        long samples = 32L * 86_400 * 360;
        Path header = Files.writeString(
                folder.resolve("month.hea"), "month 1 360 " + samples + "\nmonth.dat 16 200/mV 16 0 0 0 0 ECG\n");
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("month.dat").toFile(), "rw")) {
            sparse.setLength(2 * samples);
        }
        // Its samples would take 4 GB, so reading them first would end in another message.
        assertThat(Run.of("import", "--workspace", folder.resolve("w"), header).err())
                .contains("month.hea", "limit of 31 days");
        assertThatThrownBy(() -> Limits.checkMemory(header, 360, 7L * 86_400 * 360, 900L << 20))
                .hasMessageContainingAll("168.0 hours", "900 MB", "-Xmx2g");
    }
}
