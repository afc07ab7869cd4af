package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.rhythmdesk.io.SampleFiles.COUNT;
import static org.rhythmdesk.io.SampleFiles.bytes;
import static org.rhythmdesk.io.SampleFiles.digits;
import static org.rhythmdesk.io.SampleFiles.element;
import static org.rhythmdesk.io.SampleFiles.microvolts;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Warning;
import org.rhythmdesk.simulation.SimulatedReport;

/** The rarer forms of each format. Nothing in them may be dropped or spliced without a word. */
class OddFilesTest {
    @TempDir
    Path folder;

    private Path write(String name, Object... content) throws IOException {
        return Files.write(folder.resolve(name), bytes(content));
    }

    private static void assertSine(Recording read, double rateHz, int missingFrom, int missingTo) {
        assertThat(read.lead().rateHz()).isCloseTo(rateHz, within(0.05));
        assertThat(read.lead().length()).isEqualTo(COUNT);
        assertThat(IntStream.range(0, COUNT))
                .allMatch(i -> i >= missingFrom && i < missingTo
                        ? Float.isNaN(read.lead().millivolts()[i])
                        : Math.abs(1000 * read.lead().millivolts()[i] - microvolts(i)) < 0.01);
    }

    private Path timed(String title, IntToDoubleFunction millis) throws IOException {
        return write(
                "t.csv",
                IntStream.range(0, COUNT)
                        .mapToObj(i -> millis.applyAsDouble(i) + "," + microvolts(i))
                        .collect(Collectors.joining("\n", title + "time_ms,ecg_uV\n", "\n")));
    }

    @ParameterizedTest
    @CsvSource({"65536", "512000", "4294967.296", "86400000"})
    void aTimerThatOverflowsIsCountedOn(double periodMillis) throws Exception {
        Recording read = Recordings.read(timed(
                "", i -> Math.round((periodMillis - 1502 + 5 * i) % periodMillis * 1000) / 1000.0));
        assertSine(read, 200, 0, 0);
        assertThat(read.hasWarning(Warning.Kind.TIMING)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 0", "226000, 1, 0", "226000, 20, 0", "226000, 1, 9000000"})
    void rowsWithStrayTimesAreMissing(double start, int rows, double stray) throws Exception {
        Recording read = Recordings.read(timed("", i -> i >= 400 && i < 400 + rows ? stray : start + 5 * i));
        assertSine(read, 200, 400, 400 + rows);
        assertThat(read.hasWarning(Warning.Kind.TIMING)).isTrue();
    }

    @Test
    void twoRecordingsInOneFileAreNeitherSplicedNorToBeSorted() {
        assertThatThrownBy(() -> Recordings.read(timed("", i -> 5 * (i % 300))))
                .hasMessageContaining("backward")
                .message()
                .doesNotContain("sort");
    }

    @Test
    void timesOutrankANominalRateButNotWhereTheyAddUpARoundedPeriod() throws Exception {
        assertSine(Recordings.read(timed("Rate: 130 Hz\n", i -> Math.round(1e6 * i / 128.2) / 1e3)), 128.2, 0, 0);
        assertSine(Recordings.read(timed("Rate: 360 Hz\n", i -> 28 * i / 10.0)), 360, 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"-5000, 1", "5000, 1", "-5000, 50", "0, 50"})
    void xdfTimesFollowTheClockOffsetsAndTheStamps(double reset, int stampEvery) throws Exception {
        // One offset is an outlier, as after a slow round trip.
        byte[] file = SampleFiles.xdf(
                130,
                i -> 5010 + i / 128.2 + (i < 300 ? 0 : reset),
                i -> i == 100 ? 0.2 : i < 300 ? 0 : -reset,
                stampEvery);
        assertSine(Recordings.read(write("a.xdf", file)), 128.2, 0, 0);
    }

    private List<FilePart> sequenceSets(String secondHead, int secondFrom) throws Exception {
        String set =
                "<component><sequenceSet><component><sequence><code code='TIME_ABSOLUTE'/><value><head value='%s'/><increment value='5' unit='ms'/></value></sequence></component>"
                        + "<component><sequence><code code='MDC_ECG_LEAD_II'/><value><scale value='1' unit='uV'/><digits>%s</digits></value></sequence></component></sequenceSet></component>";
        return Recordings.parts(
                write(
                        "a.xml",
                        "<AnnotatedECG><component><series>",
                        set.formatted("20260314031200", digits(0, 200)),
                        set.formatted(secondHead, digits(secondFrom, COUNT)),
                        "</series></component></AnnotatedECG>"),
                ReadOptions.DEFAULT);
    }

    @Test
    void theSequenceSetsOfAnAnnotatedEcgLieAtTheirTimes() throws Exception {
        assertSine(sequenceSets("20260314031201", 200).get(0).read(), 200, 0, 0);
        assertSine(sequenceSets("20260314031201.500", 300).get(0).read(), 200, 200, 300);
        assertThat(sequenceSets("20260314050000", 200).get(1).read().facts().recordedAt())
                .isEqualTo(LocalDateTime.of(2026, 3, 14, 5, 0));
        assertThat(sequenceSets("", 200)).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"ISO_IR 144, ISO-8859-5, Иван", "ISO_IR 101, ISO-8859-2, Łukasz", "\\ISO 2022 IR 87, ISO-2022-JP, 太郎"})
    void dicomWithoutAPreambleIsReadInItsCharacterSet(String term, String charset, String name) throws Exception {
        byte[] whole = SampleFiles.file("dcm");
        Recording read = Recordings.read(write(
                "export",
                element(0x00080005, term),
                element(0x0008002A, "20260314031200"),
                element(0x00100010, (Object) name.getBytes(Charset.forName(charset))),
                Arrays.copyOfRange(whole, 158, whole.length)));
        assertSine(read, 200, 0, 0);
        assertThat(read.facts().patientName()).isEqualTo(name);
    }

    @Test
    void aPdfIsReadInsideDicomAndInPiecesOfAMessage() throws Exception {
        Path dicom = write(
                "a.dcm",
                Arrays.copyOf(SampleFiles.file("dcm"), 158),
                element(0x00100020, "p7"),
                element(0x00420011, (Object) SampleFiles.report()));
        for (Path file : List.of(dicom, write("a.hl7", SampleFiles.message(7)))) {
            assertThat(Recordings.parts(file, ReadOptions.DEFAULT)).hasSize(1);
            assertThat(PrintedStripsTest.fault(
                            Recordings.read(file).lead(), SampleFiles.printed().lead(), 0.995, 0.02))
                    .isEmpty();
        }
    }

    @Test
    void aWithdrawnObservationAndAnUnknownFormatAreRefusedAsSuch() throws Exception {
        String json = new String(SampleFiles.file("json"), StandardCharsets.UTF_8)
                .replace("\"component\"", "\"status\":\"entered-in-error\",\"component\"");
        assertThatThrownBy(() -> Recordings.read(write("a.json", json))).hasMessageContaining("withdrawn");
        assertThatThrownBy(() -> Recordings.read(write("a.dat", (Object) SampleFiles.samples())))
                .hasMessageContaining("unknown format");
    }

    @Test
    void anUnrelatedArrayIsPassedOverWithAWord() throws Exception {
        Path file = write("a.npz", (Object) ContainersTest.zip(Map.of(
                "ecg.npy", ContainersTest.npy("'<i2'", false, COUNT + ",", SampleFiles.samples()),
                "templates.npy", ContainersTest.npy("'<i2'", false, "2, 2, 2", new byte[16]))));
        Recording read =
                Recordings.read(file, ReadOptions.DEFAULT.withRateHz(200.0).withUnit("uV"));
        assertSine(read, 200, 0, 0);
        assertThat(read.hasWarning(Warning.Kind.LEFT_OUT)).isTrue();
    }

    @Test
    void eachPatientKeepsOnlyTheirOwnPagesOfAPdf() throws Exception {
        List<String> patients = List.of("4711", "8822");
        Path file = write("two.pdf", (Object) SimulatedReport.pdf(
                SimulatedReport.Layout.PLAIN,
                patients.stream()
                        .map(id -> new SimulatedReport.Printed(
                                "AF Episode #1",
                                List.of("Patient ID: " + id),
                                SampleFiles.printed().lead(),
                                Beats.NONE))
                        .toList()));
        for (FilePart part : Recordings.parts(file, ReadOptions.DEFAULT)) {
            Recording read = part.read();
            try (PDDocument kept =
                    Loader.loadPDF(read.provenance().documents().get(0).content())) {
                assertThat(new PDFTextStripper().getText(kept))
                        .contains(patients.get(part.number() - 1))
                        .doesNotContain(patients.get(2 - part.number()));
            }
            assertThat(SourceDocuments.readAgain(
                            read,
                            read.provenance().documents().get(0),
                            read.provenance().page(),
                            PaperSettings.NONE))
                    .singleElement()
                    .matches(again -> again.lead().length() == read.lead().length());
        }
    }

    @ParameterizedTest
    @CsvSource({"'q ', saved graphics states", "'1.5 ', operands", "'0 0 9 9 re W n ', clipping paths"})
    void aSmallPdfThatWouldFillTheMemoryIsRefusedByALimit(String operation, String limit) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (PDDocument document = new PDDocument()) {
            PDPage page = new PDPage();
            page.setContents(new PDStream(
                    document, new ByteArrayInputStream(bytes(operation.repeat(1_100_000))), COSName.FLATE_DECODE));
            document.addPage(page);
            document.save(out);
        }
        assertThatThrownBy(() -> Recordings.read(write("a.pdf", (Object) out.toByteArray())))
                .hasMessageContainingAll("limit", limit);
    }
}
