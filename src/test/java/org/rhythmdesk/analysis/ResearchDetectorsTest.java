package org.rhythmdesk.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.SharedData;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.UserException;

class ResearchDetectorsTest {
    private static BeatDetector detector(String name, Kind kind) throws UserException {
        return Detectors.named(name, kind);
    }

    private static BeatScore score(BeatDetector detector, Recording recording, double toleranceSeconds) {
        return BeatScore.of(
                recording.referenceBeats(),
                detector.detect(recording.lead()),
                toleranceSeconds,
                recording.lead().durationSeconds());
    }

    @ParameterizedTest
    @CsvSource({"smf-ppo,128", "smf-ppo,1000", "smf-sac,200", "smf-sac,360", "bi-rnn,250"})
    void noBeatIsLostOrDoubledAtAWindowsEdgeOrInventedInAPause(String name, double rateHz) throws Exception {
        Recording recording = new SimulatedEcg(3, 1)
                .af(25, 95)
                .pause(6, false)
                .sinus(14, 67)
                .pause(5, true)
                .sinus(14, 71)
                .recording("test", rateHz, 60);
        BeatScore score = score(detector(name, Kind.ICM), recording, 0.075);
        assertThat(score.missed()).isZero();
        assertThat(score.invented()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"smf-ppo,ICM", "smf-sac,EAR", "bi-rnn,ICM", "deep-mf,EAR", "auto,EAR", "mf,EAR", "mf-ht,EAR"})
    void aLeadWithoutSignalHasNoBeats(String name, Kind kind) throws Exception {
        for (int length : new int[] {0, 1, 40, 4000}) {
            for (float value : new float[] {0, 2.5f, Float.NaN}) {
                float[] samples = new float[length];
                Arrays.fill(samples, value);
                assertThat(detector(name, kind)
                                .detect(new Lead("dead", 250, samples))
                                .count())
                        .as("%d of %s", length, value)
                        .isZero();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "auto,3.5,0.97",
        "auto,-3.5,0.97",
        "deep-mf,3.5,0.95",
        "deep-mf,-3.5,0.95",
        "smf-ppo,5,0.85",
        "smf-sac,-5,0.85",
        "mf-ht,5,0.9",
        "mf,8,0.8"
    })
    void theEarDetectorsFindASimulatedHeartbeatEitherWayUp(String name, double qrsToNoise, double leastF1)
            throws Exception {
        assertThat(score(detector(name, Kind.EAR), SimulatedEar.recording("ear", 1, 60, qrsToNoise), 0.04)
                        .f1())
                .isGreaterThanOrEqualTo(leastF1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"smf-ppo", "smf-sac"})
    void theSmfFindsNoBeatInTheHardPauses(String name) throws Exception {
        for (String file : List.of("pause-across-boundary", "asystole-to-the-end", "all-flat")) {
            BeatScore score = score(
                    detector(name, Kind.ICM), Recordings.read(SharedData.path("files/hard/" + file + ".hea")), 0.075);
            assertThat(score.invented() + score.missed()).as(file).isZero();
        }
    }

    @Test
    void aModelOfAnUnknownKindIsRefused(@TempDir Path folder) throws Exception {
        WeightsFile.write(folder.resolve("other.rdm"), new Weights("toy", Map.of(), Map.of()));
        assertThatThrownBy(() -> detector(folder.resolve("other.rdm").toString(), Kind.ICM))
                .hasMessageContainingAll("other.rdm", "kind toy");
    }
}
