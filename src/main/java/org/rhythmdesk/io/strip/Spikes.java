package org.rhythmdesk.io.strip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.rhythmdesk.dsp.Sample;

/** The steep places of a printed row. They are no beat detector's result, and serve only to judge a layout. */
public final class Spikes {
    private static final double RATE_HZ = 200;
    private static final int APART = 40;

    private final double[] heights;
    private final double[] slopes;
    private final int[] places;
    private final boolean sharp;

    /** @param second the printed length of a second */
    public Spikes(Curve curve, double from, double second) {
        heights = curve.sample(from, second / RATE_HZ, (int) Math.min(1e5, (curve.right() - from) / second * RATE_HZ));
        slopes = new double[heights.length];
        for (int i = 2; i < slopes.length - 2; i++) {
            double slope = Math.abs(heights[i + 2] - heights[i - 2]);
            slopes[i] = Double.isNaN(slope) ? 0 : slope;
        }
        double steep = Sample.of(slopes).quantile(0.99);
        sharp = steep > 4 * Sample.of(slopes).median() && steep > 0.3;
        List<Integer> found = new ArrayList<>();
        for (int i = 0; i < slopes.length; i++) {
            if (slopes[i] > 0.55 * steep && (found.isEmpty() || i - found.get(found.size() - 1) > APART)) {
                found.add(i);
            }
        }
        places = found.stream().mapToInt(Integer::intValue).toArray();
    }

    /** Whether the row has lone, steep peaks as far apart as heartbeats are. */
    boolean resembleBeats() {
        double interval = medianIntervalSeconds();
        return sharp && interval >= 0.24 && interval <= 3;
    }

    private double medianIntervalSeconds() {
        return Sample.of(IntStream.range(1, places.length)
                        .mapToDouble(i -> (places[i] - places[i - 1]) / RATE_HZ)
                        .toArray())
                .median();
    }

    /** Whether two rows show the same heartbeats: they coincide, and keep one distance from each other to the end. */
    boolean coincideWith(Spikes other) {
        int shared = Math.min(heights.length, other.heights.length);
        int[] own = Arrays.stream(places).filter(place -> place < shared).toArray();
        long others =
                Arrays.stream(other.places).filter(place -> place < shared).count();
        double[] lags = Arrays.stream(own)
                .flatMap(place ->
                        Arrays.stream(other.places).map(there -> there - place).filter(lag -> Math.abs(lag) <= 14))
                .asDoubleStream()
                .toArray();
        double usual = Sample.of(lags).median();
        long steady =
                Arrays.stream(lags).filter(lag -> Math.abs(lag - usual) <= 2).count();
        return sharp
                && other.sharp
                && steady >= 3
                && steady >= 0.7 * Math.min(own.length, others)
                && lags.length >= 0.6 * Math.max(own.length, others);
    }

    /** Whether two rows are steep at the same places. This holds for leads whose peaks are too unlike to be paired. */
    boolean moveWith(Spikes other) {
        SimpleRegression both = new SimpleRegression();
        for (int i = 0; i + 12 < Math.min(slopes.length, other.slopes.length); i += 3) {
            both.addData(
                    Math.sqrt(Arrays.stream(slopes, i, i + 12).sum()),
                    Math.sqrt(Arrays.stream(other.slopes, i, i + 12).sum()));
        }
        return both.getN() > 200 && both.getR() > 0.55;
    }

    /**
     * How much more the line moves after its peaks than before them, as a logarithm. T waves make this positive on a
     * row that is the right way up. It is 0 where the rhythm is too fast to tell.
     */
    public double forwardness() {
        if (!sharp || !(medianIntervalSeconds() > 0.7)) {
            return 0;
        }
        double[] after = Arrays.stream(places)
                .mapToDouble(place -> range(place + 28, place + 72))
                .filter(Double::isFinite)
                .toArray();
        double[] before = Arrays.stream(places)
                .mapToDouble(place -> range(place - 64, place - 20))
                .filter(Double::isFinite)
                .toArray();
        double ratio =
                Math.log((Sample.of(after).median() + 0.2) / (Sample.of(before).median() + 0.2));
        return Double.isNaN(ratio) ? 0 : ratio;
    }

    private double range(int from, int to) {
        if (from < 0 || to > heights.length) {
            return Double.NaN;
        }
        DoubleSummaryStatistics extent = Arrays.stream(heights, from, to).summaryStatistics();
        return extent.getMax() - extent.getMin();
    }
}
