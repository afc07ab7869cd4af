package org.rhythmdesk.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SlidingDotTest {
    @Test
    void equalsThePlainSumAcrossBlocks() {
        var random = new Random(1);
        float[] signal = new float[5000];
        IntStream.range(0, signal.length).forEach(i -> signal[i] = random.nextInt(9));
        float[] out = SlidingDot.correlate(signal, new float[] {1, -2, 4}, 2);
        assertThat(IntStream.range(2, signal.length))
                .allMatch(n -> out[n] == signal[n - 2] - 2 * signal[n - 1] + 4 * signal[n]);
    }

    @Test
    void aDifferenceBlocksAConstantAndDoublesTheFastestWave() {
        assertThat(SlidingDot.gainAt(new float[] {1, -1}, 0, 200)).isCloseTo(0, within(1e-9));
        assertThat(SlidingDot.gainAt(new float[] {1, -1}, 100, 200)).isCloseTo(2, within(1e-9));
    }
}
