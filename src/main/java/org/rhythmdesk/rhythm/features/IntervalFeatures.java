package org.rhythmdesk.rhythm.features;

import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.rhythm.measure.Measurement;

/** What the RR intervals say: rate, and the kinds of irregularity that tell AF from ectopy. */
final class IntervalFeatures {
    private IntervalFeatures() {}

    /** The intervals are consecutive; one that cannot be trusted is NaN. */
    static void rate(FeatureRow row, double[] rr) {
        Sample all = Sample.of(0, rr.length, i -> rr[i]);
        row.about(Measurement.RATE).put("rrMedian", all.median(), 3);
        row.put("rrMean", all.mean(), 3);
        row.about(Measurement.IRREGULARITY).put("rrLow", all.quantile(0.15) / all.median(), 1);
        row.put("rrHigh", all.quantile(0.85) / all.median(), 1);
        row.put("rrLeast", all.quantile(0) / all.median(), 1);
        row.put("rrMost", all.quantile(1) / all.median(), 1);
        row.about(Measurement.RATE).put("fastShare", all.shareBelow(0.43), 0);
    }

    static void irregularity(FeatureRow row, double[] rr) {
        int n = rr.length;
        Sample all = Sample.of(0, n, i -> rr[i]);
        double median = all.median();
        Sample steps = Sample.of(1, n, i -> Math.abs(rr[i] - rr[i - 1]) / median);
        row.about(Measurement.IRREGULARITY).put("stepLow", steps.quantile(0.25), 0);
        row.put("stepMedian", steps.median(), 0);
        row.put("stepHigh", steps.quantile(0.8), 0);
        row.put("steadyShare", steps.shareBelow(0.04), 1);
        double repeating = steps.median();
        for (int lag = 2; lag <= 4; lag++) {
            int back = lag;
            double step = Sample.of(lag, n, i -> Math.abs(rr[i] - rr[i - back]) / median)
                    .median();
            repeating = step < repeating ? step : repeating;
        }
        row.put("stepAtBestLag", repeating, 0);
        row.put("modeShare", all.densest(0.07 * median), 1);
        row.put("widestStep", all.widestStep() / median, 0);
        row.put(
                "compensation",
                Sample.of(1, n, i -> rr[i - 1] < 0.87 * median ? rr[i] / median : Double.NaN)
                        .median(),
                1);
        row.put(
                "alternation",
                Sample.of(1, n, i -> (rr[i] - median) * (rr[i - 1] - median)).mean()
                        / Sample.of(0, n, i -> (rr[i] - median) * (rr[i] - median))
                                .mean(),
                0);
        row.put(
                "twinDistance",
                Sample.of(2, n, i -> twinDistance(rr, i) / median).median() * Math.cbrt(all.count()),
                0);
    }

    /** Signs of a sinus clock under the irregularity: steady runs, smooth swings, and a ceiling on the intervals. */
    static void order(FeatureRow row, double[] rr) {
        int n = rr.length;
        Sample all = Sample.of(0, n, i -> rr[i]);
        double median = all.median();
        int longest = 0;
        for (int i = 1, run = 0; i < n; i++) {
            run = Math.abs(rr[i] - rr[i - 1]) < 0.05 * median ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        row.put("steadiestRun", longest / Math.log(n + 2), 0);
        row.put(
                "nearerStep",
                Sample.of(1, n - 1, i -> Math.min(Math.abs(rr[i] - rr[i - 1]), Math.abs(rr[i] - rr[i + 1])))
                                .quantile(0.4)
                        / median,
                0);
        row.put(
                "bendLow",
                Sample.of(2, n, i -> Math.abs(rr[i] - 2 * rr[i - 1] + rr[i - 2]))
                                .quantile(0.3)
                        / median,
                0);
        row.put(
                "skew",
                (all.quantile(0.9) + all.quantile(0.1) - 2 * median) / (all.quantile(0.9) - all.quantile(0.1)),
                0);
        row.put(
                "longStep",
                Sample.of(
                                        1,
                                        n,
                                        i -> Math.min(rr[i], rr[i - 1]) > 0.93 * median
                                                ? Math.abs(rr[i] - rr[i - 1])
                                                : Double.NaN)
                                .median()
                        / median,
                0);
        row.put("pairModeShare", Sample.of(1, n, i -> rr[i] + rr[i - 1]).densest(0.08 * median), 1);
        row.put("entropy", entropy(rr, 0.03) - Math.log(median), 0);
    }

    /** Sample entropy of single intervals (Lake and Moorman, 2011): how seldom two like intervals have like successors. */
    private static double entropy(double[] rr, double toleranceSeconds) {
        int alike = 0;
        int stillAlike = 0;
        for (int i = 1; i < rr.length; i++) {
            for (int j = i + 1; j < rr.length; j++) {
                if (Math.abs(rr[i - 1] - rr[j - 1]) < toleranceSeconds) {
                    alike++;
                    stillAlike += Math.abs(rr[i] - rr[j]) < toleranceSeconds ? 1 : 0;
                }
            }
        }
        return Math.log((alike + 2.0) / (stillAlike + 0.5));
    }

    /** The scatter that is left among the intervals between well-formed, usual beats. */
    static void residual(FeatureRow row, double[] usual) {
        int n = usual.length;
        Sample all = Sample.of(0, n, i -> usual[i]);
        double median = all.median();
        row.put("usualShare", (double) all.count() / n, 0);
        row.put("usualSpread", (all.quantile(0.75) - all.quantile(0.25)) / median, 0);
        row.put(
                "usualStep",
                Sample.of(1, n, i -> Math.abs(usual[i] - usual[i - 1]) / median).median(),
                0);
        // An early beat and the interval after it are passed over; in AF the rest is still irregular.
        double[] kept = IntStream.range(0, n)
                .filter(i -> usual[i] > 0.87 * median && (i == 0 || !(usual[i - 1] <= 0.87 * median)))
                .mapToDouble(i -> usual[i])
                .toArray();
        row.put(
                "stepWithoutEarly",
                Sample.of(1, kept.length, i -> Math.abs(kept[i] - kept[i - 1]) / median)
                        .median(),
                0);
    }

    /** The mean interval and its scatter in the fastest five seconds. */
    static void fastestRun(FeatureRow row, double[] rr) {
        double best = Double.NaN;
        double scatter = Double.NaN;
        for (int from = 0; from < rr.length; from++) {
            double seconds = 0;
            int to = from;
            while (to < rr.length && seconds < 4.5) {
                seconds += rr[to++];
            }
            if (seconds >= 4.5 && !(seconds / (to - from) >= best)) {
                best = seconds / (to - from);
                scatter = Sample.of(from + 1, to, i -> Math.abs(rr[i] - rr[i - 1]))
                                .median()
                        / best;
            }
        }
        row.about(Measurement.RATE).put("fastestRun", best, 3);
        row.put("fastestRunScatter", scatter, 0);
    }

    /** How near the most alike other run of three intervals comes: ectopy repeats itself, AF does not. */
    private static double twinDistance(double[] rr, int at) {
        double nearest = Double.NaN;
        for (int i = 2; i < rr.length; i++) {
            double distance =
                    Math.abs(rr[i] - rr[at]) + Math.abs(rr[i - 1] - rr[at - 1]) + Math.abs(rr[i - 2] - rr[at - 2]);
            nearest = i != at && (distance < nearest || Double.isNaN(nearest)) ? distance : nearest;
        }
        return nearest;
    }
}
