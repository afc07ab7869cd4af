package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Struct;

/** Archives, workbooks and array files, made from a simulated signal, and the shared samples of each kind. */
class ContainersTest {
    private static final float[] SIGNAL = Simulated.sinus(250, 8).lead().millivolts();

    @TempDir
    Path folder;

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static byte[] csv(String top) {
        return utf8(IntStream.range(0, SIGNAL.length)
                .mapToObj(i -> "" + SIGNAL[i])
                .collect(Collectors.joining("\n", top, "\n")));
    }

    static byte[] zip(Map<String, byte[]> members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> member : members.entrySet()) {
                zip.putNextEntry(new ZipEntry(member.getKey()));
                zip.write(member.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** Packs a WFDB record of two seconds, and a damaged annotation file, without compression. */
    private Path storedRecord() throws IOException {
        Path file = folder.resolve("record.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setMethod(ZipOutputStream.STORED);
            for (var member : List.of(
                    Map.entry("r.hea", utf8("r 1 128 256\nr.dat 16 200/mV 16 0 0 0 0 ECG\n")),
                    Map.entry("r.dat", new byte[512]),
                    Map.entry("r.atr", new byte[] {0, (byte) 0xEC, 1}))) {
                CRC32 sum = new CRC32();
                sum.update(member.getValue());
                ZipEntry entry = new ZipEntry(member.getKey());
                entry.setTimeLocal(LocalDateTime.of(2020, 2, 2, 2, 2, 2));
                entry.setSize(member.getValue().length);
                entry.setCrc(sum.getValue());
                zip.putNextEntry(entry);
                zip.write(member.getValue());
            }
        }
        return file;
    }

    @Test
    void anUncompressedArchiveIsNotTakenForItsFirstMember() throws Exception {
        Path file = storedRecord();
        byte[] bytes = Files.readAllBytes(file);
        // Python asks for version 20 of the format. Java's 10 is a line feed, which keeps the start from reading as a
        // header.
        bytes[4] = 20;
        assertThat(Recordings.read(Files.write(file, bytes)).lead().length()).isEqualTo(256);
    }

    @Test
    void aWarningAboutAMemberNamesNoTemporaryFile() throws Exception {
        assertThat(Recordings.read(storedRecord()).warnings())
                .anyMatch(warning -> warning.contains("r.atr"))
                .noneMatch(warning -> warning.contains(".rhythmdesk-"));
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    static ByteBuffer little(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private Path file(String name, byte[] content) throws IOException {
        return Files.write(folder.resolve(name), content);
    }

    private static void assertSignal(Recording recording, float[] expected) {
        assertThat(recording.lead().rateHz()).isEqualTo(250);
        Simulated.assertSameSignal(recording.lead().millivolts(), expected, 1e-3);
    }

    private static List<Path> temporaryFolders() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
            return files.filter(file -> file.toString().contains(".rhythmdesk-"))
                    .toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"field", "containers"})
    void theSharedFilesGiveTheirBeatsRatesAndGaps(String set) throws Exception {
        Path shared = SharedData.path("files/" + set);
        double[] beats = Files.readAllLines(shared.resolve("expected-beats.csv")).stream()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        List<Table.Row> rows =
                Table.read(shared.resolve("expected.csv"), "file").rows();
        assertThat(Listing.of(List.of(shared)).recordings()).hasSameSizeAs(rows);
        for (Table.Row row : rows) {
            Recording recording = Recordings.read(
                    shared.resolve(row.get("file")),
                    ReadOptions.DEFAULT.withRateHz(row.get("options").isEmpty() ? null : row.number("rate_hz")));
            Lead lead = recording.lead();
            assertThat(lead.rateHz() / row.number("rate_hz"))
                    .as(row.get("file"))
                    .isCloseTo(1, within(2e-3));
            List<Span> missing = Pattern.compile("([\\d.]+)-([\\d.]+)")
                    .matcher(row.get("missing_s"))
                    .results()
                    .map(span -> new Span(Double.parseDouble(span.group(1)), Double.parseDouble(span.group(2))))
                    .toList();
            for (int i = 0; i < lead.length(); i++) {
                double at = i / lead.rateHz();
                double outside = missing.stream()
                        .mapToDouble(span -> Math.max(span.startSeconds() - at, at - span.endSeconds()))
                        .min()
                        .orElse(1);
                assertThat(Math.abs(outside) < 0.02 || Float.isNaN(lead.millivolts()[i]) == outside < 0)
                        .as(row.get("file"))
                        .isTrue();
            }
            DoublePredicate scored = at -> at > 0.5
                    && at < lead.length() / lead.rateHz() - 0.5
                    && missing.stream()
                            .noneMatch(span -> at > span.startSeconds() - 0.15 && at < span.endSeconds() + 0.15);
            double[] found = Analyzer.standard().analyze(recording).beats().seconds();
            assertThat(BeatScore.of(
                                    Beats.of(Arrays.stream(beats).filter(scored).toArray()),
                                    Beats.of(Arrays.stream(found).filter(scored).toArray()),
                                    0.075)
                            .f1())
                    .as(row.get("file"))
                    .isEqualTo(1);
        }
    }

    @Test
    void anArchiveYieldsEachRecordingAndLeavesNothingBehind() throws Exception {
        List<Path> before = temporaryFolders();
        Path archive = file(
                "export.zip",
                zip(Map.of(
                        "README.txt", utf8("Two ECGs"),
                        "__MACOSX/._a.csv", new byte[40],
                        "ecg/a.csv.gz", gzip(csv("Rate: 250 Hz\necg_mV\n")),
                        "ecg/b.hea", utf8("b 1 250\nb.dat 16 1000 16 0\n"),
                        "ecg/b.dat", BinaryFilesTest.words(1, false),
                        "ecg/c.csv", csv("ecg_mV\n"),
                        "ecg/episodes.csv", utf8("episode,patient\nb,p7\n"))));
        List<FilePart> parts = Recordings.parts(archive, ReadOptions.DEFAULT);
        assertThat(parts).hasSize(3);
        assertSignal(parts.get(0).read(), SIGNAL);
        assertThat(parts.get(1).read().facts().patientId()).isEqualTo("p7");
        assertThatThrownBy(parts.get(2)::read)
                .isInstanceOf(AmbiguousFileException.class)
                .hasMessageStartingWith(archive.resolve("ecg").resolve("c.csv") + ": ");
        assertThat(temporaryFolders()).isSubsetOf(before);
        assertSignal(parts.get(1).read(), SIGNAL);
        assertThat(Recordings.read(archive).warnings())
                .singleElement()
                .asString()
                .contains("3 episodes");
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(archive);
        assertThat(temporaryFolders()).isSubsetOf(before);
    }

    @Test
    void archivesBeyondTheLimitsOrDamagedAreRefused() throws Exception {
        byte[] csv = csv("Rate: 250 Hz\necg_mV\n");
        Map<String, byte[]> archives = Map.of(
                "outside the archive", zip(Map.of("../a.csv", csv)),
                "deeper than the limit", zip(Map.of("b.zip", zip(Map.of("c.zip", zip(Map.of("d.csv.gz", gzip(csv))))))),
                "20000 files",
                        zip(IntStream.rangeClosed(0, 20_000)
                                .boxed()
                                .collect(Collectors.toMap(i -> i + "/", i -> new byte[0]))),
                "128 MB", gzip(new byte[129 << 20]),
                "damaged or cut off", Arrays.copyOf(gzip(csv), 900),
                "no recording", zip(Map.of("notes.txt", utf8("Nothing here"))));
        for (Map.Entry<String, byte[]> archive : archives.entrySet()) {
            Path file = file("a.zip", archive.getValue());
            assertThatThrownBy(() -> Recordings.read(file)).hasMessageContainingAll("a.zip", archive.getKey());
        }
    }

    static byte[] workbook(String... sheets) throws IOException {
        Map<String, byte[]> members = new HashMap<>();
        String types = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
        StringBuilder list = new StringBuilder();
        StringBuilder links = new StringBuilder();
        for (int s = 1; s <= sheets.length; s++) {
            list.append("<sheet name='S#' sheetId='#' r:id='r#'/>".replace("#", "" + s));
            links.append("<Relationship Id='r#' Target='worksheets/sheet#.xml'/>".replace("#", "" + s));
            StringBuilder rows = new StringBuilder();
            List<String> lines = sheets[s - 1].lines().toList();
            for (int r = 1; r <= lines.size(); r++) {
                rows.append("<row r='" + r + "'>");
                char column = 'A';
                for (String cell : lines.get(r - 1).split(";")) {
                    rows.append("<c r='" + column++ + r + "'")
                            .append(
                                    cell.matches("@?[-\\d.E]+")
                                            ? (cell.startsWith("@") ? " s='1'" : "") + "><v>" + cell.replace("@", "")
                                                    + "</v></c>"
                                            : " t='inlineStr'><is><t>" + cell + "</t></is></c>");
                }
                rows.append("</row>");
            }
            members.put(
                    "xl/worksheets/sheet" + s + ".xml",
                    utf8("<worksheet><sheetData>" + rows + "</sheetData></worksheet>"));
        }
        members.put(
                "[Content_Types].xml",
                utf8("<Types><Override PartName='/xl/workbook.xml' ContentType='" + types
                        + "sheet.main+xml'/><Override PartName='/xl/styles.xml' ContentType='" + types
                        + "styles+xml'/></Types>"));
        members.put(
                "xl/styles.xml",
                utf8("<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"));
        members.put(
                "xl/workbook.xml",
                utf8("<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
                        + list + "</sheets></workbook>"));
        members.put("xl/_rels/workbook.xml.rels", utf8("<Relationships>" + links + "</Relationships>"));
        return zip(members);
    }

    @Test
    void workbooksHoldSignalsAndLabelTables() throws Exception {
        Path book = file(
                "bench.xlsx",
                workbook(
                        "Notes",
                        IntStream.range(0, SIGNAL.length)
                                .mapToObj(i -> "@" + (46_095.5 + i / 250.0 / 86_400) + ";" + SIGNAL[i])
                                .collect(Collectors.joining("\n", "When;ECG (mV)\n", ""))));
        file("episodes.xlsx", workbook("Notes", "Episode;Patient;Labels\nbench.xlsx;p7;af, noise"));
        Recording recording = Recordings.read(book);
        assertSignal(recording, SIGNAL);
        assertThat(recording.facts().recordedAt()).isEqualTo(LocalDateTime.of(2026, 3, 14, 12, 0));
        assertThat(recording.facts().patientId()).isEqualTo("p7");
        assertThat(LabelTables.beside(folder).entry("bench").labels()).containsExactly(Label.AF, Label.NOISE);
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(book);
    }

    @Test
    void aWorkbookWhoseCellsLieFarApartIsRefusedByALimit() throws Exception {
        Path book = file("far.xlsx", workbook("1"));
        try (FileSystem members = FileSystems.newFileSystem(book)) {
            Files.writeString(
                    members.getPath("xl/worksheets/sheet1.xml"),
                    IntStream.range(1, 2000)
                            .mapToObj(row -> "<row r='#'><c r='XFD#'><v>1</v></c></row>".replace("#", "" + row))
                            .collect(Collectors.joining("", "<worksheet><sheetData>", "</sheetData></worksheet>")));
        }
        assertThatThrownBy(() -> Recordings.read(book)).hasMessageContaining("limit of 20 million");
    }

    static byte[] npy(String type, boolean byColumn, String shape, byte[] data) {
        byte[] header = utf8("{'descr': " + type + ", 'fortran_order': " + (byColumn ? "True" : "False")
                + ", 'shape': (" + shape + "), }\n");
        return little(10 + header.length + data.length)
                .put((byte) 0x93)
                .put(utf8("NUMPY\1\0"))
                .putShort((short) header.length)
                .put(header)
                .put(data)
                .array();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void numpyArraysInEitherOrder(boolean byColumn) throws Exception {
        byte[] labels = "Cz\0ECG".getBytes(Charset.forName("UTF-32LE"));
        Recording recording = Recordings.read(file(
                "a.npz",
                zip(Map.of(
                        "data.npy", npy("'<i2'", byColumn, "2000, 2", BinaryFilesTest.words(2, byColumn)),
                        "labels.npy", npy("'<U3'", false, "2,", labels),
                        "unit.npy", npy("'|S2'", false, "", utf8("uV")),
                        "meta.npy", npy("'|O'", false, "", new byte[9]),
                        "fs.npy", npy("'|u1'", false, "", new byte[] {(byte) 250})))));
        assertSignal(recording, SIGNAL);
        assertThat(recording.warnings()).singleElement().asString().contains("pickled", "meta");
    }

    @Test
    void numpyRecordsAreReadAndPicklesOrFalseShapesRefused() throws Exception {
        ByteBuffer records = little(12 * SIGNAL.length);
        IntStream.range(0, SIGNAL.length)
                .forEach(i -> records.putDouble(i / 250.0).putFloat(SIGNAL[i]));
        assertSignal(
                Recordings.read(
                        file("a.npy", npy("[('time', '<f8'), ('ecg', '<f4')]", false, "2000,", records.array()))),
                SIGNAL);
        assertThatThrownBy(() -> Recordings.read(file("b.npy", npy("'|O'", false, "99,", new byte[999]))))
                .hasMessageContaining("pickled");
        assertThatThrownBy(() -> Recordings.read(file("c.npy", npy("'<f8'", false, "999999999999,", new byte[999]))))
                .hasMessageContaining("cut off");
    }

    @Test
    void matlab73WithAStruct() throws Exception {
        Path plain = folder.resolve("plain.h5");
        try (WritableHdfFile hdf = HdfFile.write(plain)) {
            WritableGroup struct = hdf.putGroup("rec");
            struct.putDataset("ecg", new float[][] {SIGNAL}).putAttribute("MATLAB_class", "single");
            struct.putDataset("fs", new double[][] {{250}}).putAttribute("MATLAB_class", "double");
            struct.putDataset("unit", new short[][] {{'m'}, {'V'}}).putAttribute("MATLAB_class", "char");
        }
        // MATLAB's own header stands before the HDF5 data, whose base address and checksum must then follow suit.
        byte[] content = Files.readAllBytes(plain);
        ByteBuffer.wrap(content)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(12, 512)
                .putInt(44, io.jhdf.checksum.ChecksumUtils.checksum(Arrays.copyOf(content, 44)));
        Recording recording = Recordings.read(file(
                "a.mat",
                little(512 + content.length)
                        .put(utf8("MATLAB 7.3 MAT-file"))
                        .put(512, content)
                        .array()));
        assertSignal(recording, SIGNAL);
        assertThat(recording.lead().calibrated()).isTrue();
    }

    private static float[] withGap() {
        float[] expected = SIGNAL.clone();
        Arrays.fill(expected, 1000, 1250, Float.NaN);
        return expected;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eeglabWithABoundary(boolean numeric) throws Exception {
        ByteBuffer data = little(8 * 1750);
        IntStream.range(0, SIGNAL.length)
                .filter(i -> i < 1000 || i >= 1250)
                .forEach(i -> data.putFloat(i % 9).putFloat(1000 * SIGNAL[i]));
        Struct set = Mat5.newStruct()
                .set("srate", Mat5.newScalar(250))
                .set("nbchan", Mat5.newScalar(2))
                .set("pnts", Mat5.newScalar(1750))
                .set("data", Mat5.newString("a.fdt"))
                .set(
                        "chanlocs",
                        Mat5.newStruct(1, 2)
                                .set("labels", 0, Mat5.newString("Cz"))
                                .set("labels", 1, Mat5.newString("ECG")))
                .set(
                        "event",
                        Mat5.newStruct()
                                .set("type", numeric ? Mat5.newScalar(-99) : Mat5.newString("boundary"))
                                .set("latency", Mat5.newScalar(1000.5))
                                .set("duration", Mat5.newScalar(250)));
        Mat5.writeToFile(
                Mat5.newMatFile().addArray("EEG", set), folder.resolve("a.set").toFile());
        assertSignal(Recordings.read(file("a.fdt", data.array())), withGap());
        Mat5.writeToFile(
                Mat5.newMatFile().addArray("EEG", set.set("trials", Mat5.newScalar(7))),
                folder.resolve("a.set").toFile());
        assertThatThrownBy(() -> Recordings.read(folder.resolve("a.set"))).hasMessageContaining("epochs");
    }

    static void chunk(ByteBuffer file, int tag, int stream, byte[] content) {
        file.put((byte) 4)
                .putInt(6 + content.length)
                .putShort((short) tag)
                .putInt(stream)
                .put(content);
    }

    @Test
    void xdfWithMarkersAndADropout() throws Exception {
        ByteBuffer file = little(20_000).put(utf8("XDF:"));
        String info =
                "<info><name>%s</name><type>%s</type><channel_count>1</channel_count><nominal_srate>%s</nominal_srate><channel_format>%s</channel_format></info>";
        chunk(file, 2, 1, utf8(info.formatted("Keys", "Markers", "0", "string")));
        chunk(file, 2, 2, utf8(info.formatted("Strap", "ECG", "250", "float32")));
        for (int from = 0; from < SIGNAL.length; from += from == 875 ? 375 : 125) {
            ByteBuffer samples = little(2 + 8 + 5 * 125)
                    .put((byte) 1)
                    .put((byte) 125)
                    .put((byte) 8)
                    .putDouble(900 + from / 250.0)
                    .putFloat(SIGNAL[from]);
            IntStream.range(from + 1, from + 125)
                    .forEach(i -> samples.put((byte) 0).putFloat(SIGNAL[i]));
            chunk(file, 3, 2, samples.array());
        }
        assertSignal(Recordings.read(file("a.xdf", Arrays.copyOf(file.array(), file.position()))), withGap());
        assertThat(Recordings.read(file("b.xdf", Arrays.copyOf(file.array(), file.position() - 9)))
                        .warnings())
                .anyMatch(warning -> warning.contains("cut off"));
    }
}
