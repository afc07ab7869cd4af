package org.rhythmdesk.denoise.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;

/**
 * Keeps the QRS complexes of a clean lead at their recorded height. There the residual is mostly the heart's own
 * variation from beat to beat, which the filter would take for noise.
 */
final class CleanComplexes {
    /** A lead is clean where its residual usually stays below this share of the height of its complexes. */
    private static final double CLEAN_SHARE = 0.06;

    private static final int NEIGHBOURS = 15;
    private static final double RESIDUAL_REACH_SECONDS = 0.4;
    private static final double LEAST_QRS_REACH_SECONDS = 0.06;
    /** A mark can lie anywhere in a wide complex, so the bound reaches this share of its width to each side. */
    private static final double REACH_IN_WIDTHS = 0.7;
    /** A height is measured from the level of this much signal before the complex. */
    private static final double LEVEL_SECONDS = 0.08;

    private static final double LARGEST_CHANGE = 0.018;
    /** The bound holds in full from this share of the height on, and fades toward the baseline so that it leaves no step. */
    private static final double FULLY_BOUND_FROM = 0.6;

    private CleanComplexes() {}

    /**
     * Restores the complexes in a result.
     *
     * @param signal the recorded lead
     * @param residual what no beat predicts in it, hum included
     */
    static void restore(float[] signal, float[] residual, float[] result, List<ReadBeat> beats, double rateHz) {
        int[] marks = beats.stream()
                .mapToInt(beat -> (int) Math.round(beat.seconds() * rateHz))
                .toArray();
        int[] reaches = beats.stream()
                .mapToDouble(beat -> REACH_IN_WIDTHS * beat.qrsSeconds())
                .mapToInt(seconds -> (int)
                        Math.ceil((seconds > LEAST_QRS_REACH_SECONDS ? seconds : LEAST_QRS_REACH_SECONDS) * rateHz))
                .toArray();
        int around = (int) Math.ceil(RESIDUAL_REACH_SECONDS * rateHz);
        double[] heights = IntStream.range(0, marks.length)
                .mapToDouble(i -> Range.of(Windows.cut(result, marks[i] - reaches[i], 2 * reaches[i] + 1))
                        .width())
                .toArray();
        double[] residuals = Arrays.stream(marks)
                .mapToObj(mark -> Windows.levelled(residual, mark - around, 2 * around))
                .mapToDouble(rest -> Math.sqrt(Windows.dot(rest, rest) / rest.length))
                .toArray();
        for (int beat = 0; beat < marks.length; beat++) {
            int first = Math.max(0, beat - NEIGHBOURS);
            int end = Math.min(marks.length, beat + NEIGHBOURS + 1);
            int from = marks[beat] - reaches[beat];
            int to = marks[beat] + reaches[beat] + 1;
            if (from > 0
                    && to <= signal.length
                    && Sample.of(first, end, i -> residuals[i]).median()
                            < CLEAN_SHARE
                                    * Sample.of(first, end, i -> heights[i]).median()) {
                bound(signal, result, Math.max(0, from - (int) Math.ceil(LEVEL_SECONDS * rateHz)), from, to);
            }
        }
    }

    private static void bound(float[] signal, float[] result, int levelFrom, int from, int to) {
        double level = Sample.of(levelFrom, from, i -> signal[i]).median();
        double offset = Sample.of(levelFrom, from, i -> result[i]).median() - level;
        double height = IntStream.range(from, to)
                .mapToDouble(i -> Math.abs(signal[i] - level))
                .max()
                .orElseThrow();
        double limit = LARGEST_CHANGE * height;
        for (int i = from; i < to; i++) {
            double weight = Math.min(1, Math.abs(signal[i] - level) / (FULLY_BOUND_FROM * height + Double.MIN_NORMAL));
            double change = result[i] - offset - signal[i];
            result[i] -= (float) (weight * (change - Math.max(-limit, Math.min(limit, change))));
        }
    }
}
