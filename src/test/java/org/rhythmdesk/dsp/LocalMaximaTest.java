package org.rhythmdesk.dsp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LocalMaximaTest {
    @Test
    void followsScipyOnHeightsFlatTopsAndEnds() {
        float[] signal = {9, 0, 1, 0, 0.4f, 0, 2, 2, 2, 2, 0, 0.5f, 0, 3, 3, 9};
        assertThat(LocalMaxima.find(signal, 0.5, 1)).containsExactly(2, 7, 11);
    }

    @Test
    void aDroppedPeakDropsNoOther() {
        float[] signal = {0, 3, 0, 2, 0, 1, 0};
        assertThat(LocalMaxima.find(signal, 0, 3)).containsExactly(1, 5);
        assertThat(LocalMaxima.find(signal, 0, 2)).containsExactly(1, 3, 5);
    }
}
