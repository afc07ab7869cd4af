package org.rhythmdesk.detect.deepmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.simulation.SimulatedEar;

class DeepMfDetectorTest {
    private static final Lead EAR = SimulatedEar.recording("ear", 1, 20, 4).lead();

    @Test
    void theOutputIsTheMeanOfTheWindowsThatTheInspectorShows() throws Exception {
        DeepMfDetector detector = Detectors.deepMf();
        DeepMfResult result = detector.inspect(EAR);
        int sample = EarSignal.sampleAt(result.beats().seconds()[5]);
        double sum = IntStream.range(0, result.input().windowCount())
                .filter(window -> Math.floorDiv(sample - DeepMfInput.startSample(window), 500) == 0)
                .mapToDouble(window ->
                        detector.path(result.input(), window).output()[sample - DeepMfInput.startSample(window)])
                .sum();
        assertThat(sum / 5).isGreaterThan(0.1).isCloseTo(result.output()[sample], within(1e-4));
        assertThat(detector.path(result.input(), 3).layers())
                .extracting(layer -> layer.length + "x" + layer[0].length)
                .containsExactly("6x350", "6x350", "6x350", "6x300");
    }

    @Test
    void mutingZeroesOneKernelAndNoOther() throws Exception {
        Weights model = Detectors.deepMf().model();
        List<Kernel> kernels = Kernel.ofLayer(model, 1);
        assertThat(kernels)
                .hasSize(18)
                .filteredOn(kernel -> !kernel.marks().isEmpty())
                .hasSize(6)
                .allMatch(kernel -> kernel.input() == 0);
        List<Kernel> muted = Kernel.ofLayer(kernels.get(7).mutedIn(model), 1);
        assertThat(IntStream.range(0, 18)
                        .filter(i -> !Arrays.equals(
                                muted.get(i).taps(), kernels.get(i).taps())))
                .containsExactly(7);
        assertThat(muted.get(7).taps()).containsOnly(0);
    }

    @Test
    void theRhythmVouchesForOneFaintPeakButNotForARow() {
        float[] output = new float[8000];
        IntStream.range(1, 40)
                .forEach(beat -> output[200 * beat] = beat == 10 || beat >= 20 && beat < 24 ? 0.04f : 0.5f);
        output[200 * 30 + 90] = 0.1f;
        Beats beats = new DeepMfResult(new DeepMfInput(List.of()), false, output, 0.02, true).beats();
        assertThat(Arrays.stream(beats.seconds())
                        .mapToLong(seconds -> Math.round(250 * seconds))
                        .toArray())
                .containsExactly(LongStream.range(1, 40)
                        .filter(beat -> beat < 20 || beat >= 24)
                        .map(beat -> 200 * beat)
                        .toArray());
        assertThat(beats.confidence()[9]).isLessThan(0.5f);
    }
}
