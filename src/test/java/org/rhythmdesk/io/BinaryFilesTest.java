package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.io.source.Units;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

class BinaryFilesTest {
    private static final Lead LEAD = Simulated.sinus(250, 8).lead();

    @TempDir
    Path folder;

    static byte[] words(int channels, boolean byChannel) {
        ByteBuffer bytes = ByteBuffer.allocate(2 * channels * LEAD.length()).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < channels * LEAD.length(); i++) {
            int channel = byChannel ? i / LEAD.length() : i % channels;
            bytes.putShort((short) Math.round(
                    1000 * LEAD.millivolts()[byChannel ? i % LEAD.length() : i / channels] * (channel + 1) / channels));
        }
        return bytes.array();
    }

    static Path brainVision(Path folder, String orientation) throws IOException {
        Files.write(folder.resolve("amp.eeg"), words(2, orientation.equals("VECTORIZED")));
        Files.writeString(folder.resolve("amp.vmrk"), "[Marker Infos]\nMk1=New Segment,,1,1,0,20260314092653000000\n");
        return Files.writeString(
                folder.resolve("amp.vhdr"),
                "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=amp.eeg\nDataOrientation="
                        + orientation
                        + "\nNumberOfChannels=2\nSamplingInterval=4000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Cz,,0.1\nCh2=ECG,,1,µV\n",
                Charset.forName("windows-1252"));
    }

    static Path matlab(Path folder, boolean compressed) throws IOException {
        Matrix signals = Mat5.newMatrix(2, LEAD.length());
        IntStream.range(0, LEAD.length()).forEach(i -> signals.setDouble(1, i, 1000 * LEAD.millivolts()[i]));
        Path file = folder.resolve("lab.mat");
        try (var sink = us.hebi.matlab.mat.types.Sinks.newStreamingFile(file.toFile())) {
            Mat5.newWriter(sink)
                    .setDeflateLevel(compressed ? 1 : 0)
                    .writeMat(Mat5.newMatFile()
                            .addArray(
                                    "rec",
                                    Mat5.newStruct()
                                            .set("data", signals)
                                            .set("Fs", Mat5.newScalar(250))
                                            .set("unit", Mat5.newString("uV"))));
        }
        return file;
    }

    private static void assertLead(Recording recording) {
        assertThat(recording.lead().rateHz()).isEqualTo(250);
        Simulated.assertSameSignal(recording.lead().millivolts(), LEAD.millivolts(), 1e-3);
    }

    private static boolean run(String... command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectErrorStream(true)
                    .start();
            return process.waitFor() == 0;
        } catch (IOException absent) {
            return Assumptions.abort(command[0] + " is not installed");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"MULTIPLEXED", "VECTORIZED"})
    void brainVisionOpensByAnyOfItsFiles(String orientation) throws Exception {
        brainVision(folder, orientation);
        for (String name : List.of("amp.vhdr", "amp.eeg", "amp.vmrk")) {
            assertLead(Recordings.read(folder.resolve(name)));
        }
        assertThat(Recordings.read(folder.resolve("amp.vhdr")).facts().recordedAt())
                .isEqualTo(LocalDateTime.of(2026, 3, 14, 9, 26, 53));
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(folder.resolve("amp.vhdr"));
    }

    @Test
    void aMatlabStructWithADeadRowBesideTheEcg() throws Exception {
        assertLead(Recordings.read(matlab(folder, true)));
    }

    @Test
    void aFormatIsKnownByItsContent() throws Exception {
        Exports.signals(folder.resolve("a.edf"), List.of(LEAD), EpisodeFacts.NONE);
        assertLead(Recordings.read(Files.move(folder.resolve("a.edf"), folder.resolve("a.csv"))));
        assertLead(Recordings.read(Files.move(matlab(folder, false), folder.resolve("b.txt"))));
    }

    @Test
    void aDeadLeadIsPassedOver() throws Exception {
        Exports.signals(
                folder.resolve("a.edf"),
                List.of(new Lead("ECG I", 250, new float[LEAD.length()]), new Lead("ECG II", 250, LEAD.millivolts())),
                EpisodeFacts.NONE);
        Recording recording = Recordings.read(folder.resolve("a.edf"));
        assertLead(recording);
        assertThat(recording.warnings()).singleElement().asString().contains("ECG I holds no signal");
    }

    @ParameterizedTest
    @ValueSource(strings = {"uV", "µV", "μV", "UV", "ΜV", "microvolts", "Mikrovolt", "мкВ", "Âµv"})
    void everySpellingOfMicrovolts(String unit) {
        assertThat(Units.millivoltsPer(unit)).hasValue(1e-3);
    }

    @Test
    void segmentsOfVariableLayoutWithAGap() throws Exception {
        Files.write(folder.resolve("s1.dat"), words(2, false));
        Files.write(folder.resolve("s2.dat"), words(1, false));
        Files.writeString(
                folder.resolve("layout.hea"), "layout 2 250 0\n~ 0 1/mmHg 16 0 0 0 0 ABP\n~ 0 1/mV 16 0 0 0 0 II\n");
        Files.writeString(
                folder.resolve("s1.hea"),
                "s1 2 250 2000\ns1.dat 16 1/mmHg 16 0 0 0 0 ABP\ns1.dat 16 1000/mV 16 0 0 0 0 II\n");
        Files.writeString(folder.resolve("s2.hea"), "s2 1 250 2000\ns2.dat 16 1/uV 16 0 0 0 0 II\n");
        Files.writeString(
                folder.resolve("all.hea"), "all/4 2 250 4500 10:00:00 0/0/0\nlayout 0\ns1 2000\n~ 500\ns2 2000\n");
        Lead lead = Recordings.read(folder.resolve("all.hea")).lead();
        Simulated.assertSameSignal(lead.slice(new Span(0, 8)).millivolts(), LEAD.millivolts(), 1e-3);
        Simulated.assertSameSignal(lead.slice(new Span(10, 18)).millivolts(), LEAD.millivolts(), 1e-3);
        assertThat(lead.millivolts()[2499]).isNaN();
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(folder.resolve("all.hea"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-0", "-5", "-8"})
    void flacFromTheReferenceEncoder(String level) throws Exception {
        Path raw = Files.write(folder.resolve("raw"), words(2, false));
        assertThat(run(
                        "flac",
                        level,
                        "--force-raw-format",
                        "--endian=little",
                        "--sign=signed",
                        "--channels=2",
                        "--bps=16",
                        "--sample-rate=96000",
                        "--blocksize=576",
                        "-o",
                        folder.resolve("f.dat").toString(),
                        raw.toString()))
                .isTrue();
        Files.writeString(
                folder.resolve("f.hea"), "f 2 250\nf.dat 516 500/mV 16 0 0 0 0 I\nf.dat 516 1000/mV 16 0 0 0 0 II\n");
        assertLead(Recordings.read(folder.resolve("f.dat")));
        assertLead(Recordings.read(folder.resolve("f.hea"), ReadOptions.DEFAULT.withChannel("ii")));
    }

    @Test
    void biosigReadsTheEdfThatWeWrite() throws Exception {
        Exports.signals(
                folder.resolve("a.edf"),
                List.of(LEAD),
                new EpisodeFacts("p1", null, null, LocalDateTime.of(2026, 1, 2, 3, 4), Trigger.AF, 2.5, null));
        assertThat(run(
                        "save2gdf",
                        "-f=ASCII",
                        folder.resolve("a.edf").toString(),
                        folder.resolve("out.txt").toString()))
                .isTrue();
        double[] theirs = Files.readAllLines(folder.resolve("out.a01")).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(theirs).hasSize(LEAD.length());
        IntStream.range(0, theirs.length)
                .forEach(i -> assertThat(theirs[i]).isCloseTo(LEAD.millivolts()[i], within(1e-3)));
    }

    @Test
    void aHeaderCannotReachOutsideItsFolder() throws Exception {
        Path outside = Files.write(folder.resolve("outside.dat"), words(1, false));
        Path inner = Files.createDirectory(folder.resolve("inner"));
        Files.createSymbolicLink(inner.resolve("link.dat"), outside);
        for (String name : List.of("../outside.dat", outside.toString(), "link.dat")) {
            Path header = Files.writeString(inner.resolve("r.hea"), "r 1 250\n" + name + " 16 1000 16 0 0 0 0 ECG\n");
            Path amplifier = Files.writeString(
                    inner.resolve("r.vhdr"),
                    Files.readString(brainVision(folder, "MULTIPLEXED"), StandardCharsets.ISO_8859_1)
                            .replace("amp.eeg", name));
            assertThatThrownBy(() -> Recordings.read(header)).hasMessageContaining("outside its own folder");
            assertThatThrownBy(() -> Recordings.read(amplifier)).hasMessageContaining("outside its own folder");
        }
    }

    @Test
    void memoryFollowsTheFileAndNotItsHeader() throws Exception {
        Files.write(folder.resolve("r.dat"), words(1, false));
        Recording claimed = Recordings.read(
                Files.writeString(folder.resolve("r.hea"), "r 1 250 999999999\nr.dat 16 1000 16 0 0 0 0 ECG\n"));
        assertLead(claimed);
        assertThat(claimed.warnings()).singleElement().asString().contains("shorter");
        Path gap = Files.writeString(folder.resolve("g.hea"), "g/2 1 250\n~ 900000000\nr 2000\n");
        assertThatThrownBy(() -> Recordings.read(gap)).hasMessageContaining("gaps are far longer");
    }

    @Test
    void annotationsComeBackWithTheirNotes() throws Exception {
        List<Annotation> written = List.of(
                new Annotation(0.5, '+', "(AFIB"), new Annotation(0.5, 'N', ""), new Annotation(9000.25, 'V', ""));
        AnnotationFile.write(folder.resolve("r.atr"), written, 360);
        assertThat(AnnotationFile.read(folder.resolve("r.atr"), 1)).isEqualTo(written);
    }

    @Test
    void mitBihRecordHasItsPublishedBeatCount() throws Exception {
        Recording record = Recordings.read(SharedData.path("ecg/mitdb/100.atr"));
        assertThat(record.referenceBeats().count()).isEqualTo(2273);
        assertThat(record.lead().millivolts()[0]).isEqualTo(-0.145f);
    }

    @Test
    void aPauseBetweenBrainVisionSegmentsKeepsItsLength() throws Exception {
        Path header = brainVision(folder, "MULTIPLEXED");
        Files.writeString(
                folder.resolve("amp.vmrk"),
                "Mk2=New Segment,,1001,1,0,20260314092659000000\n",
                StandardOpenOption.APPEND);
        Lead lead = Recordings.read(header).lead();
        assertThat(lead.millivolts()[1499]).isNaN();
        Simulated.assertSameSignal(
                lead.slice(new Span(6, 10)).millivolts(),
                LEAD.slice(new Span(4, 8)).millivolts(),
                1e-3);
    }

    @Test
    void eachMatlabSignalHasItsOwnRateAndTheTimesOverruleIt() throws Exception {
        Matrix ecg = Mat5.newMatrix(LEAD.length(), 1);
        Matrix times = Mat5.newMatrix(LEAD.length(), 1);
        for (int i = 0; i < LEAD.length(); i++) {
            ecg.setDouble(i, LEAD.millivolts()[i]);
            times.setDouble(i, i / 250.0);
        }
        Path file = folder.resolve("a.mat");
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray("fs_ppg", Mat5.newScalar(50))
                        .addArray("ppg", Mat5.newMatrix(400, 1))
                        .addArray("fs_ecg", Mat5.newScalar(250))
                        .addArray("ecg", ecg),
                file.toFile());
        assertLead(Recordings.read(file));
        Mat5.writeToFile(
                Mat5.newMatFile()
                        .addArray("fs", Mat5.newScalar(500))
                        .addArray("t", times)
                        .addArray("ecg", ecg),
                file.toFile());
        assertLead(Recordings.read(file));
        assertThat(Recordings.read(file).warnings()).anyMatch(warning -> warning.contains("500"));
    }

    @Test
    void anEdfWithUnsignedSamplesAPaddedHeaderAndALineBreakInTheName() throws Exception {
        String header = String.format(
                Locale.ROOT,
                "%-8s%-160s14.03.2609.26.53%-52s%-8s%-8s%-4s%-96s%-8s%-8s%-8s%-8s%-88s%-552s",
                0,
                "Ann\nLee",
                1024,
                1,
                8,
                1,
                "ECG",
                "mV",
                "-32.768",
                "32.767",
                0,
                65535,
                LEAD.length());
        byte[] samples = words(1, false);
        for (int i = 1; i < samples.length; i += 2) {
            samples[i] ^= (byte) 0x80;
        }
        Path file = Files.writeString(folder.resolve("a.edf"), header);
        assertLead(Recordings.read(Files.write(file, samples, StandardOpenOption.APPEND)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "r.dat 16 1000.0(0.0)/mV 16 0 0.0 0 0 ECG lead",
                "r.dat 16 1000 16 0 ECG lead",
                "old.dat 16 1000 16 0 0 0 0 ECG lead"
            })
    void looseOrRenamedWfdbHeaders(String line) throws Exception {
        Files.write(folder.resolve("r.dat"), words(1, false));
        Recording recording = Recordings.read(Files.writeString(folder.resolve("r.hea"), "r 1 250\n" + line + "\n"));
        assertLead(recording);
        assertThat(recording.lead().name()).isEqualTo("ECG lead");
        assertThat(recording.warnings()).hasSize(line.startsWith("old") ? 1 : 0);
    }

    @Test
    void samplesBeyondTheStatedLengthAndAnnotationsThatAreTextAreReported() throws Exception {
        Files.write(folder.resolve("r.dat"), words(1, false));
        Files.writeString(folder.resolve("r.atr"), "0:00.214 77 N\n0:01.028 370 N\n");
        Recording recording =
                Recordings.read(Files.writeString(folder.resolve("r.hea"), "r 1 250 500\nr.dat 16 1000\n"));
        assertThat(recording.referenceBeats()).isNull();
        assertThat(String.join("\n", recording.warnings()))
                .contains("last 6.0 s were left out", "no WFDB annotation file");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"version https://git-lfs.github.com/spec/v1\nsize 4000\n", "<!DOCTYPE html><p>Not found</p>"})
    void aFailedDownloadIsRefusedAndNeverSkipped(String text) throws Exception {
        Files.writeString(folder.resolve("r.dat"), text);
        Path header = Files.writeString(folder.resolve("r.hea"), "r 1 250\nr.dat 16 1000\n");
        Path edf = Files.writeString(folder.resolve("a.edf"), text);
        assertThatThrownBy(() -> Recordings.read(header)).hasMessageContaining("download it again");
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(edf, header);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileWhoseNameIsInAnotherEncodingIsListedAndRead() throws Exception {
        Exports.signals(folder.resolve("a.edf"), List.of(LEAD), EpisodeFacts.NONE);
        Assumptions.assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "The locale is not UTF-8");
        // A path from a URI keeps its bytes, here the Latin-1 of an old archive.
        Path odd = Files.move(folder.resolve("a.edf"), Path.of(URI.create(folder.toUri() + "M%FCller.edf")));
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(odd);
        assertLead(Recordings.read(odd));
    }
}
