package org.rhythmdesk.rhythm.measure;

import java.util.Arrays;
import org.rhythmdesk.recording.Beats;

/**
 * The Lorenz plot of some beats: dRR(i) against dRR(i+1), with its 5×5 histogram.
 *
 * @param xSeconds dRR(i) of each point
 * @param ySeconds dRR(i+1) of each point
 */
public record LorenzPlot(double[] xSeconds, double[] ySeconds) {
    public static final int BINS = 5;

    /** The grid runs from minus this to plus this. The paper gives no range; a point beyond it counts in an edge bin. */
    public static final double RANGE_SECONDS = 0.25;

    public static LorenzPlot of(Beats beats) {
        double[] intervals = beats.intervalsSeconds();
        double[] x = new double[Math.max(0, intervals.length - 2)];
        double[] y = new double[x.length];
        Arrays.setAll(x, i -> intervals[i + 1] - intervals[i]);
        Arrays.setAll(y, i -> intervals[i + 2] - intervals[i + 1]);
        return new LorenzPlot(x, y);
    }

    /** The count in each bin, at {@code BINS * row + column}, with rows along y and both rising. */
    public float[] histogram() {
        float[] counts = new float[BINS * BINS];
        for (int i = 0; i < xSeconds.length; i++) {
            counts[BINS * bin(ySeconds[i]) + bin(xSeconds[i])]++;
        }
        return counts;
    }

    private static int bin(double seconds) {
        return (int) Math.max(0, Math.min(BINS - 1, (seconds + RANGE_SECONDS) / (2 * RANGE_SECONDS) * BINS));
    }
}
