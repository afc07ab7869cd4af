package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import java.util.Comparator;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;

/**
 * Weighs every way of choosing beats among a matched filter's peaks, by the forward-backward algorithm. A state is a
 * pair of successive beats, so that each interval can be judged against the one before.
 *
 * <p>The prior has heavy tails, and a chain may break off and start again at a fixed cost. So a premature beat or a
 * pause that the signal shows is believed, and the rhythm only settles what the signal leaves open.
 */
public final class RhythmLattice {
    /**
     * The usual cost of a gap in a chain of beats. It is low enough that a pause which the signal shows is accepted.
     */
    static final double BREAK_COST = 11;

    /** The spreads of the intervals in a steady rhythm, in respiratory sinus arrhythmia, and in an irregular rhythm. */
    private static final double[] SPREADS = {0.02, 0.05, 0.15};

    private static final double SAME_BEAT_SECONDS = 0.05;
    private static final int SHORTEST_RR = 65;
    private static final int LONGEST_RR = 500;
    private static final int PEAK_DISTANCE = 8;
    /** A peak stands for the likelihood of about three samples. */
    private static final double LOG_PEAK_WIDTH = Math.log(3);

    private static final double LARGEST_LOG_RATIO = 30;
    private static final double SURPRISE_SHARE = 0.03;
    private static final double RETURN_SHARE = 0.07;
    private static final double SKIP_SHARE = 0.01;
    private static final double USUAL_SPREAD = 0.07;
    private static final double MEMORY = 0.75;
    private static final double TABLE_STEP = 0.004;
    private static final int TABLE_SIZE = 1200;
    /**
     * Up to this cost of a break, the prior gives "no beats at all" the same weight as "some beats". Above it, the
     * prior favours beats.
     */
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
    record Posterior(Beats candidates, double evidence) {
        /**
         * Merges peaks a few samples apart. They are alternative positions of one beat, so the likeliest gets their
         * whole probability.
         */
        Beats merged() {
            float[] probability = candidates.confidence().clone();
            for (int i = 1; i < probability.length; i++) {
                if (candidates.seconds()[i] - candidates.seconds()[i - 1] <= SAME_BEAT_SECONDS) {
                    int winner = probability[i] > probability[i - 1] ? i : i - 1;
                    float sum = Math.min(1, probability[i] + probability[i - 1]);
                    probability[2 * i - 1 - winner] = 0;
                    probability[winner] = sum;
                }
            }
            return new Beats(candidates.seconds(), probability);
        }
    }

    private final int length;
    private final int[] at;
    private final double[] gain;
    /** Candidate j may follow the candidates from first[j] up to but not including end[j]. */
    private final int[] first;

    private final int[] end;
    private final Prior prior;
    private final double[] steady = new double[TABLE_SIZE];
    private final double[] surprise = new double[LONGEST_RR + 1];
    /** The part of an interval's probability that does not depend on the one before. */
    private final double[] afresh = new double[LONGEST_RR + 1];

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
        // While a template is still being searched for, a strict rhythm is what keeps the search on the heartbeat.
        double lenience = prior.breakCost() > BREAK_COST || Double.isNaN(prior.typicalRrSamples()) ? 0 : 1;
        double steadyShare = 1 - SURPRISE_SHARE - lenience * (RETURN_SHARE + SKIP_SHARE);
        Arrays.setAll(
                steady,
                i -> steadyShare
                        * (0.7 * normal(i * TABLE_STEP, prior.spread())
                                + 0.3 * normal(i * TABLE_STEP, 3 * prior.spread())));
        for (int rr = SHORTEST_RR; rr <= LONGEST_RR; rr++) {
            surprise[rr] = normal(Math.log(rr / 190.0), 0.4) / rr;
            // After an early or a missing beat, the rhythm comes back to its usual interval.
            double fromUsual = Math.log(rr / prior.typicalRrSamples());
            afresh[rr] = SURPRISE_SHARE * surprise[rr]
                    + (lenience == 0
                            ? 0
                            : (RETURN_SHARE * normal(fromUsual, USUAL_SPREAD)
                                            + SKIP_SHARE * normal(fromUsual - Math.log(2), USUAL_SPREAD))
                                    / rr);
            logRr[rr] = (int) Math.round(Math.log(rr) / TABLE_STEP);
            double typical = Double.isNaN(prior.typicalRrSamples()) ? rr : prior.typicalRrSamples();
            predicted[rr] = (int) Math.round((MEMORY * Math.log(rr) + (1 - MEMORY) * Math.log(typical)) / TABLE_STEP);
        }
    }

    /**
     * The beats among another detector's peaks, each with its probability.
     *
     * @param logRatio at {@link EarSignal#RATE_HZ}, the log-likelihood ratio of a beat to none; -infinity rules one out
     */
    public static Beats choose(float[] logRatio) {
        Posterior first = new RhythmLattice(logRatio, new Prior(SPREADS[1], Double.NaN, BREAK_COST)).solve();
        Beats merged = likeliest(logRatio, first, BREAK_COST).merged();
        return merged.keeping(i -> merged.confidence()[i] > 0.5);
    }

    /** The posterior under the kind of rhythm that fits best, at the rate that an earlier one found. */
    static Posterior likeliest(float[] logRatio, Posterior earlier, double breakCost) {
        Beats all = earlier.candidates();
        double typicalRr = Sample.of(all.keeping(i -> all.confidence()[i] > 0.5).intervalsSeconds())
                        .median()
                * EarSignal.RATE_HZ;
        double plausibleRr = typicalRr >= SHORTEST_RR && typicalRr <= LONGEST_RR ? typicalRr : Double.NaN;
        return Arrays.stream(SPREADS)
                .mapToObj(spread -> new RhythmLattice(logRatio, new Prior(spread, plausibleRr, breakCost)).solve())
                .max(Comparator.comparingDouble(Posterior::evidence))
                .orElseThrow();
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
        return steady[Math.abs(logRr[rr] - predicted[previousRr])] / rr + afresh[rr];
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
