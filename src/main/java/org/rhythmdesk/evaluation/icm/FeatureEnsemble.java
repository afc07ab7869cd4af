package org.rhythmdesk.evaluation.icm;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import smile.base.cart.SplitRule;
import smile.classification.RandomForest;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.IntVector;

/** The paper's baseline A: bagged trees and a small perceptron on {@link ChallengeFeatures}, their probabilities averaged. */
final class FeatureEnsemble {
    private static final int TREES = 50;
    private static final int HIDDEN_UNITS = 10;
    private static final int STEPS = 2000;
    private static final int BATCH = 128;
    private static final double LEARNING_RATE = 0.01;
    private static final double FURTHEST_DEVIATIONS = 5;

    private FeatureEnsemble() {}

    static List<Label> classify(List<Strip> training, List<Strip> test, long seed, Progress progress)
            throws UserException {
        int features = training.get(0).features().length;
        RandomForest trees = RandomForest.fit(
                Formula.lhs("label"),
                frame(training),
                TREES,
                (int) Math.sqrt(features),
                SplitRule.GINI,
                40,
                training.size(),
                1,
                1,
                null,
                new Random(seed).longs(TREES, 2, Long.MAX_VALUE));
        List<DescriptiveStatistics> scales = IntStream.range(0, features)
                .mapToObj(i -> new DescriptiveStatistics(training.stream()
                        .mapToDouble(strip -> strip.features()[i])
                        .toArray()))
                .toList();
        double[] means =
                scales.stream().mapToDouble(DescriptiveStatistics::getMean).toArray();
        double[] deviations = scales.stream()
                .mapToDouble(scale -> scale.getStandardDeviation() + 1e-9)
                .toArray();
        var perceptron = new StripNetwork(
                new InitialWeights(seed)
                        .linear("hidden", features, HIDDEN_UNITS)
                        .linear("out", HIDDEN_UNITS, Label.values().length)
                        .tensors(),
                strip -> {
                    float[] row = new float[features];
                    IntStream.range(0, features)
                            .forEach(i -> row[i] = (float) Math.max(
                                    -FURTHEST_DEVIATIONS,
                                    Math.min(FURTHEST_DEVIATIONS, (strip.features()[i] - means[i]) / deviations[i])));
                    return row;
                },
                (parameters, rows) -> parameters.linear(
                        "out", parameters.linear("hidden", rows).tanh()));
        List<float[]> probabilities = perceptron.probabilities(
                training, test, new StripNetwork.Plan(STEPS, BATCH, LEARNING_RATE, seed), progress);
        DataFrame rows = frame(test);
        int[] classes = trees.classes();
        for (int row = 0; row < test.size(); row++) {
            double[] votes = new double[classes.length];
            trees.predict(rows.get(row), votes);
            for (int i = 0; i < classes.length; i++) {
                probabilities.get(row)[classes[i]] += (float) votes[i];
            }
        }
        return probabilities.stream().map(StripNetwork::likeliest).toList();
    }

    private static DataFrame frame(List<Strip> strips) {
        return DataFrame.of(strips.stream().map(Strip::features).toArray(double[][]::new))
                .merge(IntVector.of(
                        "label",
                        strips.stream()
                                .mapToInt(strip -> strip.label().ordinal())
                                .toArray()));
    }
}
