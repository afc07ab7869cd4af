package org.rhythmdesk.io;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;

/** A signal's range within two seconds, in its own unit. It reveals a unit that is wrong by a factor of a thousand. */
record Amplitude(double typical, double largest) {
    private static final int JUDGED_WINDOWS = 64;
    private static final double LEAST_MILLIVOLTS = 0.005;
    private static final double MOST_MILLIVOLTS = 100;

    static Amplitude of(float[] values, double rateHz) {
        int window = (int) Math.min(values.length, 2 * rateHz);
        int count = Math.min(JUDGED_WINDOWS, values.length / window);
        double[] swings = IntStream.range(0, count)
                .map(i -> (int) ((long) i * values.length / count))
                .mapToDouble(from -> Range.of(Arrays.copyOfRange(values, from, from + window))
                        .width())
                .toArray();
        return new Amplitude(
                Sample.of(swings).median(), Arrays.stream(swings).max().orElse(0));
    }

    /** Whether the signal has the size of an ECG under the given unit. A flat lead is plausible under any. */
    boolean isPlausible(double millivoltsPerValue) {
        return typical == 0
                || largest * millivoltsPerValue >= LEAST_MILLIVOLTS && typical * millivoltsPerValue <= MOST_MILLIVOLTS;
    }
}
