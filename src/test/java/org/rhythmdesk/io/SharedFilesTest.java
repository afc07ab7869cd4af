package org.rhythmdesk.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.table.Table;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;

/** The files that users bring, each with its stated result, under three locales. */
class SharedFilesTest {
    private final Locale before = Locale.getDefault();

    @AfterEach
    void restoreLocale() {
        Locale.setDefault(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"en-US", "de-DE", "tr-TR"})
    void everyLayoutOfTheSameEcgGivesItsBeatsRateAndHeight(String locale) throws Exception {
        Locale.setDefault(Locale.forLanguageTag(locale));
        Path folder = SharedData.path("files/same-ecg");
        Beats expected = Beats.of(Files.readAllLines(folder.resolve("expected-beats.csv")).stream()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray());
        for (Table.Row row : Table.read(folder.resolve("expected.csv"), "file").rows()) {
            String[] option = row.get("options").split(" ");
            ReadOptions options = option[0].equals("--rate")
                    ? ReadOptions.DEFAULT.withRateHz(Double.valueOf(option[1]))
                    : ReadOptions.DEFAULT.withChannel(option[0].equals("--channel") ? option[1] : null);
            Recording recording = Recordings.read(folder.resolve(row.get("file")), options);
            Lead lead = recording.lead();
            assertThat(lead.rateHz() / row.number("rate_hz"))
                    .as(row.get("file"))
                    .isCloseTo(1, within(1e-3));
            assertThat(BeatScore.of(
                                    expected,
                                    Analyzer.standard().analyze(recording).beats(),
                                    0.05)
                            .f1())
                    .as(row.get("file"))
                    .isEqualTo(1);
            assertThat(lead.calibrated())
                    .as(row.get("file"))
                    .isEqualTo(!row.get("peak_to_peak_mv").isEmpty());
            if (lead.calibrated()) {
                assertThat(Range.of(lead.millivolts()).width() / row.number("peak_to_peak_mv"))
                        .as(row.get("file"))
                        .isCloseTo(1, within(0.1));
            } else {
                assertThat(recording.warnings()).anyMatch(warning -> warning.contains("uncalibrated"));
            }
            assertThat(lead.millivolts()[lead.indexAt(expected.seconds()[3])])
                    .as("upright")
                    .isGreaterThan(lead.millivolts()[0]);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"en-US", "de-DE", "tr-TR"})
    void damagedFilesGiveWhatIsThereOrTheCause(String locale) throws Exception {
        Locale.setDefault(Locale.forLanguageTag(locale));
        Path folder = SharedData.path("files/damaged");
        assertThat(Recordings.read(folder.resolve("cut-short.hea")).lead().length())
                .isEqualTo(5000);
        assertThat(Recordings.read(folder.resolve("cut-short.edf")).lead().length())
                .isEqualTo(6950);
        for (String name : List.of("cut-short.hea", "cut-short.edf")) {
            assertThat(Recordings.read(folder.resolve(name)).warnings())
                    .singleElement()
                    .asString()
                    .contains("shorter than its header says");
        }
        Analysis gap = Analyzer.standard().analyze(Recordings.read(folder.resolve("gap.edf")));
        assertThat(gap.noise()).contains(new NoiseSpan(new Span(8, 13), NoiseSpan.Cause.MISSING));
        assertThat(gap.beats().within(new Span(13, 20)).seconds()[0]).isCloseTo(13.303, within(0.02));
        assertThat(gap.subEpisodes()).noneMatch(part -> part.suggestion().label() == Label.PAUSE);
        Map.of(
                        "no-data.hea",
                        "no-data.dat",
                        "absurd-length.hea",
                        "limit",
                        "no-rate.csv",
                        "--rate",
                        "empty.csv",
                        "is empty",
                        "report.csv",
                        "PDF",
                        "../public/test_edfann.edf",
                        "no signal")
                .forEach((name, cause) -> assertThatThrownBy(() -> Recordings.read(folder.resolve(name)))
                        .isInstanceOf(UserException.class)
                        .hasMessageContaining(name)
                        .hasMessageContaining(cause));
    }

    /** The columns are: the record, its first channel, and the gain that turns what we read into what rdsamp printed. */
    @ParameterizedTest
    @CsvSource({
        "binformats,0,200,0",
        "flacformats,0,200,0",
        "test01_00s,0,100,0",
        "100_3chan,0,1,0",
        "310derive,0,200,2",
        "311derive,0,1,1",
        "3000003_0003,1,1,125"
    })
    void publicRecordsMatchTheReferenceProgram(String record, int firstChannel, double gain, int firstSample)
            throws Exception {
        double[][] printed = rdsamp(record);
        for (String locale : List.of("en-US", "de-DE", "tr-TR")) {
            Locale.setDefault(Locale.forLanguageTag(locale));
            for (int column = 0; column < printed[0].length; column++) {
                Recording read = publicRecord(record, firstChannel + column);
                assertThat(read.warnings()).allMatch(warning -> warning.contains("which no ECG does"));
                for (int i = 0; i < printed.length; i++) {
                    assertThat(gain * read.lead().millivolts()[firstSample + i])
                            .isCloseTo(printed[i][column], within(1e-5 + 2e-7 * Math.abs(printed[i][column])));
                }
            }
        }
    }

    @Test
    void skewAndSeveralSamplesAFrame() throws Exception {
        double[][] printed = rdsamp("test01_00s_skewframe");
        for (int column = 0; column < 3; column++) {
            Lead lead = publicRecord("test01_00s_skewframe", column).lead();
            assertThat(lead.rateHz()).isEqualTo(column == 1 ? 1000 : 500);
            for (int i = 0; i < printed.length; i++) {
                assertThat((double) lead.millivolts()[column == 1 ? i : i / 2])
                        .isCloseTo(printed[i][column], within(1e-5));
            }
        }
        assertThat(publicRecord("test01_00s_skewframe", 0).lead().millivolts()[3997])
                .isNaN();
    }

    @Test
    void segmentsAreJoined() throws Exception {
        double[][] printed = rdsamp("041s");
        float[] pressure = publicRecord("041s", 3).lead().millivolts();
        float[] chest = publicRecord("041s", 2).lead().millivolts();
        float[] limb = publicRecord("041s", 1).lead().millivolts();
        for (int i = 0; i < printed.length; i++) {
            assertThat(Math.rint(pressure[i / 4] * 20 - 1600)).isEqualTo(printed[i][0]);
            assertThat(Math.rint(chest[i] * 2000) + 0.0).isEqualTo(printed[i][1]);
            assertThat(Float.isNaN(limb[i]) ? -2048 : Math.rint(limb[i] * 2000) + 0.0)
                    .isEqualTo(printed[i][2]);
        }
        assertThat(Listing.of(List.of(SharedData.path("files/public"))).recordings())
                .map(FileNames::name)
                .contains("041s.hea", "generator.bdf")
                .doesNotContain("041s01.hea", "a103l.mat", "binformats.d0", "041s.rdsamp");
    }

    @Test
    void samplesInAMatFileWithAndWithoutALength() throws Exception {
        for (String name : List.of("a103l.hea", "a103l-no-len.hea", "a103l.mat")) {
            Lead lead = Recordings.read(SharedData.path("files/public/" + name)).lead();
            assertThat(lead.length()).isEqualTo(82_500);
            assertThat(Math.round(lead.millivolts()[0] * 7247)).isEqualTo(-171);
            assertThat((short) IntStream.range(0, lead.length())
                            .map(i -> Math.round(lead.millivolts()[i] * 7247))
                            .sum())
                    .isEqualTo((short) -27403);
        }
    }

    @Test
    void bdfWithFiveRates() throws Exception {
        List<Lead> leads = new ArrayList<>();
        for (int c = 0; c < 5; c++) {
            leads.add(Recordings.read(
                            SharedData.path("files/public/generator.bdf"), ReadOptions.DEFAULT.withChannel("" + c))
                    .lead());
        }
        assertThat(leads).map(Lead::rateHz).containsExactly(500.0, 400.0, 250.0, 487.5, 499.5);
        float[] sine = leads.get(0).millivolts();
        assertThat(Peaks.dominant(sine, 100, 0.5)).hasSize(75);
    }

    private static Recording publicRecord(String record, int channel) throws UserException {
        return Recordings.read(
                SharedData.path("files/public/" + record + ".hea"), ReadOptions.DEFAULT.withChannel("" + channel));
    }

    private static double[][] rdsamp(String record) throws IOException {
        return Files.readAllLines(SharedData.path("files/public/" + record + ".rdsamp")).stream()
                .map(line -> Arrays.stream(line.strip().split("\\s+"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    @Test
    void theTablesBesideTheRealRecordingsAreNoRecordings() {
        assertThat(Listing.of(List.of(SharedData.path("ecg"))).recordings())
                .isNotEmpty()
                .map(FileNames::extension)
                .containsOnly("hea", "edf");
    }
}
