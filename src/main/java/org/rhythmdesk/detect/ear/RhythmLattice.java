package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.recording.Beats;

/**
 * Weighs every way of choosing beats among a matched filter's peaks, by the forward-backward algorithm. A state is a
 * pair of successive beats, so that each interval can be judged against the one before.
 *
 * <p>The prior has heavy tails, and a chain may break off and start again at a fixed cost. So a premature beat or a
 * pause that the signal shows is believed, and the rhythm only settles what the signal leaves open.
 */
final class RhythmLattice {
    private static final int SHORTEST_RR = 65;
    private static final int LONGEST_RR = 500;
    private static final int PEAK_DISTANCE = 8;
    /** A peak stands for the likelihood of about three samples. */
    private static final double LOG_PEAK_WIDTH = Math.log(3);

    private static final double LARGEST_LOG_RATIO = 30;
    private static final double SURPRISE_SHARE = 0.03;
    private static final double MEMORY = 0.75;
    private static final double TABLE_STEP = 0.004;
    private static final int TABLE_SIZE = 1200;
    /** Up to this cost of a break, no beats at all is as likely beforehand as some; beyond it, a chain is insisted on. */
    private static final double FREE_BREAK_COST = 25;

    private static final double NEVER = -1e30;

    /**
     * @param spread the deviation of the log of an interval from what the one before predicts
     * @param typicalRrSamples the interval that the rhythm returns to; NaN if unknown
     * @param breakCost the negative log-probability of a gap
     */
    record Prior(double spread, double typicalRrSamples, double breakCost) {}

    /**
     * @param candidates every peak, with the probability that it is a beat as its confidence
     * @param evidence the log of how much likelier the signal is with beats than without
     */
    record Posterior(Beats candidates, double evidence) {}

    private final int length;
    private final int[] at;
    private final double[] gain;
    /** Candidate j may follow the candidates from first[j] up to but not including end[j]. */
    private final int[] first;

    private final int[] end;
    private final Prior prior;
    private final double[] steady = new double[TABLE_SIZE];
    private final double[] surprise = new double[LONGEST_RR + 1];
    private final int[] logRr = new int[LONGEST_RR + 1];
    private final int[] predicted = new int[LONGEST_RR + 1];

    /** @param logRatio for each sample, the log-likelihood ratio of a beat there to none */
    RhythmLattice(float[] logRatio, Prior prior) {
        this.prior = prior;
        length = logRatio.length;
        at = LocalMaxima.find(logRatio, -12, PEAK_DISTANCE);
        gain = Arrays.stream(at)
                .mapToDouble(peak -> Math.min(LARGEST_LOG_RATIO, logRatio[peak]) + LOG_PEAK_WIDTH)
                .toArray();
        first = Arrays.stream(at).map(peak -> indexFrom(peak - LONGEST_RR)).toArray();
        end = Arrays.stream(at).map(peak -> indexFrom(peak - SHORTEST_RR + 1)).toArray();
        Arrays.setAll(
                steady,
                i -> 0.67 * normal(i * TABLE_STEP, prior.spread()) + 0.3 * normal(i * TABLE_STEP, 3 * prior.spread()));
        for (int rr = SHORTEST_RR; rr <= LONGEST_RR; rr++) {
            surprise[rr] = normal(Math.log(rr / 190.0), 0.4) / rr;
            logRr[rr] = (int) Math.round(Math.log(rr) / TABLE_STEP);
            double typical = Double.isNaN(prior.typicalRrSamples()) ? rr : prior.typicalRrSamples();
            predicted[rr] = (int) Math.round((MEMORY * Math.log(rr) + (1 - MEMORY) * Math.log(typical)) / TABLE_STEP);
        }
    }

    Posterior solve() {
        int n = at.length;
        // alpha[j][m] * exp(scale[j]): all chains up to j whose beat before is first[j] + m; the last slot starts at j.
        double[][] alpha = new double[n][];
        double[] scale = new double[n];
        double[] endedBefore = new double[n + 1];
        double evidence = Math.min(0, FREE_BREAK_COST - prior.breakCost());
        endedBefore[0] = NEVER;
        for (int j = 0; j < n; j++) {
            double[] logs = new double[end[j] - first[j] + 1];
            for (int i = first[j]; i < end[j]; i++) {
                int rr = at[j] - at[i];
                double sum = alpha[i][alpha[i].length - 1] * surprise[rr];
                for (int h = first[i]; h < end[i]; h++) {
                    sum += alpha[i][h - first[i]] * transition(at[i] - at[h], rr);
                }
                logs[i - first[j]] = scale[i] + Math.log(sum) + gain[j];
            }
            logs[logs.length - 1] = logAdd(startCost(at[j]), endedBefore[first[j]] - prior.breakCost()) + gain[j];
            double top = Arrays.stream(logs).max().orElseThrow();
            Arrays.setAll(logs, m -> Math.exp(logs[m] - top));
            alpha[j] = logs;
            scale[j] = top;
            double total = top + Math.log(Arrays.stream(logs).sum());
            endedBefore[j + 1] = logAdd(endedBefore[j], total);
            evidence = logAdd(evidence, total + endCost(at[j]));
        }
        return new Posterior(
                new Beats(
                        Arrays.stream(at)
                                .mapToDouble(peak -> peak / EarSignal.RATE_HZ)
                                .toArray(),
                        backward(alpha, scale, evidence)),
                evidence);
    }

    private float[] backward(double[][] alpha, double[] scale, double evidence) {
        int n = at.length;
        double[][] logBeta = new double[n][];
        double[] startedFrom = new double[n + 1];
        startedFrom[n] = NEVER;
        float[] probability = new float[n];
        for (int i = n - 1; i >= 0; i--) {
            int from = indexFrom(at[i] + SHORTEST_RR);
            int to = indexFrom(at[i] + LONGEST_RR + 1);
            double stop = logAdd(endCost(at[i]), startedFrom[to] - prior.breakCost());
            double top = stop;
            for (int j = from; j < to; j++) {
                top = Math.max(top, gain[j] + logBeta[j][i - first[j]]);
            }
            double[] beta = new double[alpha[i].length];
            Arrays.fill(beta, Math.exp(stop - top));
            for (int j = from; j < to; j++) {
                double onward = Math.exp(gain[j] + logBeta[j][i - first[j]] - top);
                int rr = at[j] - at[i];
                for (int h = first[i]; h < end[i]; h++) {
                    beta[h - first[i]] += onward * transition(at[i] - at[h], rr);
                }
                beta[beta.length - 1] += onward * surprise[rr];
            }
            double both = 0;
            for (int m = 0; m < beta.length; m++) {
                both += alpha[i][m] * beta[m];
                beta[m] = top + Math.log(beta[m]);
            }
            logBeta[i] = beta;
            startedFrom[i] = logAdd(startedFrom[i + 1], gain[i] + beta[beta.length - 1]);
            probability[i] = (float) Math.min(1, both * Math.exp(scale[i] + top - evidence));
        }
        return probability;
    }

    private double transition(int previousRr, int rr) {
        return steady[Math.abs(logRr[rr] - predicted[previousRr])] / rr + SURPRISE_SHARE * surprise[rr];
    }

    /** The first beat is expected within about a second of the start, at any sample alike. */
    private double startCost(int sample) {
        return Math.max(-prior.breakCost(), -Math.log(EarSignal.RATE_HZ) + overdue(sample));
    }

    private double endCost(int sample) {
        return Math.max(-prior.breakCost() + Math.log(EarSignal.RATE_HZ), overdue(length - sample));
    }

    private double overdue(int samples) {
        return -Math.max(0, samples - (Double.isNaN(prior.typicalRrSamples()) ? 300 : 1.1 * prior.typicalRrSamples()))
                / 15;
    }

    private int indexFrom(int sample) {
        int found = Arrays.binarySearch(at, sample);
        return found >= 0 ? found : -found - 1;
    }

    private static double normal(double x, double deviation) {
        return Math.exp(-0.5 * x * x / (deviation * deviation)) / (deviation * Math.sqrt(2 * Math.PI));
    }

    private static double logAdd(double a, double b) {
        return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
    }
}
