package org.rhythmdesk.ui.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Kind;

class TraceTest {
    private static List<String> drawn(float[] samples, int samplesPerColumn) {
        List<String> points = new ArrayList<>();
        Trace.of(samples, 100, 0, Ink.TRACE)
                .visit(
                        0,
                        samples.length,
                        samplesPerColumn,
                        (index, value, connected) -> points.add((connected ? "line " : "move ") + index + " " + value));
        return points;
    }

    @Test
    void thinningKeepsASpikeOfOneSampleWhereverItFalls() {
        for (int at = 0; at < 200; at++) {
            float[] samples = new float[200];
            samples[at] = at % 2 == 0 ? 1 : -1;
            String spike = " " + at + " " + (double) samples[at];
            assertThat(drawn(samples, 37)).hasSizeLessThan(13).anyMatch(point -> point.endsWith(spike));
        }
    }

    @Test
    void missingSamplesLeaveAGap() {
        assertThat(drawn(new float[] {1, 2, Float.NaN, 3}, 0))
                .containsExactly("move 0 1.0", "line 1 2.0", "move 3 3.0");
    }

    @ParameterizedTest
    @CsvSource({"1.5, ICM, 10", "4, ICM, 5", "0.3, ICM, 40", "NaN, ICM, 10", "0.02, ICM, 40", "0.02, EAR, 640"})
    void theGainStaysStandardUnlessTheTraceWouldNotBeLegible(double millivolts, Kind kind, double gain) {
        assertThat(EcgPaper.fittingGain(millivolts, 25, true, kind)).isEqualTo(gain);
    }
}
