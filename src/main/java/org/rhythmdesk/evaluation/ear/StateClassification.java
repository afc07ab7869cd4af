package org.rhythmdesk.evaluation.ear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.hrv.HrvFigures;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import smile.base.cart.SplitRule;
import smile.classification.RandomForest;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.IntVector;

/**
 * Tells states apart by the heart-rate variability of 25 s sections (the SMF paper, section 6.4): a random forest, over
 * Monte Carlo splits of 70 to 30. The paper splits sections; this splits subjects, so that the forest cannot succeed by
 * recognising a person.
 *
 * @param confusion counts by true state and then predicted state, summed over the splits
 */
public record StateClassification(List<String> states, int sections, int subjects, int splits, long[][] confusion) {
    private static final int TREES = 50;
    private static final double TRAINING_SHARE = 0.7;

    /** The figures of one section. */
    public record Section(String subject, String state, double[] features) {
        /** The sections of a recording that have every figure. */
        public static List<Section> of(String subject, String state, Hrv hrv) {
            return hrv.sections().stream()
                    .map(HrvFigures::values)
                    .filter(values -> Arrays.stream(values).allMatch(Double::isFinite))
                    .map(values -> new Section(subject, state, values))
                    .toList();
        }
    }

    public static StateClassification of(List<Section> sections, int splits, long seed, Progress progress)
            throws UserException {
        List<String> states =
                sections.stream().map(Section::state).distinct().sorted().toList();
        List<String> subjects = new ArrayList<>(
                sections.stream().map(Section::subject).distinct().sorted().toList());
        if (states.size() < 2 || subjects.size() < 2) {
            throw new UserException(
                    "Classifying needs 25 s sections with a usable heartbeat from two states and two subjects or more; there are "
                            + states.size() + " and " + subjects.size());
        }
        long[][] confusion = new long[states.size()][states.size()];
        var random = new Random(seed);
        int done = 0;
        // A split whose training side lacks a state is drawn again, but not for ever.
        for (int drawn = 0; done < splits && drawn < 20L * splits; drawn++) {
            Collections.shuffle(subjects, random);
            List<String> known = subjects.subList(
                    0, (int) Math.min(subjects.size() - 1, Math.round(TRAINING_SHARE * subjects.size())));
            List<Section> training = sections.stream()
                    .filter(section -> known.contains(section.subject()))
                    .toList();
            if (training.stream().map(Section::state).distinct().count() == states.size()) {
                RandomForest forest = forest(training, states, random);
                List<Section> test = sections.stream()
                        .filter(section -> !known.contains(section.subject()))
                        .toList();
                int[] predicted = forest.predict(frame(test, states));
                for (int i = 0; i < predicted.length; i++) {
                    confusion[states.indexOf(test.get(i).state())][predicted[i]]++;
                }
                progress.report((double) ++done / splits, "Split " + done + " of " + splits);
            }
        }
        if (done == 0) {
            throw new UserException(
                    "No split by subject has every state on its training side; each state needs more subjects");
        }
        return new StateClassification(states, sections.size(), subjects.size(), done, confusion);
    }

    private static RandomForest forest(List<Section> training, List<String> states, Random random) {
        // Smile samples each class's size divided by its weight, so these weights give every state equally many
        // samples.
        long[] counts = states.stream()
                .mapToLong(state -> training.stream()
                        .filter(section -> section.state().equals(state))
                        .count())
                .toArray();
        double fewest = Arrays.stream(counts).min().orElseThrow();
        int[] weights = Arrays.stream(counts)
                .mapToInt(count -> (int) Math.round(count / fewest))
                .toArray();
        return RandomForest.fit(
                Formula.lhs("state"),
                frame(training, states),
                TREES,
                0,
                SplitRule.GINI,
                20,
                Math.max(2, training.size()),
                1,
                1.0,
                weights,
                LongStream.of(random.longs(TREES, 2, Long.MAX_VALUE).toArray()));
    }

    private static DataFrame frame(List<Section> sections, List<String> states) {
        return DataFrame.of(sections.stream().map(Section::features).toArray(double[][]::new))
                .merge(IntVector.of(
                        "state",
                        sections.stream()
                                .mapToInt(section -> states.indexOf(section.state()))
                                .toArray()));
    }

    public double accuracy() {
        return IntStream.range(0, states.size())
                        .mapToDouble(state -> confusion[state][state])
                        .sum()
                / total();
    }

    /** The mean of each state's recall, on which guessing scores one over the number of states. */
    public double balancedAccuracy() {
        return IntStream.range(0, states.size())
                .mapToDouble(state -> share(state, state))
                .average()
                .orElseThrow();
    }

    /** The accuracy of always naming the commonest state. */
    public double majorityAccuracy() {
        return Arrays.stream(confusion)
                        .mapToLong(row -> Arrays.stream(row).sum())
                        .max()
                        .orElseThrow()
                / total();
    }

    /** The share of one state's sections that were taken for another. */
    public double share(int actual, int predicted) {
        return (double) confusion[actual][predicted]
                / Arrays.stream(confusion[actual]).sum();
    }

    private double total() {
        return Arrays.stream(confusion).flatMapToLong(Arrays::stream).sum();
    }
}
