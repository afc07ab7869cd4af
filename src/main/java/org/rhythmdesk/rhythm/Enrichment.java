package org.rhythmdesk.rhythm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;

/** The binomial p-values of the ICM paper's equation 1, as logarithms. */
public final class Enrichment {
    private Enrichment() {}

    /**
     * Counts the labels in each cluster and tests them against their shares overall.
     *
     * @param clusterOf each point's cluster, from 0, or {@link Cluster#OUTLIERS}
     * @param labelOf each point's label, or null
     * @return the clusters by ID, the outliers first if there are any
     */
    public static List<Cluster> clusters(int[] clusterOf, IntFunction<@Nullable Label> labelOf) {
        return clusters(clusterOf, labelOf, expectedShares(clusterOf.length, labelOf, 1));
    }

    /**
     * Returns the share that each label's counts are tested against.
     *
     * @param power one for the labels' shares overall, as published; less for those shares evened out, and scaled to add
     *     up to one. Against its overall share, a rare label wins any cluster that holds a few of it.
     */
    static double[] expectedShares(int points, IntFunction<@Nullable Label> labelOf, double power) {
        double[] counts = new double[Label.values().length];
        IntStream.range(0, points)
                .mapToObj(labelOf)
                .filter(Objects::nonNull)
                .forEach(label -> counts[label.ordinal()]++);
        double[] weights = Arrays.stream(counts)
                .map(count -> count == 0 ? 0 : Math.pow(count, power))
                .toArray();
        double total = Math.max(1, Arrays.stream(weights).sum());
        return Arrays.stream(weights).map(weight -> weight / total).toArray();
    }

    static List<Cluster> clusters(int[] clusterOf, IntFunction<@Nullable Label> labelOf, double[] expectedShares) {
        int labels = Label.values().length;
        Map<Integer, int[]> tallies = new TreeMap<>();

        for (int i = 0; i < clusterOf.length; i++) {
            Label label = labelOf.apply(i);
            int column = label == null ? labels : label.ordinal();
            tallies.computeIfAbsent(clusterOf[i], id -> new int[labels + 1])[column]++;
        }

        List<Cluster> clusters = new ArrayList<>();
        tallies.forEach((id, tally) -> {
            int trials = Arrays.stream(tally, 0, labels).sum();
            double[] logPValues = new double[labels];
            Arrays.setAll(logPValues, l -> logTail(tally[l], trials, expectedShares[l]));
            clusters.add(new Cluster(id, trials + tally[labels], Arrays.copyOf(tally, labels), logPValues));
        });
        return clusters;
    }

    /** The natural logarithm of the chance of at least so many successes. */
    public static double logTail(int successes, int trials, double chance) {
        if (successes == 0 || chance >= 1) {
            return 0;
        }
        double logOdds = Math.log(chance) - Math.log1p(-chance);
        double term = Gamma.logGamma(trials + 1.0)
                - Gamma.logGamma(successes + 1.0)
                - Gamma.logGamma(trials - successes + 1.0)
                + successes * logOdds
                + trials * Math.log1p(-chance);
        double sum = term;
        for (int k = successes; k < trials && term > sum - 40; k++) {
            term += Math.log((double) (trials - k) / (k + 1)) + logOdds;
            sum = Math.max(sum, term) + Math.log1p(Math.exp(-Math.abs(sum - term)));
        }
        return Math.min(0, sum);
    }

    /**
     * Chooses how far the labels' shares are evened out. Each point is given the label that its cluster would have without it,
     * and the power with the best mean F1 wins; of equals, the one that favours rare labels least.
     */
    public static double bestSharePower(int[] clusterOf, IntFunction<@Nullable Label> labelOf) {
        return DoubleStream.of(0, 0.125, 0.25, 0.5)
                .boxed()
                .max(Comparator.comparingDouble(power -> {
                    double[] shares = expectedShares(clusterOf.length, labelOf, power);
                    Confusion confusion = new Confusion();
                    for (Cluster cluster : clusters(clusterOf, labelOf, shares)) {
                        for (Label own : Stream.of(Label.values())
                                .filter(label -> cluster.count(label) > 0)
                                .toList()) {
                            Label suggested = Collections.min(
                                    List.of(Label.values()),
                                    Comparator.comparingDouble(label -> logTail(
                                            cluster.count(label) - (label == own ? 1 : 0),
                                            cluster.labelledCount() - 1,
                                            shares[label.ordinal()])));
                            confusion.add(own, suggested, cluster.count(own));
                        }
                    }
                    return confusion.meanF1();
                }))
                .orElseThrow();
    }
}
