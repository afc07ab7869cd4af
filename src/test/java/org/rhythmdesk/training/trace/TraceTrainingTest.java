package org.rhythmdesk.training.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rhythmdesk.detect.trace.TraceFrames;
import org.rhythmdesk.detect.trace.TraceModel;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.simulation.SimulatedEcg;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;

class TraceTrainingTest {
    @Test
    void twentyStepsOnSimulatedMinutesLearnBeatsThroughAnInterruptionAndGiveAModelThatStatesItsRecipe(
            @TempDir Path folder) throws UserException {
        DataSource minutes = new DataSource() {
            @Override
            public String name() {
                return "simulated Holters";
            }

            @Override
            public void read(Path data, Shelf shelf) {
                new SimulatedSource(8).read(data, (group, patient, trace) -> shelf.add(Group.HOLTER, patient, trace));
            }
        };
        Recipe recipe = new Recipe(
                List.of(minutes),
                new Recipe.Shares(Map.of(Group.HOLTER, 1.0), 0, 0.2, 0, 0.05, 0.05),
                new Recipe.Finishing(0.3, 0.1, 0.1, 0.05, 0.05, 0),
                20,
                1);
        var supplies = new TraceTraining.Supplies(
                folder,
                "simulated-0"::equals,
                NoiseBank.simulated(),
                NoiseBank.simulated(),
                random -> SimulatedRhythms.draw(random, 64));
        Path out = folder.resolve("model.rdm");

        assertThatThrownBy(() -> new TraceTraining(recipe, supplies, out).run(null, (fraction, message) -> {
                    if (fraction > 0.1) {
                        throw new CancellationException();
                    }
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(folder.resolve("model.2.checkpoint")).exists();
        // A command protects what it reads, and must still be able to write its checkpoints again.
        ProtectedFiles.Protection command = ProtectedFiles.ofInputs();
        try (command) {
            new TraceTraining(recipe, supplies, out).run(null, Progress.NONE);
        }

        Weights weights = WeightsFile.read(out, TraceModel.KIND);
        assertThat(weights.text("recipe")).contains("simulated Holters", "steps: 20");
        assertThat(weights.text("data.sha256")).hasSize(64);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model.rdm", "model.curve.csv");
        TrainedUNet untrained = new TrainedUNet(TraceNetwork.LAYERS, TraceNetwork.LAYERS.initialTensors(1));
        assertThat(beatsStandOutBy(TraceModel.of(weights).traceNetwork()))
                .isGreaterThan(beatsStandOutBy(untrained) + 1);
    }

    /** Returns by how much the log-odds of a QRS complex are higher at a new patient's beats than between them. */
    private static double beatsStandOutBy(TrainedUNet network) {
        Recording recording = new SimulatedEcg(99, 1).sinus(21, 60).recording("new", 128, 20);
        TraceFrames frames = TraceNetwork.read(network, recording.lead());
        return Arrays.stream(recording.referenceBeats().seconds())
                .map(seconds ->
                        frames.logitAt(TraceOutput.QRS, seconds) - frames.logitAt(TraceOutput.QRS, seconds + 0.55))
                .average()
                .orElseThrow();
    }

    @Test
    void everyComposedRhythmKeepsItsBeatsInOrder() {
        for (int seed = 0; seed < 300; seed++) {
            assertThat(SimulatedRhythms.draw(new Random(seed), 30).beats)
                    .extracting(RhythmPlan.Beat::seconds)
                    .isSorted();
        }
    }
}
