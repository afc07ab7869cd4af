package org.rhythmdesk.detect.smf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SmfChainTest {
    @Test
    void oneStepMatchesEquationOneWorkedByHand() {
        SmfChain start = SmfChain.start(new float[] {2, 4, 6, 4, 2}, Scaling.MIN_MAX);
        assertThat(start.observation()).containsExactly(-1, 0, 1, 0, -1, 0);
        // x(n-2) + 2 x(n-1) + 3 x(n) + 4 x(n+1) is -3, 2, 2, -2, -2.
        SmfChain next = start.then(new float[] {1, 2, 3, 4});
        assertThat(next.observation()).containsExactly(new float[] {-1, 1, 1, -0.6f, -0.6f, 1}, within(1e-6f));
        assertThat(next.peaks()).containsExactly(1);
    }

    @Test
    void tanhLeavesAQuietWindowWithoutPeaksWhereMinMaxInventsOne() {
        float[] quiet = {0, 0.001f, 0, -0.001f};
        assertThat(SmfChain.start(quiet, Scaling.MIN_MAX).peaks()).hasSize(1);
        assertThat(SmfChain.start(quiet, Scaling.TANH).peaks()).isEmpty();
        assertThat(Scaling.TANH.apply(new float[] {-1000, 0.5f, 1000}))
                .containsExactly(new float[] {-1, 0.462117f, 1}, within(1e-6f));
        assertThat(Scaling.MIN_MAX.apply(new float[] {3, 3})).containsExactly(0, 0);
    }
}
