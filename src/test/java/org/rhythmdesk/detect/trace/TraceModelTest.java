package org.rhythmdesk.detect.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.Simulated;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.neural.UNet;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.UserException;

class TraceModelTest {
    @TempDir
    Path folder;

    private static Weights random(long seed) {
        return TraceModel.weightsOf(TraceNetwork.LAYERS.initialTensors(seed), BeatNetwork.LAYERS.initialTensors(seed));
    }

    private Path written(String name, Weights weights) throws UserException {
        WeightsFile.write(folder.resolve(name), weights);
        return folder.resolve(name);
    }

    @Test
    void otherWeightsAtTheSamePathHaveAnotherVersionAndTheAtlasSaysSo() throws UserException {
        Path file = written("mine.rdm", random(1));
        Analyzer analyzer = Analyzer.standard().withDetector(file.toString());
        String first = analyzer.modelVersion();
        written("mine.rdm", random(2)).toFile().setLastModified(1000);

        assertThat(analyzer.modelVersion())
                .isNotEqualTo(first)
                .contains(random(2).checksum());
        assertThat(analyzer.analyze(Simulated.sinus(128, 10)).warnings())
                .anyMatch(warning -> warning.contains("other detector weights"));
        assertThat(Analyzer.standard().analyze(Simulated.sinus(128, 10)).warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, which its architecture lacks", "-1, it lacks the tensor"})
    void aNetworkWithALevelMoreOrLessIsRefused(int more, String cause) throws UserException {
        UNet stated = TraceNetwork.LAYERS;
        List<Integer> widths = IntStream.range(0, stated.widths().size() + more)
                .mapToObj(level ->
                        stated.widths().get(Math.min(level, stated.widths().size() - 1)))
                .toList();
        UNet other = new UNet(stated.inputs(), stated.firstStride(), stated.firstTaps(), widths, stated.outputs());
        Path file =
                written("odd.rdm", TraceModel.weightsOf(other.initialTensors(1), BeatNetwork.LAYERS.initialTensors(1)));

        assertThatThrownBy(() -> Detectors.named(file.toString(), Kind.ICM))
                .isInstanceOf(UserException.class)
                .hasMessageContainingAll("odd.rdm", cause);
    }

    @Test
    void outputsOfOtherNamesAreRefused() throws UserException {
        Path file = written("later.rdm", random(1).with("trace.outputs", "P_WAVE QRS"));

        assertThatThrownBy(() -> Detectors.named(file.toString(), Kind.ICM))
                .hasMessageContainingAll("later.rdm", "outputs");
    }
}
