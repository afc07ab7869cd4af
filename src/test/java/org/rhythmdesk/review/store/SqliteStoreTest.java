package org.rhythmdesk.review.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Made;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.review.store.upkeep.Erasing;
import org.rhythmdesk.task.Progress;

class SqliteStoreTest extends TransmissionContract {
    @Override
    Location locationFor(String reviewer) {
        return new Location.Local(folder.resolve("work space?#1"));
    }

    private Path file() {
        return ((Location.Local) anna.location()).file();
    }

    @Test
    void itsFilesAreReadableByTheirOwnerAlone() throws Exception {
        anna.backups().automatic("test", Progress.NONE);
        try (Stream<Path> files = Files.walk(file().getParent())) {
            assertThat(files.toList())
                    .hasSize(6)
                    .allSatisfy(file -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                            .endsWith("------"));
        }
    }

    @Test
    void noByteOfADeletedPatientStaysOnDisk() throws Exception {
        long added = Made.add(
                anna,
                Made.recording("Findable-file")
                        .withFacts(new EpisodeFacts("Findable-id", "Findable Name", null, null, null, null, null)));
        anna.decisions().setNote(added, "", "Findable note");
        assertThat(everyByte()).contains("Findable");
        anna.erasing().deletePatient("Findable-id", "");
        assertThat(everyByte()).doesNotContainIgnoringCase("findable");
    }

    @Test
    void aReaderThatBlocksTheCheckpointIsNamedAndErasingCanBeFinished() throws Exception {
        Made.add(
                anna,
                Made.recording("e2").withFacts(new EpisodeFacts("p2", "Findable Name", null, null, null, null, null)));
        Erasing.Erased erased = ben.database().read(reader -> {
            Worklist.size(reader);
            return anna.erasing().deletePatient("p2", "");
        });
        assertThat(erased.finished()).isFalse();
        assertThat(erased.remains())
                .singleElement()
                .asString()
                .contains("another program is reading", "finish-erasing");
        assertThat(Run.of("finish-erasing", "--workspace", file().getParent()).status())
                .isZero();
        assertThat(everyByte()).doesNotContainIgnoringCase("findable");
    }

    @Test
    void aNewerWorkspaceIsLeftByteForByte() throws Exception {
        anna.database().connected(handle -> handle.execute("UPDATE workspace SET format_version = 99"));
        close();
        byte[] before = Files.readAllBytes(file());
        assertThatThrownBy(() -> open("anna")).hasMessageContaining("format 99");
        assertThat(file()).hasBinaryContent(before);
    }

    @Test
    void aFullDiskIsSaidAndSavesNothingByHalves() throws Exception {
        // SQLite answers its page limit exactly as it does a full disk.
        anna.database()
                .connected(handle -> handle.select("PRAGMA max_page_count = 1")
                        .mapTo(int.class)
                        .one());
        assertThatThrownBy(() -> Made.add(anna, Made.recording("big", "p2", 1, 600)))
                .hasMessageContainingAll("disk is full", "not saved");
        assertThat(anna.worklist().query(WorklistFilter.TO_REVIEW).total()).isEqualTo(1);
        Made.add(anna, Made.recording("big", "p2", 1, 600));
        assertThat(ben.subEpisodes().all()).hasSize(66);
    }

    @Test
    void aReadOnlyWorkspaceIsSaid() throws Exception {
        // File permissions do not bind root, as whom CI may run; this gives the same error code.
        anna.database().connected(handle -> handle.execute("PRAGMA query_only = ON"));
        assertThatThrownBy(() -> anna.decisions().label(Map.of(first, Label.AF)))
                .hasMessageContainingAll("read-only", "not saved");
        assertThat(ben.episodes().load(id).standing(0)).isEmpty();
    }

    @Test
    void aBackupCannotTakeTheWorkspacesPlace() {
        assertThatThrownBy(() -> anna.backups().backUp(file(), Progress.NONE))
                .hasMessageContaining("the workspace itself");
    }

    private String everyByte() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> files = Files.list(file().getParent())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                text.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return text.toString();
    }
}
