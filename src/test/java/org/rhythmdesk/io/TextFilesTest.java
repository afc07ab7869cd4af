package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;

class TextFilesTest {
    private static final float[] SIGNAL = Simulated.sinus(250, 8).lead().millivolts();

    @TempDir
    Path folder;

    private interface Row {
        String of(int index, double seconds, double millivolts);
    }

    private Path write(String top, double rateHz, Row row, Charset charset) throws IOException {
        return Files.write(
                folder.resolve("ecg.csv"),
                (top
                                + IntStream.range(0, SIGNAL.length)
                                        .mapToObj(i -> row.of(i, i / rateHz, SIGNAL[i]))
                                        .filter(Objects::nonNull)
                                        .collect(Collectors.joining("\r\n", "", "\r\n")))
                        .getBytes(charset));
    }

    private Recording read(String top, double rateHz, Row row) throws Exception {
        return Recordings.read(write(top, rateHz, row, StandardCharsets.UTF_8));
    }

    private static String en(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    private static String de(String format, Object... values) {
        return String.format(Locale.GERMANY, format, values);
    }

    private static void assertSignal(Recording recording, double rateHz) {
        assertThat(recording.lead().rateHz()).isCloseTo(rateHz, within(rateHz * 5e-4));
        assertThat(recording.lead().calibrated()).isTrue();
        Simulated.assertSameSignal(recording.lead().millivolts(), SIGNAL, 1e-3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252", "windows-1254"})
    void anyEncoding(String charset) throws Exception {
        assertSignal(
                Recordings.read(write(
                        "Zeit [s];EKG [µV]\r\n",
                        250,
                        (i, s, mv) -> de("%.3f;%,.1f", s, 1000 * mv),
                        Charset.forName(charset))),
                250);
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t", "|", " ", "   ", ", "})
    void anySeparator(String separator) throws Exception {
        assertSignal(
                read(
                        "Bench run 7\n\nTIME (MS)" + separator + "ECG (MV)\n\n",
                        500,
                        (i, s, mv) -> en("%.0f%s%.4f", 1000 * s, separator, mv)),
                500);
    }

    @Test
    void decimalCommasBesideSpacesAndInQuotes() throws Exception {
        assertSignal(read("t_s ecg_mV\n", 250, (i, s, mv) -> de("%.3f %.4f", s, mv)), 250);
        assertSignal(read("t_s,ecg_mV\n", 250, (i, s, mv) -> de("\"%.3f\",\"%.4f\"", s, mv)), 250);
    }

    @Test
    void aRowOfUnits() throws Exception {
        assertSignal(
                read("time,Resp,Lead II\ns,,V\n", 200, (i, s, mv) -> en("%.3f,%d,%.4e", s, i % 7, mv / 1000)), 200);
    }

    @ParameterizedTest
    @ValueSource(doubles = {128, 130, 256, 360, 512, 700, 1000, 2048, 199.8})
    void timesRoundedToMilliseconds(double rateHz) throws Exception {
        assertSignal(read("time,ecg_mV\n", rateHz, (i, s, mv) -> en("%.3f,%.4f", s, mv)), rateHz);
    }

    @Test
    void clockTimesAcrossMidnightAndEpochTimes() throws Exception {
        LocalDateTime start = LocalDateTime.of(2026, 3, 14, 23, 59, 57);
        for (String pattern : List.of(
                "HH:mm:ss.SSS",
                "yyyy-MM-dd HH:mm:ss.SSS",
                "dd.MM.yyyy HH:mm:ss.SSS",
                "M/d/yyyy h:mm:ss.SSS a",
                "mm:ss.SSS")) {
            DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
            Recording recording = read(
                    "when,ecg_mV\n",
                    250,
                    (i, s, mv) -> format.format(start.plusNanos(4_000_000L * i)) + en(",%.4f", mv));
            assertSignal(recording, 250);
            assertThat(recording.facts().recordedAt()).isEqualTo(pattern.contains("y") ? start : null);
        }
        Recording epoch = read(
                "timestamp,ecg_mV\n",
                250,
                (i, s, mv) -> en("%d,%.4f", 1000 * start.toEpochSecond(ZoneOffset.UTC) + 4L * i, mv));
        assertSignal(epoch, 250);
        assertThat(epoch.facts().recordedAt()).isEqualTo(start);
    }

    @Test
    void timesInWholeSecondsOrInBursts() throws Exception {
        assertSignal(read("time_s,ecg_mV\n", 125, (i, s, mv) -> en("%d,%.4f", (int) (s + 0.3), mv)), 125);
        Recording bursts =
                read("time_s,ecg_mV\n", 125, (i, s, mv) -> en("%.4f,%.4f", i / 10 * 0.08 + i % 10 * 1e-4, mv));
        assertThat(bursts.lead().rateHz()).isCloseTo(125, within(0.7));
        Simulated.assertSameSignal(bursts.lead().millivolts(), SIGNAL, 1e-3);
    }

    @Test
    void lostRowsAndEmptyCellsStayMissing() throws Exception {
        Recording recording = read(
                "time_s,ecg_mV\n",
                360,
                (i, s, mv) -> i == 100 || i >= 500 && i < 900
                        ? null
                        : en(i == 7 ? "%.3f," : i == 9 ? "%.3f,oops" : "%.3f,%.4f", s, mv));
        float[] expected = SIGNAL.clone();
        Arrays.fill(expected, 500, 900, Float.NaN);
        IntStream.of(7, 9, 100).forEach(i -> expected[i] = Float.NaN);
        Simulated.assertSameSignal(recording.lead().millivolts(), expected, 1e-3);
        assertThat(recording.lead().rateHz()).isEqualTo(360);
        assertThat(recording.warnings())
                .anyMatch(warning -> warning.contains("line 11"))
                .anyMatch(warning -> warning.contains("skip"));
    }

    @Test
    void aBadCellInTheFirstRowDoesNotHideTheHeader() throws Exception {
        Recording recording =
                read("Time S,Ecg U V\n", 250, (i, s, mv) -> i == 0 ? "0.000,about 3" : en("%.3f,%.1f", s, 1000 * mv));
        assertThat(recording.lead().millivolts()[0]).isNaN();
        assertThat(recording.lead().millivolts()[50]).isCloseTo(SIGNAL[50], within(1e-3f));
        assertThat(recording.warnings()).singleElement().asString().contains("line 2");
    }

    @Test
    void aRowOfTotalsIsNoSample() throws Exception {
        assertSignal(
                read(
                        "note,time_s,ecg_mV\n",
                        250,
                        (i, s, mv) -> en("x,%.3f,%.4f", s, mv) + (i == SIGNAL.length - 1 ? "\nTotal,7996,55" : "")),
                250);
    }

    @Test
    void timeThatRunsBackwardIsRefused() {
        assertThatThrownBy(() -> read("time_s,ecg_mV\n", 250, (i, s, mv) -> en("%.3f,%.4f", s % 7, mv)))
                .hasMessageContaining("backward");
    }

    @Test
    void oneColumnOrOneRowNeedsTheRate() throws Exception {
        Path column = write("", 1, (i, s, mv) -> de("%.4f", mv), StandardCharsets.UTF_8);
        Path row = Files.writeString(
                folder.resolve("row.txt"),
                IntStream.range(0, SIGNAL.length)
                        .mapToObj(i -> en("%.4f", SIGNAL[i]))
                        .collect(Collectors.joining(",")));
        for (Path file : List.of(column, row)) {
            assertThatThrownBy(() -> Recordings.read(file))
                    .hasMessageContaining("--rate")
                    .isInstanceOfSatisfying(
                            AmbiguousFileException.class,
                            question -> assertThat(question.leads().get(0).samples()[5])
                                    .isCloseTo(SIGNAL[5], within(1e-3f)));
            assertSignal(
                    Recordings.read(file, ReadOptions.DEFAULT.withRateHz(250.0).withUnit("mV")), 250);
        }
    }

    @Test
    void aSampleCounterIsNeitherTimeNorSignal() throws Exception {
        Path file = write("", 1, (i, s, mv) -> i + "," + Math.round(1000 + 200 * mv), StandardCharsets.UTF_8);
        assertThatThrownBy(() -> Recordings.read(file)).hasMessageContaining("--rate");
        assertThat(Recordings.read(file, ReadOptions.DEFAULT.withRateHz(250.0))
                        .lead()
                        .millivolts()[3])
                .isEqualTo(Math.round(1000 + 200 * SIGNAL[3]));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Nom,Test\nDate de naissance,1 janv. 1970\nDate d’enregistrement,2026-03-14 09:26:53 +0100\nAppareil,\"Watch6,2\"\nFréquence,\"511,5 hertz\"\n\nDérivation,Dérivation I\nUnité,µV\n\n",
                "名前,Test\n生年月日,1970/01/01\n記録日,2026-03-14 09:26:53 +0900\nデバイス,\"Watch6,2\"\nサンプルレート,511.5ヘルツ\n\nリード,リードI\n単位,µV\n\n",
                "Имя,Test\nДата рождения,01.01.1970\nДата записи,2026-03-14 09:26:53 +0300\nУстройство,\"Watch6,2\"\nЧастота,511,5 герц\n\nОтведение,Отведение I\nЕдиница,мкВ\n\n"
            })
    void appleWatchInAnyLanguage(String top) throws Exception {
        Recording recording =
                read(top, 1, (i, s, mv) -> top.contains("511.5") ? en("%.3f", 1000 * mv) : de("%.3f", 1000 * mv));
        assertSignal(recording, 511.5);
        assertThat(recording.facts().patientName()).isEqualTo("Test");
        assertThat(recording.facts().recordedAt()).isEqualTo(LocalDateTime.of(2026, 3, 14, 9, 26, 53));
    }

    @Test
    void aFilterInTheTitleIsNoRate() throws Exception {
        assertSignal(
                read("# Low-pass: 150 Hz\n# Sampling rate: 250 Hz\necg [mV]\n", 1, (i, s, mv) -> en("%.4f", mv)), 250);
        assertThatThrownBy(() -> read("# Low-pass: 150 Hz\necg [mV]\n", 1, (i, s, mv) -> en("%.4f", mv)))
                .hasMessageContaining("--rate");
    }

    @Test
    void unnamedLeadsAreChosenBySignalOrAskedFor() throws Exception {
        Random random = new Random(1);
        assertSignal(
                read("time_s,a_mV,b_mV\n", 250, (i, s, mv) -> en("%.3f,%.4f,%.4f", s, random.nextGaussian(), mv)), 250);
        assertThatThrownBy(() -> read(
                        "time_s,a_mV,b_mV\n",
                        250,
                        (i, s, mv) -> en("%.3f,%.4f,%.4f", s, random.nextGaussian(), Math.sin(9 * s))))
                .isInstanceOf(AmbiguousFileException.class)
                .hasMessageContaining("--channel")
                .hasMessageContaining("1 (b)");
    }

    @Test
    void theEarLeadIsNeverTheChestLead() throws Exception {
        Path file = write(
                "time_s,ECG_mV,left ear_uV\n",
                250,
                (i, s, mv) -> en("%.3f,%.4f,%.4f", s, mv, mv),
                StandardCharsets.UTF_8);
        Recording ear = Recordings.read(file, ReadOptions.DEFAULT.withKind(Kind.EAR));
        assertThat(List.of(ear.lead().name(), ear.reference().name())).containsExactly("left ear", "ECG");
        Path unclear = write(
                "time_s,ECG_mV,x_uV,y_uV\n",
                250,
                (i, s, mv) -> en("%.3f,%.4f,%.4f,%.4f", s, mv, mv, mv),
                StandardCharsets.UTF_8);
        assertThatThrownBy(() -> Recordings.read(unclear, ReadOptions.DEFAULT.withKind(Kind.EAR)))
                .hasMessageContaining("--channel");
    }

    @Test
    void factsAndLabelsComeFromATableHoweverItWasSaved() throws Exception {
        Files.writeString(
                folder.resolve("episodes.csv"),
                "Clinic export\n\nEPISODE;Patient;Time;Trigger;Trigger_s;Labels\n;;;;;\nECG.csv;p7;21.12.2026 03:12;Asystole;41,5;Normal + PAUSE\n",
                StandardCharsets.UTF_16);
        assertThat(read("time_s,ecg_mV\n", 250, (i, s, mv) -> en("%.3f,%.4f", s, mv))
                        .facts())
                .isEqualTo(new EpisodeFacts(
                        "p7", null, null, LocalDateTime.of(2026, 12, 21, 3, 12), Trigger.PAUSE, 41.5, null));
        assertThat(LabelTables.beside(folder).entry("ecg").labels()).containsExactly(Label.NORMAL, Label.PAUSE);
        assertThat(Listing.of(List.of(folder)).skipped()).containsExactly(folder.resolve("episodes.csv"));
        Files.writeString(folder.resolve("sub-episodes.csv"), "episode,start_s,end_s,label\necg,0,10,flutterby\n");
        assertThatThrownBy(() -> LabelTables.beside(folder))
                .hasMessageContainingAll("sub-episodes.csv", "line 2", "flutterby");
    }

    private static float[] without(int from, int to) {
        float[] expected = SIGNAL.clone();
        Arrays.fill(expected, from, to, Float.NaN);
        return expected;
    }

    @ParameterizedTest
    @ValueSource(strings = {";", "\t", ", ", ","})
    void anAppleWatchExportThatASpreadsheetSplitAtItsDecimalCommas(String separator) throws Exception {
        String top =
                "Name|Test|\nGerät|\"Watch6,2\"|\nMessrate|511|5 Hertz\n||\nAbleitung|Ableitung I|\nEinheit|µV|\n||\n";
        assertSignal(
                read(
                        top.replace("|", separator),
                        1,
                        (i, s, mv) ->
                                en("%.3f|", 1000 * mv).replace(".", separator).replace("|", separator)),
                511.5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {128, 250, 360, 900})
    void timesThatGrowCoarserAsTheyGrowLarger(double rateHz) throws Exception {
        Recording recording =
                read("time,ecg_mV\n", rateHz, (i, s, mv) -> en("%.5g,%.4f", 100 + s - SIGNAL.length / rateHz / 4, mv));
        assertThat(recording.lead().rateHz()).isCloseTo(rateHz, within(rateHz * 4e-3));
        Simulated.assertSameSignal(recording.lead().millivolts(), SIGNAL, 1e-3);
    }

    @Test
    void windowsTicksAndTimesOnSomeRowsOnly() throws Exception {
        assertSignal(
                read(
                        "timestamp,ecg_mV\n",
                        250,
                        (i, s, mv) -> en("%d,%.4f", 638_800_000_000_000_000L + 40_000L * i, mv)),
                250);
        assertSignal(
                read("time_s,ecg_mV\n", 250, (i, s, mv) -> (i % 10 == 3 ? en("%.3f", s) : "") + en(",%.4f", mv)), 250);
    }

    @Test
    void aLastRowThatIsCutOffCostsNothingElse() throws Exception {
        assertSignal(
                read(
                        "time_ms,ecg_mV\n",
                        250,
                        (i, s, mv) -> en("%d,%.4f", 4 * i, mv) + (i == SIGNAL.length - 1 ? "\n80" : "")),
                250);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LEAD OFF", "-1.#IND", "!"})
    void wordsInPlaceOfSamplesKeepTheirTime(String words) throws Exception {
        for (Recording recording : List.of(
                read(
                        "time_s,ecg_mV\n",
                        250,
                        (i, s, mv) -> en("%.3f,", s) + (i >= 500 && i < 1200 ? words : en("%.4f", mv))),
                read(
                        "Sampling rate: 250 Hz\necg_mV\n",
                        250,
                        (i, s, mv) -> i >= 500 && i < 1200 ? words : en("%.4f", mv)))) {
            Simulated.assertSameSignal(recording.lead().millivolts(), without(500, 1200), 1e-3);
        }
    }

    @Test
    void rowsThatACounterSkipsAreMissing() throws Exception {
        Recording recording = read(
                "Sampling rate: 250 Hz\nindex,ecg_mV\n",
                250,
                (i, s, mv) -> i >= 700 && i < 800 ? null : en("%d,%.4f", i % 256, mv));
        Simulated.assertSameSignal(recording.lead().millivolts(), without(700, 800), 1e-3);
    }

    @Test
    void aLeadWithoutAnySampleIsStillTheLead() throws Exception {
        Recording recording = read("time_s,ecg_mV,battery\n", 250, (i, s, mv) -> en("%.3f,NaN,%.4f", s, mv));
        Simulated.assertSameSignal(recording.lead().millivolts(), without(0, SIGNAL.length), 0);
    }

    @Test
    void layoutsThatWouldBeMisreadAreRefusedAndNeverSkipped() {
        Map<String, Row> layouts = Map.of(
                "take turns", (i, s, mv) -> en("%.3f,%.4f\n%.3f,%.4f", s, mv, s, 1 - mv),
                "between 100 and 200 Hz", (i, s, mv) -> en("%.3f,%.4f", s < 5 ? s : 2 * s - 5, mv),
                "too short", (i, s, mv) -> i < 5 ? en("%.3f,%.4f", s, mv) : null,
                "plain numbers", (i, s, mv) -> en("%.3f,(%.4f)", s, mv));
        layouts.forEach((cause, row) -> {
            assertThatThrownBy(() -> read("time_s,ecg_mV\n", 200, row)).hasMessageContainingAll("ecg.csv", cause);
            assertThat(Listing.of(List.of(folder)).recordings()).hasSize(1);
        });
        assertThatThrownBy(() -> read("id,ecg_mV\n", 200, (i, s, mv) -> en("%d,%.4f", 5000 - i, mv)))
                .hasMessageContaining("numbered backward");
    }

    @ParameterizedTest
    @CsvSource({"mV, 1000, uV", "uV, 1, mV"})
    void aUnitThatIsWrongAThousandfoldIsReportedAndCanBeReplaced(String stated, double factor, String right)
            throws Exception {
        Path file = write(
                "time_s,ecg_" + stated + "\n",
                250,
                (i, s, mv) -> en("%.3f,%.4f", s, factor * mv),
                StandardCharsets.UTF_8);
        assertThat(Recordings.read(file).warnings()).singleElement().asString().contains("which no ECG does", "--unit");
        assertSignal(Recordings.read(file, ReadOptions.DEFAULT.withUnit(right)), 250);
    }

    @Test
    void exportsOfLabChartAndAcqKnowledge() throws Exception {
        assertSignal(
                read(
                        "Interval=\t0.004 s\nChannelTitle=\tPulse\tECG\nRange=\t10.000 V\t2.000 mV\n",
                        250,
                        (i, s, mv) -> en("%.3f\t%.4f\t%.4f", s, Math.sin(s), mv)),
                250);
        assertSignal(
                read(
                        "run.acq\n4 msec/sample\n2 channels\nRSP\nVolts\nECG\nmV\nmin\tCH1\tCH2\n\t2000\t2000\n",
                        250,
                        (i, s, mv) -> en("%.8f\t%.4f\t%.4f", s / 60, Math.sin(s), mv)),
                250);
    }

    @Test
    void aLabelTableMayGiveEachLabelARowAndNameFilesFreely() throws Exception {
        Files.writeString(folder.resolve("episodes.csv"), "episode,labels\n7,ＡＦ\n7,noise\ntest\\e2.HEA,pause\n");
        LabelTables tables = LabelTables.beside(folder);
        assertThat(tables.entry("007").labels()).containsExactly(Label.AF, Label.NOISE);
        assertThat(tables.entry("e2").labels()).containsExactly(Label.PAUSE);
        Files.writeString(folder.resolve("sub-episodes.csv"), "episode,start_s,end_s,label\n7,20,10,af\n");
        assertThatThrownBy(() -> LabelTables.beside(folder)).hasMessageContainingAll("line 2", "after start_s");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"episode,labels,note\ne1,af,\"5 inch\ne2,pause,\ne3,noise,\n", "episode,labels\ne1,af,noise\n"})
    void aTableWhoseCellsWouldBeLostIsRefused(String text) throws Exception {
        Files.writeString(folder.resolve("episodes.csv"), text);
        assertThatThrownBy(() -> LabelTables.beside(folder)).hasMessageContainingAll("episodes.csv", "line 2");
    }

    @Test
    void aFolderSkipsTablesOfNumbers() throws Exception {
        Map<String, IntFunction<String>> tables = Map.of(
                "file,subject,quality", i -> en("s%d.edf,%02d,%.2f", i, i / 2, i * 37 % 100 / 100.0),
                "steps,validation_f1", i -> en("%d,%.4f", 500 * i, 1 - 1.0 / (i + 2) + i % 3 / 50.0),
                "sample,symbol", i -> en("%d,N", 292 * i + i * i % 17),
                "episode,time,trigger_s,ECG",
                        i -> en("%d,2026-03-%02d 0%d:12:00,%d,", 3 * i, 1 + i / 4, i % 4, i * 7 % 50));
        for (Map.Entry<String, IntFunction<String>> table : tables.entrySet()) {
            Files.writeString(
                    folder.resolve("table.csv"),
                    IntStream.range(0, 80)
                            .mapToObj(table.getValue())
                            .collect(Collectors.joining("\n", table.getKey() + "\n", "\n")));
            assertThat(Listing.of(List.of(folder)).recordings())
                    .as(table.getKey())
                    .isEmpty();
        }
    }
}
