package org.rhythmdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.simulation.samples.SampleNight;
import org.rhythmdesk.task.UserException;

class CoreCommandsTest {
    @TempDir
    Path folder;

    private Path episode(String name, SimulatedEcg ecg) throws UserException {
        Recording recording = ecg.recording(name, 128, 30);
        Exports.signals(
                folder.resolve(name + ".hea"),
                List.of(recording.lead()),
                new EpisodeFacts(name, null, null, null, Trigger.AF, null, null));
        Exports.beats(folder.resolve(name + ".atr"), recording.referenceBeats(), 128);
        return folder.resolve(name + ".hea");
    }

    private static List<JsonObject> objects(Run run) {
        return run.out()
                .lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    @Test
    void analyzeGivesTheDocumentedJsonAndGoesOnPastARefusal() throws Exception {
        episode("b", new SimulatedEcg(1, 1).af(31, 100));
        Files.writeString(folder.resolve("a.csv"), "");
        Files.writeString(folder.resolve("README.md"), "Notes");
        Run run = Run.of("analyze", "--json", folder);
        assertThat(run.status()).isEqualTo(1);
        List<JsonObject> objects = objects(run);
        assertThat(objects).hasSize(2);
        assertThat(run.err())
                .contains(objects.get(0).get("error").getAsString())
                .contains("Skipped 1 file");
        JsonObject result = objects.get(1);
        assertThat(result.keySet())
                .contains(
                        "file",
                        "channel",
                        "rateHz",
                        "durationSeconds",
                        "beatsSeconds",
                        "noise",
                        "subEpisodes",
                        "alert",
                        "warnings");
        JsonObject first = result.getAsJsonArray("subEpisodes").get(0).getAsJsonObject();
        assertThat(first.keySet()).contains("startSeconds", "endSeconds", "cluster", "pValue", "confident");
        assertThat(first.get("suggestion").getAsString()).isEqualTo("af");
        assertThat(result.getAsJsonObject("alert").get("opinion").getAsString()).isEqualTo("likely-true");
        assertThat(Run.of("analyze", folder.resolve("README.md")).status()).isEqualTo(1);
    }

    @Test
    void wrongUsageExitsWithTwoAndEveryCommandHasHelp() {
        assertThat(Run.of("analyze").status()).isEqualTo(2);
        assertThat(Run.of("analyze", "--detector", "psychic", "x").status()).isEqualTo(2);
        assertThat(Run.of("analyze", "--rate", "-1", "x").status()).isEqualTo(2);
        assertThat(Run.of("convert", "a.csv", "b.xyz").status()).isEqualTo(2);
        assertThat(Run.of("train").status()).isEqualTo(2);
        for (String command : List.of(
                "analyze",
                "convert",
                "beats",
                "denoise",
                "import",
                "export",
                "train",
                "train atlas",
                "evaluate",
                "evaluate ear",
                "benchmark")) {
            assertThat(Run.of((Object[]) (command + " --help").split(" ")).out())
                    .contains("Usage: rhythmdesk " + command);
        }
        assertThat(Run.of("--version").out()).startsWith("RhythmDesk ");
        assertThat(Run.of("completion").out()).contains("complete -F", "--detector");
    }

    @Test
    void convertWritesTheLeadAndNeverOverItsInput() throws Exception {
        Path header = episode("a", new SimulatedEcg(1, 1).sinus(31, 60));
        assertThat(Run.of("convert", header, folder.resolve("out.csv")).status())
                .isZero();
        List<String> lines = Files.readAllLines(folder.resolve("out.csv"));
        assertThat(lines).hasSize(3841).first().isEqualTo("time_s,ECG_mV");
        assertThat(lines.get(129)).startsWith("1.0,");
        assertThat(Run.of("convert", folder.resolve("a.dat"), header).err()).contains("part of the input");
        assertThat(Run.of("beats", header, folder.resolve("a.atr")).status()).isEqualTo(1);
        assertThat(Run.of("beats", header, folder.resolve("a.qrs")).status()).isZero();
        assertThat(Simulated.f1(
                        Recordings.read(header),
                        AnnotationFile.beatsOf(AnnotationFile.read(folder.resolve("a.qrs"), 128)),
                        0.02))
                .isEqualTo(1);
    }

    @Test
    void anAtlasIsTrainedFromEpisodeLabelsAndThenUsedAndScored() throws Exception {
        StringBuilder table = new StringBuilder("episode,labels\n");
        for (int i = 0; i < 24; i++) {
            episode(
                    "e" + i,
                    i % 2 == 0 ? new SimulatedEcg(i, 1).sinus(31, 60 + i) : new SimulatedEcg(i, 1).af(31, 80 + i));
            table.append("e").append(i).append(i % 2 == 0 ? ",normal\n" : ",af\n");
        }
        Files.writeString(folder.resolve("episodes.csv"), table);
        Path atlas = folder.resolve("mine.atlas");
        assertThat(Run.of("train", "atlas", folder, "--out", atlas, "--copies", "0")
                        .out())
                .contains("72 points");
        Run scored = Run.of("evaluate", folder, "--atlas", atlas);
        assertThat(scored.status()).isZero();
        assertThat(scored.out()).containsPattern("af +36 +1.000").containsPattern("24 +\\d+ +(1.0000|0.99)");
    }

    @Test
    void theSampleEpisodesAreWhatTheSimulatorGives() throws Exception {
        for (SampleNight.Episode episode : SampleNight.episodes()) {
            Recording shipped = Recordings.read(
                    Path.of("sample-episodes", episode.recording().name() + ".hea"));
            Simulated.assertSameSignal(
                    shipped.lead().millivolts(), episode.recording().lead().millivolts(), 1e-3);
            assertThat(shipped.facts()).isEqualTo(episode.recording().facts());
            assertThat(shipped.referenceBeats().types())
                    .isEqualTo(episode.recording().referenceBeats().types());
        }
    }

    @Test
    void theAnalysisIgnoresReferenceAnnotations() throws Exception {
        Path header = episode("a", new SimulatedEcg(1, 1).sinus(31, 60));
        String with = Run.of("analyze", "--json", header).out();
        Files.delete(folder.resolve("a.atr"));
        assertThat(Run.of("analyze", "--json", header).out()).isEqualTo(with).contains("beatsSeconds");
    }

    @Test
    void anOptionBeforeTheCommandIsRefusedAndNeverIgnored() throws Exception {
        Path header = episode("a", new SimulatedEcg(1, 1).sinus(31, 60));
        Run run = Run.of("--channel", "7", "analyze", header);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("Put options and paths after the command's name: rhythmdesk analyze");
        assertThat(Run.of("evaluate", "--detector", "vote", "hkf", folder).status())
                .isEqualTo(2);
    }

    @Test
    void analyzeMakesNoWorkspaceAndNamesAFolderWithoutRecordings() {
        Run run = Run.of("analyze", "--json", "--workspace", folder, folder);
        assertThat(run.status()).isEqualTo(1);
        assertThat(objects(run)).singleElement().asString().contains("there is no recording in it");
        assertThat(folder).isEmptyDirectory();
    }
}
