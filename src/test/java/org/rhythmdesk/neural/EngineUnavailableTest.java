package org.rhythmdesk.neural;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.io.edf.EdfWriter;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEcg;

class EngineUnavailableTest {
    /** A new process without PyTorch's native library, as on an Intel Mac. */
    @Test
    void anAnalysisSaysSoAndGoesOnWithTheVote(@TempDir Path folder) throws Exception {
        Recording recording = new SimulatedEcg(1, 1).sinus(22, 70).recording("test", 128, 20);
        EdfWriter.write(folder.resolve("test.edf"), List.of(recording.lead()), recording.facts());
        String without = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.contains("pytorch-native"))
                .collect(Collectors.joining(File.pathSeparator));
        var builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Dai.djl.offline=true",
                        "-DOPT_OUT_TRACKING=true",
                        "-Duser.home=" + folder,
                        "org.rhythmdesk.cli.Main",
                        "analyze",
                        folder.resolve("test.edf").toString(),
                        "--detector",
                        "smf-ppo",
                        "--json")
                .redirectErrorStream(true);
        builder.environment().put("CLASSPATH", without);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output)
                .contains("cannot load", "found by the vote")
                .containsPattern("\"beatsSeconds\": ?\\[\\d")
                .doesNotContain("\tat ");
    }
}
