package org.rhythmdesk.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

class DisplayFilterTest {
    private static double passed(DisplayFilter filter, double hertz, double rateHz) {
        float[] samples = new float[(int) (40 * rateHz)];
        Random random = new Random(1);
        IntStream.range(0, samples.length)
                .forEach(i -> samples[i] =
                        (float) (Math.sin(2 * Math.PI * hertz * i / rateHz) + 0.01 * random.nextGaussian()));
        DisplayFilter.Piece piece =
                DisplayFilter.apply(Set.of(filter), new Lead("ECG", rateHz, samples), new Span(15, 25));
        float[] shown = piece.lead()
                .slice(new Span(15 - piece.startSeconds(), 25 - piece.startSeconds()))
                .millivolts();
        float[] given = Arrays.copyOfRange(samples, (int) (15 * rateHz), (int) (25 * rateHz));
        return Windows.dot(shown, given) / Windows.dot(given, given);
    }

    @ParameterizedTest
    @CsvSource({"BASELINE,0.1,250", "MAINS,50,250", "MAINS,60.2,250", "MAINS,60,100", "MUSCLE,80,250"})
    void eachRemovesItsNoiseAndLeavesTheQrsBandInPlace(DisplayFilter filter, double hertz, double rateHz) {
        assertThat(passed(filter, hertz, rateHz)).isLessThan(0.05);
        assertThat(passed(filter, 8, rateHz)).isCloseTo(1, within(0.02));
    }

    @Test
    void gapsStayAndTheRecordingIsUntouched() {
        float[] samples = {1, 2, Float.NaN, 4, 5, 6};
        float[] shown = DisplayFilter.apply(
                        EnumSet.allOf(DisplayFilter.class), new Lead("ECG", 50, samples), new Span(0, 1))
                .lead()
                .millivolts();
        assertThat(IntStream.range(0, 6).filter(i -> Float.isNaN(shown[i]))).containsExactly(2);
        assertThat(samples).containsExactly(1, 2, Float.NaN, 4, 5, 6);
    }
}
