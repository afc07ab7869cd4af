package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;

/** The shared reports, pictures, messages and standard files, each against its stated result. */
class SharedDocumentsTest {
    private static final Path FILES = Path.of("../shared/files");

    @BeforeEach
    void needsTheSharedFiles() {
        org.junit.jupiter.api.Assumptions.assumeTrue(
                Files.isDirectory(FILES.resolve("documents")), "../shared/files is not there");
    }

    private static List<String[]> rows(String table) throws IOException {
        return Files.readAllLines(FILES.resolve(table)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    @Test
    void eachDocumentGivesItsSignalAndBeats() throws Exception {
        for (String[] row : rows("documents/expected.csv")) {
            Recording read = Recordings.parts(
                            FILES.resolve("documents/" + row[0]), ReadOptions.DEFAULT.withPart(Integer.valueOf(row[1])))
                    .get(0)
                    .read();
            assertThat(read.facts().trigger())
                    .as(row[0])
                    .isEqualTo(Trigger.parse(row[4])
                            .filter(trigger -> !row[4].isEmpty())
                            .orElse(null));
            assertThat(read.hasTrace()).as(row[0]).isEqualTo(!row[2].isEmpty());
            if (read.hasTrace()) {
                boolean vector = row[5].equals("vector");
                Span span = new Span(0, Double.parseDouble(row[3]));
                Lead expected = Recordings.read(FILES.resolve("documents/expected-" + row[2] + ".csv"))
                        .lead()
                        .slice(span);
                assertThat(PrintedStripsTest.fault(read.lead(), expected, vector ? 0.995 : 0.9, vector ? 0.06 : 0.15))
                        .as(row[0])
                        .isEmpty();
                assertThat(read.provenance().medium().id()).isEqualTo(row[5]);
                Span inner = new Span(0.1, span.endSeconds() - 0.1);
                double[] beats = rows("documents/expected-" + row[2] + "-beats.csv").stream()
                        .mapToDouble(beat -> Double.parseDouble(beat[0]))
                        .filter(inner::contains)
                        .toArray();
                assertThat(Analyzer.standard()
                                .analyze(read)
                                .beats()
                                .within(inner)
                                .seconds())
                        .as(row[0])
                        .containsExactly(beats, within(0.05));
            }
        }
        assertThatThrownBy(() -> Recordings.read(FILES.resolve("documents/no-strip.pdf")))
                .hasMessageContaining("no ECG strip");
    }

    @Test
    void eachReportedFileGivesItsLengthAndBeats() throws Exception {
        List<String[]> beats = rows("reported/expected-beats.csv");
        // Two of the files are read plainly, and test the analysis.
        for (String[] row : rows("reported/expected.csv").stream()
                .filter(row -> !row[0].matches("(electrodes|long-gap|recorder|pale-qrs-twelve).*"))
                .toList()) {
            List<FilePart> parts = Recordings.parts(FILES.resolve("reported/" + row[0]), ReadOptions.DEFAULT);
            assertThat(parts).as(row[0]).hasSize(Integer.parseInt(row[1]));
            for (FilePart part : parts) {
                Recording read = part.read();
                double seconds = Double.parseDouble(row[2].split(" ")[part.number() - 1]);
                assertThat(read.lead().durationSeconds()).as(row[0]).isCloseTo(seconds, within(0.1));
                Span inner = new Span(0.25, seconds - 0.25);
                assertThat(Analyzer.standard()
                                .analyze(read)
                                .beats()
                                .within(inner)
                                .seconds())
                        .as(row[0] + ", part " + part.number())
                        .containsExactly(
                                beats.stream()
                                        .filter(beat -> beat[0].equals(row[0]) && beat[1].equals("" + part.number()))
                                        .mapToDouble(beat -> Double.parseDouble(beat[2]))
                                        .filter(inner::contains)
                                        .toArray(),
                                within(0.075));
            }
        }
        Recording cart = Recordings.parts(FILES.resolve("reported/pale-qrs-twelve-leads.jpg"), ReadOptions.DEFAULT)
                .get(0)
                .read();
        assertThat(cart.hasTrace()).isFalse();
        assertThat(cart.provenance().choices()).hasSize(3);
        Lead stray =
                Recordings.read(FILES.resolve("reported/stray-first-point.pdf")).lead();
        assertThat(Sample.of(stray.slice(new Span(7, 14)).millivolts()).median())
                .isCloseTo(Sample.of(stray.slice(new Span(0, 7)).millivolts()).median(), within(0.1));
    }

    @Test
    void eachOddFileGivesItsStatedResult() throws Exception {
        Path odd = FILES.resolve("odd");
        assertThat(Recordings.read(odd.resolve("two-sequence-sets.xml")).lead().durationSeconds())
                .isEqualTo(60);
        assertThat(Recordings.read(odd.resolve("numeric-boundary.set")).lead().durationSeconds())
                .isEqualTo(40);
        assertThat(Recordings.read(odd.resolve("extra-array.npz")).lead().name())
                .isEqualTo("ecg");
        assertThat(Recordings.read(odd.resolve("cyrillic-name.dcm")).facts().patientName())
                .isEqualTo("Иван Тестов");
        assertThat(Recordings.read(odd.resolve("group-offset.dcm"), ReadOptions.DEFAULT.withPart(2))
                        .facts()
                        .recordedAt()
                        .toLocalTime())
                .hasToString("02:51");
        assertThat(Recordings.read(odd.resolve("social-security-first.json")).facts())
                .extracting("patientId", "patientName")
                .containsExactly("T-1001", "Alex Testperson");
        assertThatThrownBy(() -> Recordings.read(odd.resolve("entered-in-error.json")))
                .hasMessageContaining("withdrawn");
        for (String name : List.of("many-saved-states.pdf", "far-cell.xlsx")) {
            assertThatThrownBy(() -> Recordings.read(odd.resolve(name))).hasMessageContaining("limit of");
        }
        try (PDDocument kept = Loader.loadPDF(Recordings.read(odd.resolve("two-patients.pdf"))
                .provenance()
                .documents()
                .get(0)
                .content())) {
            assertThat(new PDFTextStripper().getText(kept)).contains("4711").doesNotContain("8822", "#77");
        }
    }

    @Test
    void eachStandardFileGivesItsLengthAndRate() throws Exception {
        for (String[] row : rows("standards/expected.csv")) {
            Recording read = Recordings.read(
                    FILES.resolve("standards/" + row[0]),
                    ReadOptions.DEFAULT.withChannel(row[1].isEmpty() ? null : row[1].split(" ")[1]));
            assertThat(read.lead().durationSeconds()).as(row[0]).isCloseTo(Double.parseDouble(row[2]), within(0.05));
            assertThat(60
                            / Sample.of(Analyzer.standard()
                                            .analyze(read)
                                            .beats()
                                            .intervalsSeconds())
                                    .median())
                    .as(row[0])
                    .isCloseTo(Double.parseDouble(row[3]), within(4.0));
            Double span = Map.of("aecg.xml", 1.0, "waveform.dcm", 1.35, "fhir-observation.json", 0.8)
                    .get(row[0]);
            if (span != null) {
                assertThat(Range.of(read.lead().millivolts()).width())
                        .as(row[0])
                        .isCloseTo(span, within(0.01));
            }
            assertThat(read.warnings().toString().contains("shorter than"))
                    .as(row[0])
                    .isEqualTo(row[0].equals("ishne.ecg"));
        }
        assertThatThrownBy(() -> Recordings.read(FILES.resolve("standards/example.scp")))
                .hasMessageContaining("SCP-ECG");
    }

    @ParameterizedTest
    @CsvSource({"idco-no-report.txt, 0", "idco-bitmap-report.xml, 1"})
    void aDefibrillatorsEpisodesAreKeptWithoutATrace(String name, int documents) throws Exception {
        List<FilePart> parts = Recordings.parts(FILES.resolve("standards/" + name), ReadOptions.DEFAULT);
        assertThat(parts).hasSize(2);
        for (FilePart part : parts) {
            assertThat(part.read().hasTrace()).isFalse();
            assertThat(part.read().provenance().documents()).hasSize(documents);
        }
    }
}
