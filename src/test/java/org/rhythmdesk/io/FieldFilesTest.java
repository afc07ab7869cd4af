package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.io.source.Limits;
import org.rhythmdesk.io.source.timing.Pieces;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.task.UserException;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

/** Files as straps, loggers and lab software write them, made from a simulated signal. */
class FieldFilesTest {
    private static final float[] SIGNAL = Simulated.sinus(130, 30).lead().millivolts();
    private static final int PACKET = 65;

    @TempDir
    Path folder;

    private Path write(String top, IntStream rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve("ecg.csv"), rows.mapToObj(row).collect(Collectors.joining("\n", top, "\n")));
    }

    private static IntStream all() {
        return IntStream.range(0, SIGNAL.length);
    }

    private static String en(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    private static float[] without(IntPredicate lost) {
        float[] expected = SIGNAL.clone();
        all().filter(lost).forEach(i -> expected[i] = Float.NaN);
        return expected;
    }

    private static Recording assertRead(Path file, float[] expected) throws UserException {
        Recording recording = Recordings.read(file);
        assertThat(recording.lead().rateHz()).isCloseTo(130, within(0.26));
        Simulated.assertSameSignal(recording.lead().millivolts(), expected, 3e-3);
        return recording;
    }

    @ParameterizedTest
    @CsvSource({
        "shared,0,0",
        "shared,7,0",
        "shared,3,0",
        "shared,7,90",
        "last,0,0",
        "last,7,90",
        "first,7,0",
        "burst,7,40",
        "clock,7,0"
    })
    void timesByThePacket(String stamped, int lostEvery, int jitterMs) throws Exception {
        IntPredicate lost = i -> lostEvery > 0 && i / PACKET % lostEvery == 1;
        int[] delays = new Random(3).ints(100, 0, jitterMs + 1).toArray();
        Path file = write("horodatage,ecg_mV\n", all().filter(lost.negate()), i -> {
            long ms = 1_773_480_413_000L + i / PACKET * 500L + delays[i / PACKET];
            return switch (stamped) {
                        case "last" -> i % PACKET == PACKET - 1 ? "" + ms : "";
                        case "first" -> i % PACKET == 0 ? "" + ms : "";
                        case "burst" -> en("%.2f", ms + i % PACKET * 0.05);
                        case "clock" ->
                            i % PACKET == 0 ? Instant.ofEpochMilli(ms).toString() : "";
                        default -> "" + ms;
                    }
                    + en(",%.4f", SIGNAL[i]);
        });
        assertThat(assertRead(file, without(lost)).warnings()).hasSize(lostEvery > 0 ? 1 : 0);
    }

    @Test
    void packetsThatAreLateUnequalOrSentTwiceLoseNothing() throws Exception {
        assertRead(
                write(
                        "time_ms,ecg_mV\n",
                        all(),
                        i -> en("%d,%.4f", i / PACKET * 500 + (i / PACKET % 20 == 9 ? 480 : 0), SIGNAL[i])),
                SIGNAL);
        assertRead(
                write(
                        "time_s,ecg_mV\n",
                        all(),
                        i -> en("%.3f,%.4f", (i / 100 * 100 + (i % 100 < 30 ? 29 : 99)) / 130.0, SIGNAL[i])),
                SIGNAL);
        assertRead(
                write(
                        "time_ms,ecg_mV\n",
                        IntStream.concat(all().limit(10 * PACKET), all().skip(9 * PACKET)),
                        i -> en("%d,%.4f", i / PACKET * 500, SIGNAL[i])),
                SIGNAL);
    }

    @Test
    void aLossAmongTimesInWholeSecondsHasItsTrueLength() throws Exception {
        IntPredicate lost = i -> i >= 1300 && i < 1560;
        assertRead(
                write("time_s,ecg_mV\n", all().filter(lost.negate()), i -> en("%d,%.4f", i / 130, SIGNAL[i])),
                without(lost));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, PACKET})
    void packetsOutOfOrderAreSorted(int rowsOfOneTime) throws Exception {
        IntStream rows = all().map(i -> i / PACKET == 5 ? i + PACKET : i / PACKET == 6 ? i - PACKET : i);
        Path file =
                write("zaman damgası,ecg_mV\n", rows, i -> en("%.3f,%.4f", (i - i % rowsOfOneTime) / 0.13, SIGNAL[i]));
        assertThat(assertRead(file, SIGNAL).warnings())
                .singleElement()
                .asString()
                .contains("out of order");
    }

    @Test
    void theUsersRateAlwaysWins() throws Exception {
        ReadOptions options = ReadOptions.DEFAULT.withRateHz(131.0);
        IntPredicate lost = i -> i / PACKET == 7;
        Lead near = Recordings.read(
                        write(
                                "time_ms,ecg_mV\n",
                                all().filter(lost.negate()),
                                i -> en("%d,%.4f", i / PACKET * 500, SIGNAL[i])),
                        options)
                .lead();
        assertThat(near.rateHz()).isEqualTo(131);
        Simulated.assertSameSignal(near.millivolts(), without(lost), 1e-3);
        Recording backward = Recordings.read(
                write("time_s,ecg_mV\n", all(), i -> en("%.3f,%.4f", i / 130.0 % 7, SIGNAL[i])), options);
        Simulated.assertSameSignal(backward.lead().millivolts(), SIGNAL, 1e-3);
        assertThat(backward.warnings()).singleElement().asString().contains("--rate was used");
        Recording stated = Recordings.read(BinaryFilesTest.brainVision(folder, "MULTIPLEXED"), options);
        assertThat(stated.lead().rateHz()).isEqualTo(131);
        assertThat(stated.warnings()).singleElement().asString().contains("250", "131");
    }

    private Path blocks(boolean timed, IntPredicate lost, String laterRange) throws IOException {
        return write(
                "",
                all().filter(lost.negate()),
                i -> (i % 650 != 0
                                ? ""
                                : en(
                                        "Interval=\t%.8f s\nExcelDateTime=\t%.15e\t14/03/26\nChannelTitle=\tPulse\tECG\nRange=\t10.000 V\t%s\n",
                                        1 / 130.0, 46_095.4 + i / 130.0 / 86_400, i == 0 ? "2.000 mV" : laterRange))
                        + (timed ? en("%.5f\t", i % 650 / 130.0) : "")
                        + en("%.4f\t%.4f", Math.sin(i / 20.0), SIGNAL[i]));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aHeaderThatRepeatsPlacesEachBlock(boolean timed) throws Exception {
        assertThat(assertRead(blocks(timed, i -> false, "5.000 mV"), SIGNAL).warnings())
                .isEmpty();
        IntPredicate lost = i -> i >= 2300 && i < 2600;
        assertRead(blocks(timed, lost, "2.000 mV"), without(lost));
        assertThatThrownBy(() -> Recordings.read(blocks(timed, lost, "500 µV")))
                .hasMessageContaining("changes the rate, the leads or their units");
    }

    @Test
    void blocksWithoutDatesAreJoinedWithAWarning() throws Exception {
        Path file = write(
                "",
                all(),
                i -> (i % 1950 == 0 ? "time_s,ecg_mV\n" : "") + en("%.4f,%.4f", i % 1950 / 130.0, SIGNAL[i]));
        assertThat(assertRead(file, SIGNAL).warnings())
                .singleElement()
                .asString()
                .contains("without the time between");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# OpenSignals\n# {\"00\": {\"sensor\": [\"BVP\", \"ECG\"], \"label\": [\"A1\", \"A2\"], \"column\": [\"nSeq\", \"A1\", \"A2\"], \"sampling rate\": 130}}\n# EndOfHeader\n",
                "# Labels:=\tBVP\tECG\n# Sampling Rate (Hz):= 130.00\n"
            })
    void aHeaderThatNamesTheEcgColumn(String top) throws Exception {
        Path file = write(top, all(), i -> en("%d\t%.4f\t%.4f", i % 16, SIGNAL[(i + 30) % SIGNAL.length], SIGNAL[i]));
        assertThat(assertRead(file, SIGNAL).lead().name()).isEqualTo("ECG");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tempo_ms", "temps", "waktu", "χρόνος", "시간"})
    void aTimeColumnInAnyLanguage(String heading) throws Exception {
        assertRead(write(heading + ",ecg\n", all(), i -> en("%.0f,%.4f", 812 + i / 0.13, SIGNAL[i])), SIGNAL);
    }

    private static String list(int from, int count) {
        return IntStream.range(from, from + count)
                .mapToObj(i -> en("%.4f", SIGNAL[i]))
                .collect(Collectors.joining(",", "\"[", "]\""));
    }

    @Test
    void aBadCellInTheFirstRowDoesNotHideTheColumnsThatACommentNames() throws Exception {
        Path file = write(
                "# Labels:=\tBVP\tECG\n# Sampling Rate (Hz):= 130.00\n",
                all(),
                i -> en("%s\t%.4f\t%.4f", i == 0 ? "about 0" : i % 16, SIGNAL[(i + 30) % SIGNAL.length], SIGNAL[i]));
        assertThat(Recordings.read(file).lead().name()).isEqualTo("ECG");
    }

    @Test
    void aListInACellSurvivesUnitsLineBreaksAndRowsWithoutSamples() throws Exception {
        Path file = write(
                "date,note,frequency,signal\n,,Hz,\n",
                IntStream.of(1),
                day -> "2026-03-01T09:26:53,\"dizzy,\nsat down\",130," + list(0, SIGNAL.length) + "\n,,,\nTotal,,130,");
        assertRead(file, SIGNAL);
        assertThat(Recordings.parts(file, ReadOptions.DEFAULT)).hasSize(1);
    }

    @Test
    void aCellThatHoldsARecordingOrAPacket() throws Exception {
        Path file = write(
                "Watch export\n\ndate,frequency,signal,note\n",
                IntStream.of(1, 2),
                day -> en("2026-03-0%dT09:26:53,130,%s,x", day, list(0, SIGNAL.length)));
        assertRead(file, SIGNAL);
        assertThat(Recordings.parts(file, ReadOptions.DEFAULT)
                        .get(1)
                        .read()
                        .facts()
                        .recordedAt())
                .isEqualTo(LocalDateTime.of(2026, 3, 2, 9, 26, 53));
        assertRead(
                write(
                        "time_ms,ecg_mV\n",
                        IntStream.range(0, SIGNAL.length / PACKET),
                        k -> 500 * k + "," + list(k * PACKET, PACKET)),
                SIGNAL);
    }

    @Test
    void anEmptyLeadIsReportedAndAFirstTimeMayBeMissing() throws Exception {
        assertThat(Recordings.read(write("time_s,ecg_mV\n", all(), i -> en("%.4f,", i / 130.0)))
                        .warnings())
                .singleElement()
                .asString()
                .contains("is empty");
        assertRead(
                write("time_s,ecg_mV\n", all(), i -> en("%.4f,%.4f", i == 0 ? Double.NaN : i / 130.0, SIGNAL[i])),
                SIGNAL);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Values in units of 5 µV\necg",
                "Resolution: 5 uV/LSB\necg",
                "Gain: 200 counts per mV\necg",
                "1 count = 0.005 mV\necg",
                "Divide by 200 to get millivolts\necg",
                "ECG [5 µV]"
            })
    void aScaleInWords(String top) throws Exception {
        assertThat(assertRead(
                                write(
                                        "Sampling rate: 130 Hz\n" + top + "\n",
                                        all(),
                                        i -> "" + Math.round(200 * SIGNAL[i])),
                                SIGNAL)
                        .lead()
                        .calibrated())
                .isTrue();
    }

    @Test
    void aScaleThatIsNotUnderstoodLeavesTheLeadUncalibrated() throws Exception {
        Recording recording = Recordings.read(write(
                "Sampling rate: 130 Hz\nValues in mV, multiplied by 20\necg\n",
                all(),
                i -> "" + Math.round(20 * SIGNAL[i])));
        assertThat(recording.lead().calibrated()).isFalse();
        assertThat(recording.warnings()).anyMatch(warning -> warning.contains("multiplied by 20"));
    }

    @Test
    void bareNumbersAboveASignalAreNoSamples() throws Exception {
        Recording recording = Recordings.read(
                write("1773480413\n130\n", all(), i -> en("%.4f", SIGNAL[i])), ReadOptions.DEFAULT.withRateHz(130.0));
        Simulated.assertSameSignal(recording.lead().millivolts(), SIGNAL, 1e-3);
        assertThat(recording.warnings()).anyMatch(warning -> warning.contains("1773480413, 130"));
    }

    @Test
    void wholeNumbersBeforeTheirTimesAreNoDecimals() throws Exception {
        assertRead(
                write(
                        "ecg_uV,timestamp\n",
                        all(),
                        i -> en("%.0f,%d", 1000 * SIGNAL[i], 1_773_480_413_000L + i / PACKET * 500)),
                SIGNAL);
    }

    @Test
    void headingsThatAreSwapped() throws Exception {
        assertThat(assertRead(write("time_s,ecg_mV\n", all(), i -> en("%.4f,%.4f", SIGNAL[i], i / 130.0)), SIGNAL)
                        .warnings())
                .singleElement()
                .asString()
                .contains("swapped");
    }

    @ParameterizedTest
    @CsvSource({"3,true", "30,true", "390,true", "5,false"})
    void aMatrixOfConsecutivePiecesIsJoined(int pieces, boolean inRows) throws Exception {
        int length = SIGNAL.length / pieces;
        Matrix matrix = inRows ? Mat5.newMatrix(pieces, length) : Mat5.newMatrix(length, pieces);
        all().forEach(i ->
                matrix.setDouble(inRows ? i / length : i % length, inRows ? i % length : i / length, SIGNAL[i]));
        Path file = folder.resolve("pieces.mat");
        Mat5.writeToFile(Mat5.newMatFile().addArray("ecg", matrix).addArray("fs", Mat5.newScalar(130)), file.toFile());
        assertThat(assertRead(file, SIGNAL).warnings()).anyMatch(warning -> warning.contains("consecutive pieces"));
    }

    @Test
    void leadsThatStartAndEndOnTheBaselineAreNoPieces() {
        assertThat(Pieces.followEachOther(
                        12,
                        SIGNAL.length,
                        (lead, i) -> i < 3 || i > SIGNAL.length - 4 ? 0 : SIGNAL[i] * (1 + lead / 20.0)))
                .isFalse();
    }

    @Test
    void aFileTooLargeForTheMemoryIsRefusedFromItsSize() {
        assertThatThrownBy(() -> Limits.checkHeld(folder, Runtime.getRuntime().maxMemory()))
                .hasMessageContaining("-Xmx");
    }

    @Test
    void wfdbNamesThatCarryAFolder() throws Exception {
        Files.write(folder.resolve("00001.dat"), BinaryFilesTest.words(1, false));
        Path header =
                Files.writeString(folder.resolve("00001.hea"), "records/00001 1 250\nrecords/00001.dat 16 1000\n");
        assertThat(Recordings.read(header).lead().length()).isEqualTo(2000);
        assertThat(Listing.of(List.of(folder)).recordings()).containsExactly(header);
    }

    @Test
    void brainVisionWithAnOffsetAndMarkersOfAnotherName() throws Exception {
        Path header = BinaryFilesTest.brainVision(folder, "MULTIPLEXED");
        float[] plain = Recordings.read(header).lead().millivolts();
        byte[] words = BinaryFilesTest.words(2, false);
        Files.write(
                folder.resolve("amp.eeg"),
                ByteBuffer.allocate(6 + words.length).put(6, words).array());
        Files.writeString(
                folder.resolve("other.vmrk"),
                "Mk1=New Segment,,1,1,0,20260314092653000000\nMk2=New Segment,,1001,1,0,20260314092659000000\n");
        Files.writeString(
                header,
                Files.readString(header, StandardCharsets.ISO_8859_1)
                        .replace("INT_16", "INT_16\nDataOffset=6\nMarkerFile=other.vmrk")
                        .replace("ECG,,1,", "ECG,,1.0e+000,"));
        float[] expected = Arrays.copyOf(plain, 2500);
        System.arraycopy(plain, 1000, expected, 1500, 1000);
        Arrays.fill(expected, 1000, 1500, Float.NaN);
        Simulated.assertSameSignal(Recordings.read(header).lead().millivolts(), expected, 1e-6);
    }

    @Test
    void edfKeepsAFractionOfASecondAndALateYear() throws Exception {
        EpisodeFacts facts = new EpisodeFacts(
                "p1", null, null, LocalDateTime.of(2091, 3, 14, 9, 26, 53, 394_500_000), Trigger.PAUSE, 12.5, null);
        Path file = folder.resolve("late.edf");
        float[] gapped = without(i -> i >= 500 && i < 700);
        Exports.signals(file, List.of(new Lead("ECG", 130, gapped)), facts);
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                .contains("14.03.yy09.26.53", "+0.3945\u0014\u0014");
        assertThat(assertRead(file, gapped).facts()).isEqualTo(facts);
    }

    @Test
    void edfNotesInASecondAnnotationSignal() throws Exception {
        Path file = folder.resolve("two.edf");
        Exports.signals(
                file,
                List.of(new Lead("ECG", 130, SIGNAL), new Lead("EDF Annotations", 130, SIGNAL)),
                EpisodeFacts.NONE);
        byte[] bytes = Files.readAllBytes(file);
        int recordBytes = (bytes.length - 1024) / 30;
        for (int record = 0; record < 30; record++) {
            int at = 1024 + record * recordBytes + 260;
            Arrays.fill(bytes, at, at + recordBytes - 260, (byte) 0);
            ByteBuffer.wrap(bytes).put(at, ("+" + record + "\u0014\u0014").getBytes(StandardCharsets.US_ASCII));
        }
        // The second signal becomes the longer one, so that a note fits into it.
        int counts = 256 + 3 * 216;
        ByteBuffer.wrap(bytes)
                .put(counts + 8, en("%-8d%-8d", 10, recordBytes / 2 - 140).getBytes(StandardCharsets.US_ASCII))
                .put(1024 + 280, "+7\u0014Trigger: af\u0014".getBytes(StandardCharsets.US_ASCII));
        assertThat(assertRead(Files.write(file, bytes), SIGNAL).facts().triggerSeconds())
                .isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({
        "250,250,",
        "250,125,",
        "250,1000,",
        "250,2000,too fast to be a human's",
        "1000,8000,too fast",
        "1000,200,too low"
    })
    void aRateThatMakesTheHeartImplausibleIsReported(double trueHz, double givenHz, String words) {
        List<String> warnings = new ArrayList<>();
        Plausibility.check(
                new Lead("ECG", givenHz, Simulated.sinus(trueHz, 30).lead().millivolts()),
                "mV",
                warning -> warnings.add(warning.text()));
        assertThat(warnings).hasSize(words == null ? 0 : 1).allMatch(warning -> warning.contains(words));
    }
}
