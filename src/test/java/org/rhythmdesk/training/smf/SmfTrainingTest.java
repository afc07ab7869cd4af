package org.rhythmdesk.training.smf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDManager;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.neural.Torch;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.training.window.LabelledWindow;

class SmfTrainingTest {
    @Test
    void rewardsMatchTheirFormulas() {
        var score = new BeatScore(3, 1, 2);
        assertThat(Reward.COUNTS.of(score)).isEqualTo(15);
        assertThat(Reward.RATES.of(score)).isCloseTo(10 * 3 / 5.0 - 5 / 4.0 - 5 * 2 / 5.0, within(1e-12));
        assertThat(Reward.F1.of(score)).isCloseTo(2 / 3.0, within(1e-12));
        assertThat(Reward.RATES.of(BeatScore.ZERO)).isGreaterThan(Reward.RATES.of(new BeatScore(0, 1, 0)));
    }

    @Test
    void aMatchIsOneToOneAndWithinTheTolerance() {
        var window = new LabelledWindow(new float[250], new int[] {3, 50, 100, 150}, 4, 10);
        assertThat(window.score(new int[] {46, 52, 105, 245})).isEqualTo(new BeatScore(1, 2, 2));
    }

    @Test
    void theDifferentiableStepIsTheEnvironmentsStep() throws Exception {
        float[] signal = {1, -2, 3, 5, 0, 7};
        float[] template = {1, 2, -3, 4};
        try (NDManager scope = Torch.newScope()) {
            assertThat(ChainLoss.correlate(scope.create(new float[][] {signal}), scope.create(new float[][] {template}))
                            .toFloatArray())
                    .containsExactly(SlidingDot.correlate(signal, template, 2));
        }
    }
}
