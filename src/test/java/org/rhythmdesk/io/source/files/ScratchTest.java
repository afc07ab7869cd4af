package org.rhythmdesk.io.source.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.cli.Run;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.review.Made;

class ScratchTest {
    @TempDir
    Path folder;

    @Test
    void theNextStartClearsWhatAKillLeftAndNothingOfARunningProgram() throws Exception {
        Path out = Files.createDirectory(folder.resolve("out"));
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        Process writing = Made.process(Writer.class, temporary, folder.resolve("journals"), out.resolve("backup.db"));
        try {
            assertThat(writing.inputReader().readLine()).isEqualTo("writing");
            assertThat(Made.process(Writer.class, temporary, folder.resolve("journals"))
                            .waitFor())
                    .isZero();
            assertThat(out.toFile().list()).hasSize(1);
            assertThat(temporary.toFile().list()).hasSize(1);
        } finally {
            writing.destroyForcibly().waitFor();
        }
        assertThat(Made.process(Writer.class, temporary, folder.resolve("journals"))
                        .waitFor())
                .isZero();
        assertThat(List.of(out, temporary, folder.resolve("journals")))
                .allSatisfy(cleared -> assertThat(cleared).isEmptyDirectory());
    }

    @Test
    void theTableOfFactsBesideARecordingIsNotWrittenOver() throws Exception {
        Path recording = folder.resolve("plain.csv");
        Exports.signals(recording, List.of(Made.recording("plain").lead()), EpisodeFacts.NONE);
        Path facts = Files.writeString(folder.resolve("episodes.csv"), "episode,patient\nplain,p1\n");
        // The second run finds the table in the cache.
        for (int run = 0; run < 2; run++) {
            assertThat(Run.of("convert", recording, facts).err()).contains("part of the input");
        }
        assertThat(facts).hasContent("episode,patient\nplain,p1\n");
    }

    /** Starts as the program does, and with a second argument stops in the middle of writing that file. */
    static final class Writer {
        public static void main(String[] arguments) throws Exception {
            Scratch.keepJournalIn(Path.of(arguments[0]));
            if (arguments.length > 1) {
                Files.createFile(
                        Files.createDirectory(Scratch.temporary().path()).resolve("Surname.csv"));
                WholeFile.writePrivately(Path.of(arguments[1]), partial -> {
                    System.out.println("writing");
                    System.in.readAllBytes();
                });
            }
        }
    }
}
