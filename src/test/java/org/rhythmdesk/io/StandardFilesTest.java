package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rhythmdesk.io.SampleFiles.COUNT;
import static org.rhythmdesk.io.SampleFiles.bytes;
import static org.rhythmdesk.io.SampleFiles.digits;
import static org.rhythmdesk.io.SampleFiles.file;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.SimulatedTransmission;

/** Messages and the open standards, written from simulated signals; and what their readers must never do. */
class StandardFilesTest {

    @TempDir
    Path folder;

    private Path write(String name, Object... content) throws IOException {
        return Files.write(folder.resolve(name), bytes(content));
    }

    @Test
    void aReportGoesToAnEpisodeByItsNumberAndNeverByItsPlace() throws Exception {
        String message = SimulatedTransmission.message();
        List<FilePart> swapped = Recordings.parts(
                write("a.hl7", message.replace("|1|7|", "|1|9|").replace("|2|8|", "|2|7|")), ReadOptions.DEFAULT);
        assertThat(swapped.get(0).read().hasTrace()).isFalse();
        assertThat(swapped.get(1).read().lead().durationSeconds()).isEqualTo(35);
        assertThat(swapped.get(1).read().facts())
                .extracting("patientId", "trigger")
                .containsExactly("sim-31", Trigger.PATIENT);

        List<FilePart> unmatched = Recordings.parts(
                write("b.hl7", message.replace("|1|7|", "|1|9|").replace("^Pause", "^Odd")), ReadOptions.DEFAULT);
        assertThat(unmatched).hasSize(3);
        assertThat(unmatched.get(0).read().warnings()).anyMatch(warning -> warning.contains("\"Odd\""));
        assertThat(unmatched.get(2).read().hasTrace()).isTrue();
    }

    @Test
    void xmlLoadsNothingFromOutsideAndIsNeverATable() throws Exception {
        Path other = write("digits.txt", digits(0, COUNT));
        Path entity = write(
                "e.xml",
                "<!DOCTYPE AnnotatedECG [<!ENTITY d SYSTEM '" + other.toUri() + "'>]>",
                new String(file("xml"), StandardCharsets.UTF_8).replace(digits(0, COUNT), "&d;"));
        assertThatThrownBy(() -> Recordings.read(entity)).hasMessageContaining("DOCTYPE");
        for (String[] known :
                new String[][] {{"RestingECG", "MUSE"}, {"restingecgdata", "Sierra"}, {"values", "XML"}}) {
            Path file = write("t.txt", "<" + known[0] + ">\n", digits(0, COUNT).replace(' ', '\n'));
            assertThatThrownBy(() -> Recordings.read(file, ReadOptions.DEFAULT.withRateHz(200.0)))
                    .hasMessageContaining(known[1]);
        }
    }

    @Test
    void whatIsBeyondALimitIsRefused() throws Exception {
        byte[] png = file("png");
        ByteBuffer.wrap(png).putInt(16, 30_000).putInt(20, 30_000);
        ByteArrayOutputStream bomb = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(bomb, new Deflater(1))) {
            for (int megabyte = 0; megabyte < 257; megabyte++) {
                out.write(new byte[1 << 20]);
            }
        }
        ByteArrayOutputStream pages = new ByteArrayOutputStream();
        try (PDDocument document = new PDDocument()) {
            IntStream.range(0, 501).forEach(page -> document.addPage(new PDPage()));
            document.save(pages);
        }
        for (byte[] content : List.of(
                png,
                pages.toByteArray(),
                bytes("%PDF-1.4\nstream\n", bomb.toByteArray()),
                bytes("<AnnotatedECG>", "<a>".repeat(100)),
                bytes("{\"resourceType\":", "[".repeat(100), "]".repeat(100), "}"))) {
            Path file = write("large", content);
            assertThatThrownBy(() -> Recordings.read(file)).hasMessageContaining("limit");
        }
    }
}
