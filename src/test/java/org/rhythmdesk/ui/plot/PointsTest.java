package org.rhythmdesk.ui.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;

class PointsTest {
    private static final double RATE_HZ = 128;
    private static final int DAY_SAMPLES = (int) (86_400 * RATE_HZ);

    @ParameterizedTest
    @ValueSource(doubles = {2, 60, 3000, 7200, 86_400})
    void aPeakOfOneSampleSurvivesAtEveryZoomAndAGapStaysOne(double shownSeconds) {
        int up = (int) (0.31 * shownSeconds * RATE_HZ);
        int gapFrom = (int) (0.6 * shownSeconds * RATE_HZ);
        int gapTo = (int) (0.7 * shownSeconds * RATE_HZ);
        var day = new Trace(
                i -> i == up ? 2 : i == up + 1 ? -1 : i >= gapFrom && i < gapTo ? Double.NaN : 0,
                DAY_SAMPLES,
                RATE_HZ,
                0,
                Ink.TRACE,
                1);

        Points.View view = Plotted.trace("", day).points.view(0, shownSeconds, 1000);

        assertThat(view.ys()).contains(2, -1).hasSizeLessThan(4100);
        int[] all = IntStream.range(0, view.xs().length).toArray();
        double pixelSeconds = shownSeconds / 1000;
        assertThat(Arrays.stream(all).filter(i -> view.ys()[i] == 2).mapToDouble(i -> view.xs()[i]))
                .allMatch(x -> Math.abs(x - up / RATE_HZ) <= pixelSeconds);
        assertThat(Arrays.stream(all).filter(i -> Double.isNaN(view.ys()[i])).mapToDouble(i -> view.xs()[i]))
                .anyMatch(x -> Math.abs(x - gapTo / RATE_HZ) <= 2 * pixelSeconds);
    }
}
