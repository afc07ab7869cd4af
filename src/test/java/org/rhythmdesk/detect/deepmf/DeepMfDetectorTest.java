package org.rhythmdesk.detect.deepmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.simulation.SimulatedEcg;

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
    void theRhythmVouchesForAFaintPeakButFillsNoPause() {
        Recording recording = SimulatedEar.from(
                new SimulatedEcg(1, 1)
                        .sinus(20, 75)
                        .pause(4, false)
                        .sinus(40, 75)
                        .recording("pause", 250, 60),
                1,
                4);
        double[] truth = recording.referenceBeats().seconds();
        float[] output = new float[recording.lead().length()];
        for (int i = 0; i < truth.length; i++) {
            output[EarSignal.sampleAt(truth[i])] = i == 10 ? 0.04f : 0.5f;
            // What the network makes of brain waves, just where the rhythm expects its beats.
            for (double at = truth[i] + 0.8; i + 1 < truth.length && at < truth[i + 1] - 0.5; at += 0.8) {
                output[EarSignal.sampleAt(at)] = 0.3f;
            }
        }
        Beats beats = new DeepMfResult(DeepMfInput.of(recording.lead()), false, output, 0.02, true).beats();
        assertThat(BeatScore.of(recording.referenceBeats(), beats, 0.04).invented())
                .isZero();
        assertThat(beats.count()).isGreaterThanOrEqualTo(truth.length - 2);
        assertThat(beats.confidence()[10]).isLessThan(0.5f);
    }
}
