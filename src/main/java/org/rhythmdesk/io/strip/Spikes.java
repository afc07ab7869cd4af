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

    int count() {
        return places.length;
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

    /** Whether two rows have their gaps at the same places, as simultaneous leads do whose complexes were too pale. */
    boolean breakWith(Spikes other) {
        int shared = Math.min(heights.length, other.heights.length);
        long own = Arrays.stream(heights, 0, shared).filter(Double::isNaN).count();
        long others =
                Arrays.stream(other.heights, 0, shared).filter(Double::isNaN).count();
        long both = IntStream.range(0, shared)
                .filter(i -> Double.isNaN(heights[i]) && Double.isNaN(other.heights[i]))
                .count();
        return both > 0.3 * RATE_HZ && 2 * both > Math.min(own, others);
    }

    /** Whether two rows are steep at the same places. This holds for leads whose peaks are too unlike to be paired. */
    boolean moveWith(Spikes other) {
        double[] own = steepness();
        double[] others = other.steepness();
        int half = Math.min(own.length, others.length) / 2;
        // Rows of a regular rhythm can fall nearly alike, but then stand a little apart, or drift.
        return IntStream.of(0, half).allMatch(from -> {
            double together = correlation(own, others, from, half, 0);
            return together > 0.4
                    && together > correlation(own, others, from, half, 5)
                    && together > correlation(own, others, from, half, -5);
        });
    }

    private static double correlation(double[] one, double[] other, int from, int count, int lag) {
        SimpleRegression both = new SimpleRegression();
        for (int i = Math.max(from, -lag); i < from + count && i + lag < other.length; i++) {
            if (!Double.isNaN(one[i] + other[i + lag])) {
                both.addData(one[i], other[i + lag]);
            }
        }
        return both.getN() > 80 ? both.getR() : Double.NaN;
    }

    /** The slope over each 60 ms, as a share of the greatest within a second, so that a row's small leads count too. */
    private double[] steepness() {
        double[] sums = IntStream.range(0, Math.max(0, slopes.length - 12) / 3)
                .mapToDouble(i -> Double.isNaN(heights[3 * i + 6])
                        ? Double.NaN
                        : Arrays.stream(slopes, 3 * i, 3 * i + 12).sum())
                .toArray();
        return IntStream.range(0, sums.length)
                .mapToDouble(i -> Math.sqrt(sums[i]
                        / Arrays.stream(sums, Math.max(0, i - 50), Math.min(sums.length, i + 50))
                                .filter(Double::isFinite)
                                .reduce(2, Math::max)))
                .toArray();
    }

    /**
     * The seconds from the row's start to its first peak, from each peak to the next, and from the last to the row's end.
     * One that spans a gap is NaN. There are none if the row has no lone, steep peaks.
     */
    double[] intervals() {
        return IntStream.range(0, sharp ? places.length + 1 : 0)
                .mapToDouble(i -> {
                    int from = i == 0 ? 0 : places[i - 1];
                    int to = i == places.length ? heights.length : places[i];
                    return Arrays.stream(heights, from, to).anyMatch(Double::isNaN)
                            ? Double.NaN
                            : (to - from) / RATE_HZ;
                })
                .toArray();
    }

    /** Whether one shape of beat comes again in each quarter of the row, as it does not where the lead changes. */
    boolean keepTheirShape() {
        return Arrays.stream(places)
                .limit(40)
                .anyMatch(model -> IntStream.range(0, 4)
                        .allMatch(quarter -> Arrays.stream(places)
                                .anyMatch(place -> 4 * place / heights.length == quarter
                                        && IntStream.rangeClosed(-8, 8)
                                                .anyMatch(shift -> areAlike(model, place + shift)))));
    }

    /** Compares two beats from 80 ms before their steep places to 320 ms after. */
    private boolean areAlike(int one, int other) {
        if (Math.min(one, other) < 16 || Math.max(one, other) + 64 > heights.length) {
            return false;
        }
        SimpleRegression fit = new SimpleRegression();
        IntStream.range(-16, 64).forEach(i -> fit.addData(heights[one + i], heights[other + i]));
        return fit.getR() > 0.9 && Math.abs(Math.log(fit.getSlope() / fit.getR())) < 0.25;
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
