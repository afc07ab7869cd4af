package org.rhythmdesk.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.Simulated;

class SignalToolsTest {
    private static float[] sine(double hertz, double rateHz, int length) {
        float[] wave = new float[length];
        IntStream.range(0, length).forEach(i -> wave[i] = (float) Math.sin(2 * Math.PI * hertz * i / rateHz));
        return wave;
    }

    @Test
    void forwardAndBackwardHalvesTheCornerWithoutDelay() {
        float[] wave = sine(10, 200, 2000);
        float[] filtered = Butterworth.lowPass(4, 200, 10).zeroPhase(wave);
        IntStream.range(500, 1500).forEach(i -> assertThat(filtered[i]).isCloseTo(wave[i] / 2, within(1e-3f)));
    }

    @Test
    void resamplingKeepsTimeAndRemovesWhatWouldAlias() {
        float[] kept = Resampling.resample(sine(7, 360, 3600), 360, 128);
        Simulated.assertSameSignal(
                Arrays.copyOfRange(kept, 20, 1260), Arrays.copyOfRange(sine(7, 128, 1280), 20, 1260), 0.01);
        assertThat(Peaks.magnitude(Resampling.resample(sine(120, 360, 3600), 360, 128), 20, 1260))
                .isLessThan(0.01f);
    }

    @Test
    void aDominantPeakIsTheHighestOnBothSides() {
        assertThat(Peaks.dominant(new float[] {0, 5, 0, 4, 0, 3, 0, 0, 0, 2, 2, 0, 0, 0.5f}, 2, 1))
                .containsExactly(1, 9);
    }

    @Test
    void gapsAreBridgedByALine() {
        assertThat(Gaps.bridged(new float[] {Float.NaN, 1, Float.NaN, Float.NaN, 4, Float.NaN}))
                .containsExactly(1, 1, 2, 3, 4, 4);
    }
}
