package org.rhythmdesk.quality;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Span;

/**
 * Steps 2 to 18 of the ICM paper's Algorithm 1 (arXiv 2307.07423): where the sum of the first three modes is large and
 * keeps crossing zero for long enough, there is noise.
 *
 * @param quantile of the sum's magnitude in the sub-episode, which a window's peak must exceed
 * @param floorShare and it must also exceed this share of a typical beat's height. The paper has no such floor, and so
 *     marks part of many a clean strip.
 */
public record NoiseGate(double quantile, double windowSeconds, double gateSeconds, double floorShare) {
    public static final NoiseGate PUBLISHED = new NoiseGate(0.85, 0.234375, 0.75, 0);

    /**
     * The gate's working, one value a sample.
     *
     * @param sum the paper's Hn
     * @param zeroCrossings its NZC, for the window centred on each sample
     * @param open its Gn
     * @param spans the noise, from the start of the sum
     */
    public record Result(float[] sum, double threshold, int[] zeroCrossings, boolean[] open, List<Span> spans) {}

    public Result apply(float[] sum, double rateHz, double beatHeight) {
        int length = sum.length;
        float[] sizes = new float[length];
        for (int i = 0; i < length; i++) {
            sizes[i] = Math.abs(sum[i]);
        }
        double threshold = Math.max(Sample.of(sizes).quantile(quantile), floorShare * beatHeight);
        int[] largeBefore = new int[length + 1];
        int[] crossingsBefore = new int[length + 1];
        for (int i = 0; i < length; i++) {
            largeBefore[i + 1] = largeBefore[i] + (sizes[i] > threshold ? 1 : 0);
            crossingsBefore[i + 1] = crossingsBefore[i] + (i > 0 && sum[i] < 0 != sum[i - 1] < 0 ? 1 : 0);
        }
        int window = (int) Math.max(2, Math.round(windowSeconds * rateHz));
        int[] crossings = new int[length];
        boolean[] open = new boolean[length];
        List<Span> spans = new ArrayList<>();
        int opened = 0;
        for (int i = 0; i <= length; i++) {
            if (i < length) {
                int from = Math.max(0, i - window / 2);
                int to = Math.min(length, i - window / 2 + window);
                crossings[i] =
                        largeBefore[to] > largeBefore[from] ? crossingsBefore[to] - crossingsBefore[from + 1] : 0;
                open[i] = crossings[i] > 1;
            }
            if (i == length || !open[i]) {
                if (i - opened > gateSeconds * rateHz) {
                    spans.add(new Span(opened / rateHz, i / rateHz));
                }
                opened = i + 1;
            }
        }
        return new Result(sum, threshold, crossings, open, spans);
    }
}
