package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.SimulatedReport;
import org.rhythmdesk.simulation.SimulatedTransmission;
import org.rhythmdesk.task.UserException;

/** Messages and the open standards, written from simulated signals; and what their readers must never do. */
class StandardFilesTest {
    private static final int COUNT = 600;

    @TempDir
    Path folder;

    private static int microvolts(int i) {
        return (int) (900 * Math.sin(i / 9.0));
    }

    private static String digits(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(i -> Integer.toString(microvolts(i)))
                .collect(Collectors.joining(" "));
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] samples() {
        ByteBuffer samples = buffer(2 * COUNT);
        IntStream.range(0, COUNT).forEach(i -> samples.putShort((short) microvolts(i)));
        return samples.array();
    }

    private static byte[] bytes(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Stream.of(parts)
                .forEach(part -> out.writeBytes(
                        part instanceof byte[] own ? own : part.toString().getBytes(StandardCharsets.ISO_8859_1)));
        return out.toByteArray();
    }

    private static byte[] element(int tag, Object... content) {
        byte[] value = bytes(content);
        return bytes(
                buffer(8)
                        .putShort((short) (tag >>> 16))
                        .putShort((short) tag)
                        .putInt(value.length)
                        .array(),
                value);
    }

    private static byte[] sequence(int tag, Object... item) {
        return element(tag, element(0xFFFEE000, item));
    }

    private static byte[] block(String tag, byte[] data) {
        byte[] block = bytes(tag, buffer(4).putInt(data.length).array(), data);
        return bytes(
                block,
                buffer(4)
                        .putInt(IntStream.range(0, block.length)
                                .map(i -> block[i] & 255)
                                .sum())
                        .array());
    }

    private static byte[] file(String kind) throws Exception {
        String component =
                "{'code':{'coding':[{'display':'MDC_ECG_ELEC_POTL_II'}]},'valueSampledData':{'period':5,'origin':{'value':0,'code':'uV'},'data':'%s'}}";
        return switch (kind) {
            case "xml" ->
                bytes(
                        "<!-- <a> --><AnnotatedECG xmlns='urn:hl7-org:v3'><component><series><component><sequenceSet><component><sequence>",
                        "<code code='TIME_ABSOLUTE'/><value><increment value='0.005' unit='s'/></value></sequence></component><component><sequence>",
                        "<code code='MDC_ECG_LEAD_II'/><value><origin value='0' unit='uV'/><scale value='1' unit='uV'/><digits>",
                        digits(0, COUNT),
                        "</digits></value></sequence></component></sequenceSet></component></series></component></AnnotatedECG>");
            case "json" ->
                bytes(("{'resourceType':'Bundle','entry':[{'resource':{'resourceType':'Observation','component':["
                                + component.formatted(digits(0, 200)) + "," + component.formatted(digits(200, COUNT))
                                + "]}}]}")
                        .replace('\'', '"'));
            case "dcm" ->
                bytes(
                        new byte[128],
                        "DICM\2\0\20\0UI\22\0",
                        "1.2.840.10008.1.2\0",
                        sequence(
                                0x54000100,
                                element(0x003A0005, "\1\0"),
                                element(0x003A0010, buffer(4).putInt(COUNT).array()),
                                element(0x003A001A, "200 "),
                                sequence(
                                        0x003A0200,
                                        sequence(0x003A0208, element(0x00080104, "Lead II ")),
                                        element(0x003A0210, "1 "),
                                        sequence(0x003A0211, element(0x00080100, "uV"))),
                                element(0x54001006, "SS"),
                                element(0x54001010, samples())));
            case "ecg" ->
                bytes(
                        buffer(522)
                                .put(bytes("ISHNE1.0"))
                                .putInt(14, COUNT)
                                .putInt(22, 522)
                                .putShort(156, (short) 1)
                                .putShort(158, (short) 6)
                                .putShort(206, (short) 1000)
                                .putShort(272, (short) 200)
                                .array(),
                        samples());
            case "atc" ->
                bytes(
                        "ALIVE\0\0\0\3\0\0\0",
                        block(
                                "fmt ",
                                buffer(8)
                                        .put((byte) 1)
                                        .putShort((short) 200)
                                        .putShort((short) 1000)
                                        .array()),
                        block("ecg2", samples()));
            case "hl7" -> bytes(SimulatedTransmission.message());
            case "pdf" -> report();
            default -> {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                ImageIO.write(
                        PrintedStripsTest.picture(report(), 1000, 0, BufferedImage.TYPE_BYTE_GRAY)
                                .getSubimage(0, 0, 700, 200),
                        kind,
                        out);
                yield out.toByteArray();
            }
        };
    }

    private static byte[] report() {
        return PrintedStripsTest.pdf(
                SimulatedReport.Layout.PLAIN, new SimulatedEcg(1, 1).af(9, 80).recording("x", 128, 6));
    }

    private Path write(String name, Object... content) throws IOException {
        return Files.write(folder.resolve(name), bytes(content));
    }

    @ParameterizedTest
    @CsvSource({"xml", "json", "dcm", "ecg", "atc"})
    void eachStandardGivesItsSamplesWhateverTheFileIsCalled(String kind) throws Exception {
        Recording read = Recordings.read(write("export", file(kind)));
        assertThat(read.lead().name()).isEqualTo("II");
        assertThat(read.lead().rateHz()).isEqualTo(200);
        assertThat(read.lead().length()).isEqualTo(COUNT);
        assertThat(IntStream.range(0, COUNT))
                .allMatch(i -> Math.abs(1000 * read.lead().millivolts()[i] - microvolts(i)) < 0.01);
        assertThat(read.warnings()).isEmpty();
        assertThat(Listing.of(List.of(folder)).recordings()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"xml", "json", "dcm", "ecg", "atc", "hl7", "pdf", "png", "jpg", "tiff"})
    void aDamagedFileGivesEpisodesOrAClearRefusal(String kind) throws Exception {
        byte[] whole = file(kind);
        Random random = new Random(kind.hashCode());
        for (int attempt = 0; attempt < (kind.matches("hl7|pdf|png|jpg|tiff") ? 15 : 80); attempt++) {
            byte[] damaged = whole.clone();
            for (int left = random.nextInt(1, 8); left > 0; left--) {
                damaged[random.nextInt(random.nextBoolean() ? Math.min(700, whole.length) : whole.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : "019 -.|^<\r".charAt(random.nextInt(10)));
            }
            Path file = write(
                    "d." + kind,
                    random.nextInt(4) == 0 ? Arrays.copyOf(damaged, random.nextInt(whole.length)) : damaged);
            try {
                for (FilePart part : Recordings.parts(file, ReadOptions.DEFAULT)) {
                    Recording read = part.read();
                    assertThat(read.hasTrace() || !read.warnings().isEmpty()).isTrue();
                }
            } catch (UserException refusal) {
                assertThat(refusal)
                        .hasMessageContaining(file.toString())
                        .message()
                        .doesNotContain("Exception");
            }
        }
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
