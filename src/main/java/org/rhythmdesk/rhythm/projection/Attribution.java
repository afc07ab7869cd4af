package org.rhythmdesk.rhythm.projection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.measure.Measurement;

/**
 * Tells which measurements placed a sub-episode where it lies in a learned space. Each measurement's features are
 * swapped with those of a typical sub-episode of the nearest rival label, in both directions. Its weight is how far that
 * moves the log-odds of the label against the rival, which are one axis of the space.
 */
public final class Attribution {
    public static final int MOST_NAMED = 3;

    /** The third measurement is named only if it has this share of the first one's weight. */
    private static final double LEAST_SHARE = 0.25;
    /** Where no other label comes near, an arrhythmia is set against normal, and normal against AF. */
    private static final Map<Label, Double> HEAD_START = Map.of(Label.NORMAL, 0.05, Label.AF, 0.02);

    private static final int GROUPS = Measurement.values().length;

    private final List<Perceptron> networks;
    private final int[] groupOf;
    /** What each measurement of each label's typical sub-episode adds to each network's hidden units. */
    private final Map<Label, List<float[][]>> typical = new EnumMap<>(Label.class);

    /** The typical sub-episodes are means of the landmarks, which are the ranked features of some training examples. */
    public Attribution(Projection projection, float[][] landmarks, List<Measurement> measurements) {
        networks = projection.networks();
        groupOf = measurements.stream().mapToInt(Measurement::ordinal).toArray();
        float[][] sums = new float[Label.values().length][groupOf.length];
        double[] totals = new double[sums.length];
        for (float[] ranks : landmarks) {
            float[] probabilities = networks.get(0).probabilities(ranks);
            for (int l = 0; l < sums.length; l++) {
                float weight = probabilities[l] * probabilities[l];
                totals[l] += weight;
                for (int f = 0; f < ranks.length; f++) {
                    sums[l][f] += weight * ranks[f];
                }
            }
        }
        for (Label label : Label.values()) {
            float[] mean = sums[label.ordinal()];
            for (int f = 0; f < mean.length; f++) {
                mean[f] /= (float) (totals[label.ordinal()] + 1e-30);
            }
            typical.put(label, parts(mean));
        }
    }

    public List<Measurement> weightiest(float[] ranks, Label label) {
        List<float[][]> own = parts(ranks);
        float[] probabilities = networks.get(0).probabilities(ranks);
        Label rival = Stream.of(Label.values())
                .filter(other -> other != label)
                .max(Comparator.comparingDouble(
                        other -> probabilities[other.ordinal()] + HEAD_START.getOrDefault(other, 0.0)))
                .orElseThrow();
        List<float[][]> other = Objects.requireNonNull(typical.get(rival));
        double[] weights = new double[GROUPS];
        for (int n = 0; n < networks.size(); n++) {
            double[] lost = swapEffects(networks.get(n), own.get(n), other.get(n), label, rival);
            double[] gained = swapEffects(networks.get(n), other.get(n), own.get(n), label, rival);
            Arrays.setAll(weights, group -> weights[group] + gained[group] - lost[group]);
        }
        List<Measurement> order = Stream.of(Measurement.values())
                .sorted(Comparator.comparingDouble(measurement -> -weights[measurement.ordinal()]))
                .toList();
        double first = weights[order.get(0).ordinal()];
        return IntStream.range(0, MOST_NAMED)
                .filter(i -> i == 0 || weights[order.get(i).ordinal()] > (i == 1 ? 0 : LEAST_SHARE * first))
                .mapToObj(order::get)
                .toList();
    }

    /** Returns how the log-odds change when each measurement in turn is taken from another sub-episode. */
    private static double[] swapEffects(
            Perceptron network, float[][] parts, float[][] replacements, Label label, Label rival) {
        float[] whole = new float[parts[0].length];
        for (float[] part : parts) {
            for (int u = 0; u < whole.length; u++) {
                whole[u] += part[u];
            }
        }
        double before = network.logOdds(whole, label, rival);
        double[] effects = new double[GROUPS];
        float[] swapped = new float[whole.length];
        for (int group = 0; group < GROUPS; group++) {
            for (int u = 0; u < whole.length; u++) {
                swapped[u] = whole[u] - parts[group][u] + replacements[group][u];
            }
            effects[group] = network.logOdds(swapped, label, rival) - before;
        }
        return effects;
    }

    private List<float[][]> parts(float[] ranks) {
        return networks.stream()
                .map(network -> network.parts(ranks, groupOf, GROUPS))
                .toList();
    }
}
