package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rhythmdesk.io.ContainersTest.utf8;
import static org.rhythmdesk.io.SampleFiles.COUNT;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;

/** What every reader must do. A new format needs a case here, or the first test fails. */
class ReaderContractTest {
    private static final Lead SINE = sine();
    private static final Lead ECG = Simulated.sinus(250, 8).lead();

    @TempDir
    Path folder;

    /** The cases from {@link #PDF} on are printed. */
    enum Case {
        TEXT,
        CELLS,
        WFDB,
        BRAINVISION,
        EDF,
        MATLAB,
        NUMPY,
        XDF,
        EXCEL,
        GZIP,
        AECG,
        FHIR,
        DICOM,
        ISHNE,
        KARDIA,
        PDF,
        IDCO,
        PNG,
        JPEG,
        TIFF;

        boolean isPrinted() {
            return compareTo(PDF) >= 0;
        }

        Lead expected() {
            return switch (this) {
                case BRAINVISION, MATLAB -> ECG;
                case PDF, IDCO, PNG, JPEG, TIFF -> SampleFiles.printed().lead();
                default -> SINE;
            };
        }
    }

    private static Lead sine() {
        float[] samples = new float[COUNT];
        IntStream.range(0, COUNT).forEach(i -> samples[i] = SampleFiles.microvolts(i) / 1000f);
        return new Lead("II", 200, samples);
    }

    private Path write(Case kind) throws Exception {
        String column = IntStream.range(0, COUNT)
                .mapToObj(i -> i / 200.0 + ";" + SampleFiles.microvolts(i))
                .collect(Collectors.joining("\n", "time_s;ecg_uV\n", "\n"));
        return switch (kind) {
            case TEXT -> exported("a.csv");
            case EDF -> exported("a.edf");
            case WFDB -> {
                Exports.beats(folder.resolve("a.atr"), Beats.of(1, 2), 200);
                yield exported("a.hea");
            }
            case BRAINVISION -> BinaryFilesTest.brainVision(folder, "MULTIPLEXED");
            case MATLAB -> BinaryFilesTest.matlab(folder, true);
            case CELLS ->
                file(
                        "a.csv",
                        utf8("fs,ecg_uV\n200,\"[" + SampleFiles.digits(0, COUNT).replace(" ", ", ") + "]\"\n"));
            case NUMPY ->
                file(
                        "a.npz",
                        ContainersTest.zip(Map.of(
                                "ecg.npy", ContainersTest.npy("'<i2'", false, COUNT + ",", SampleFiles.samples()),
                                "unit.npy", ContainersTest.npy("'|S2'", false, "", utf8("uV")),
                                "fs.npy", ContainersTest.npy("'|u1'", false, "", new byte[] {(byte) 200}))));
            case XDF -> file("a.xdf", SampleFiles.xdf(200, i -> 900 + i / 200.0, i -> 0, 1));
            case EXCEL -> file("a.xlsx", ContainersTest.workbook(column));
            case GZIP -> file("a.csv.gz", ContainersTest.gzip(utf8(column)));
            case AECG -> standard("xml");
            case FHIR -> standard("json");
            case DICOM -> standard("dcm");
            case ISHNE -> standard("ecg");
            case KARDIA -> standard("atc");
            case PDF -> standard("pdf");
            case IDCO -> standard("hl7");
            case PNG -> standard("png");
            case JPEG -> standard("jpg");
            case TIFF -> standard("tiff");
        };
    }

    private Path exported(String name) throws UserException {
        Exports.signals(folder.resolve(name), List.of(SINE), EpisodeFacts.NONE);
        return folder.resolve(name);
    }

    private Path standard(String extension) throws Exception {
        return file("a." + extension, SampleFiles.file(extension));
    }

    private Path file(String name, byte[] content) throws Exception {
        return Files.write(folder.resolve(name), content);
    }

    private List<Path> files() throws Exception {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    @Test
    void everyFormatHasACase() throws Exception {
        List<Object> tried = new ArrayList<>();
        for (Case kind : Case.values()) {
            tried.add(Formats.of(write(kind)));
            for (Path file : files()) {
                Files.delete(file);
            }
        }
        assertThat(Formats.ALL)
                .filteredOn(format -> !(format instanceof UnreadFormats))
                .allMatch(tried::contains);
    }

    @ParameterizedTest
    @EnumSource
    void itGivesTheSignalOnceWhateverTheFileIsCalledAndLeavesTheFileAlone(Case kind) throws Exception {
        Path file = write(kind);
        if (files().size() == 1) {
            file = Files.move(file, folder.resolve("export"));
        }
        ByteBuffer before = ByteBuffer.wrap(Files.readAllBytes(file));
        List<Path> present = files();
        FilePart part = Recordings.parts(file, ReadOptions.DEFAULT).get(0);
        Recording read = part.read();
        if (kind.isPrinted()) {
            assertThat(PrintedStripsTest.fault(read.lead(), kind.expected(), 0.9, 0.15))
                    .isEmpty();
        } else {
            assertThat(read.lead().rateHz()).isCloseTo(kind.expected().rateHz(), within(1e-6));
            Simulated.assertSameSignal(read.lead().millivolts(), kind.expected().millivolts(), 1e-3);
        }
        assertThat(read.lead().calibrated()).isTrue();
        assertThat(read.provenance() != null).isEqualTo(kind.isPrinted());
        Simulated.assertSameSignal(part.read().lead().millivolts(), read.lead().millivolts(), 0);
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(file);
        assertThat(files()).isEqualTo(present);
        assertThat(ByteBuffer.wrap(Files.readAllBytes(file))).isEqualTo(before);
    }

    /** Text and BrainVision files need not state their length. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"TEXT", "BRAINVISION"})
    void aFileThatIsCutShortIsNeverTakenForWhole(Case kind) throws Exception {
        Path file = write(kind);
        Path largest = files().stream()
                .max(Comparator.comparingLong(one -> one.toFile().length()))
                .orElseThrow();
        byte[] whole = Files.readAllBytes(largest);
        Files.write(largest, Arrays.copyOf(whole, whole.length * 7 / 10));
        try {
            assertThat(Recordings.read(file).warnings()).anyMatch(warning -> warning.matches(".*(shorter|cut off).*"));
        } catch (UserException refusal) {
            assertThat(refusal).hasMessageContaining(file.toString());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedFileGivesEpisodesOrAClearRefusal(Case kind) throws Exception {
        Path file = write(kind);
        List<Path> files = files();
        Random random = new Random(kind.name().hashCode());
        for (int attempt = 0; attempt < (kind.isPrinted() ? 12 : 80); attempt++) {
            Path victim = files.get(random.nextInt(files.size()));
            byte[] whole = Files.readAllBytes(victim);
            byte[] damaged = whole.clone();
            for (int left = random.nextInt(1, 8); left > 0; left--) {
                damaged[random.nextInt(random.nextBoolean() ? Math.min(700, whole.length) : whole.length)] = (byte)
                        (random.nextBoolean()
                                ? random.nextInt(256)
                                : "0199 -.,e\n:x+/D|^<\r".charAt(random.nextInt(19)));
            }
            Files.write(
                    victim, random.nextInt(4) == 0 ? Arrays.copyOf(damaged, random.nextInt(whole.length)) : damaged);
            try {
                for (FilePart part : Recordings.parts(file, ReadOptions.DEFAULT)) {
                    Recording read = part.read();
                    assertThat(read.hasTrace() || !read.warnings().isEmpty()).isTrue();
                }
            } catch (UserException refusal) {
                assertThat(refusal)
                        .hasMessageContaining(folder.toString())
                        .message()
                        .doesNotContain("Exception");
            }
            Files.write(victim, whole);
        }
    }
}
