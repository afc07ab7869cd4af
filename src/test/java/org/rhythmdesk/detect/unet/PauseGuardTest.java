package org.rhythmdesk.detect.unet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.Beats;

/** Forty seconds of one candidate a second, of which the 20th to the 27th are something smaller. */
class PauseGuardTest {
    private static final DoubleUnaryOperator P_WAVE = t -> bell(t, 0.022, 0.25);
    private static final DoubleUnaryOperator T_WAVE = t -> bell(t - 0.3, 0.05, 0.3);
    private static final DoubleUnaryOperator BEAT = t ->
            P_WAVE.applyAsDouble(t + 0.18) + bell(t, 0.01, 1) + bell(t - 0.03, 0.01, -0.3) + T_WAVE.applyAsDouble(t);

    private static double bell(double seconds, double width, double height) {
        return height * Math.exp(-0.5 * Math.pow(seconds / width, 2));
    }

    private static boolean isOther(int candidate) {
        return candidate >= 20 && candidate < 28;
    }

    private static int othersKept(DoubleUnaryOperator other, float confidence) {
        float[] band = new float[40 * 128];
        for (int i = 0; i < band.length; i++) {
            band[i] = (float) (isOther(i / 128) ? other : BEAT).applyAsDouble(i % 128 / 128.0 - 0.4);
        }
        float[] confidences = new float[40];
        IntStream.range(0, 40).forEach(i -> confidences[i] = isOther(i) ? confidence : 0.95f);
        Beats candidates =
                new Beats(IntStream.range(0, 40).mapToDouble(i -> i + 0.4).toArray(), confidences);
        return PauseGuard.apply(band, true, candidates).count() - 32;
    }

    @Test
    void thePatientsOwnPWavesAreNoBeatsHoweverSureTheNetworkIs() {
        assertThat(othersKept(P_WAVE, 0.95f)).isZero();
    }

    @Test
    void aComplexThatShrinksWhileItsTWaveStaysIsABeat() {
        assertThat(othersKept(t -> bell(t, 0.025, -0.2) + T_WAVE.applyAsDouble(t), 0.6f))
                .isEqualTo(8);
        assertThat(othersKept(t -> bell(t, 0.025, -0.2), 0.6f)).isZero();
    }

    @Test
    void blipsOfNoiseInAPauseAreNoRunOfBeats() {
        Random random = new Random(1);
        assertThat(othersKept(t -> 0.01 * random.nextGaussian() + bell(t - 0.3, 0.1, 0.02), 0.6f))
                .isZero();
    }

    @Test
    void aRunOfSmallSharpComplexesWithTWavesOfTheirOwnAreBeats() {
        assertThat(othersKept(t -> bell(t, 0.009, -0.3) + bell(t - 0.28, 0.05, -0.07), 0.6f))
                .isEqualTo(8);
        assertThat(othersKept(t -> bell(t, 0.009, -0.3), 0.6f)).isZero();
    }
}
