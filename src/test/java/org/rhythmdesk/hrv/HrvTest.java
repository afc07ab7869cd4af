package org.rhythmdesk.hrv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

class HrvTest {
    private static Beats beats(int count, IntToDoubleFunction intervalSeconds) {
        double[] seconds = new double[count + 1];
        for (int i = 0; i < count; i++) {
            seconds[i + 1] = seconds[i] + intervalSeconds.applyAsDouble(i);
        }
        return Beats.of(seconds);
    }

    @Test
    void timeFiguresMatchThoseWorkedOutByHand() {
        // Mean 800; deviations 0, 20, -20, 40, -40, 0; steps 20, -40, 60, -80, 40.
        double[] rr = {0.8, 0.82, 0.78, 0.84, 0.76, 0.8};
        HrvFigures figures = Hrv.of(beats(6, i -> rr[i]), 5, List.of()).overall();
        assertThat(figures.heartRateBpm()).isCloseTo(75, within(1e-9));
        assertThat(figures.sdnnMs()).isCloseTo(Math.sqrt(4000 / 5.0), within(1e-9));
        assertThat(figures.rmssdMs()).isCloseTo(Math.sqrt(13600 / 5.0), within(1e-9));
        assertThat(figures.lfMs2()).isNaN();
    }

    @Test
    void aSinusoidPutsHalfItsSquaredAmplitudeInItsBand() {
        Beats beats = beats(
                375,
                i -> 0.8
                        + 0.04 * Math.sin(2 * Math.PI * 0.1 * 0.8 * i)
                        + 0.02 * Math.sin(2 * Math.PI * 0.25 * 0.8 * i));
        Hrv hrv = Hrv.of(beats, 300, List.of());
        assertThat(hrv.overall().lfMs2()).isCloseTo(800, within(25.0));
        assertThat(hrv.overall().hfMs2()).isCloseTo(200, within(12.0));
        assertThat(hrv.overall().lfToHf()).isCloseTo(4, within(0.25));
        assertThat(hrv.sections())
                .hasSize(12)
                .allSatisfy(section -> assertThat(section.hfMs2()).isBetween(130.0, 300.0));
    }

    @Test
    void intervalsAroundEctopicBeatsAreLeftOutThoughTheyAreInStep() {
        Beats typed = beats(40, i -> 1)
                .withTypes(i -> i == 10 ? BeatType.VENTRICULAR : i == 20 ? BeatType.SUPRAVENTRICULAR : BeatType.NORMAL);
        Hrv hrv = Hrv.of(typed, 41, List.of());
        assertThat(IntStream.range(0, 40).filter(i -> !hrv.intervals().get(i).kept()))
                .containsExactly(9, 10, 19, 20);
    }

    @Test
    void gapsDoubtsAndMissedBeatsAreLeftOut() {
        Beats steady = beats(40, i -> i == 30 ? 2 : 1);
        steady.confidence()[10] = 0.3f;
        Hrv hrv = Hrv.of(steady, 41, List.of(new Span(20.2, 20.4)));
        assertThat(IntStream.range(0, 40).filter(i -> !hrv.intervals().get(i).kept()))
                .containsExactly(9, 10, 20, 30);
        assertThat(hrv.overall().rmssdMs()).isZero();
        assertThat(hrv.overall().heartRateBpm()).isEqualTo(60);
    }

    @Test
    void withoutBeatsThereIsNoRate() {
        Hrv hrv = Hrv.of(Beats.NONE, 60, List.of(new Span(0, 60)));
        assertThat(hrv.sections()).hasSize(2);
        assertThat(Arrays.stream(hrv.overall().values())).allMatch(value -> value.isNaN());
    }
}
