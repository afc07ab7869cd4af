package org.rhythmdesk.rhythm.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.Progress;

/**
 * A learned projection with the probabilities that it gives each example. Patients are dealt into folds, and each
 * example's probabilities come from the networks that never saw its patient, so clusters are as mixed as they will be
 * in use.
 */
public record ProjectionLearning(Projection projection, List<float[]> heldOutProbabilities) {
    private static final int FOLDS = 5;
    private static final int EPOCHS = 11;
    private static final int PARTS = 4;
    private static final float SIMULATED_WEIGHT = 0.5f;

    /** Starts from the networks of an earlier projection if there is one, and then changes them gently. */
    public static ProjectionLearning of(
            List<Example> examples, @Nullable Projection earlier, long seed, Progress progress) {
        RankScale scale = earlier != null && earlier.scale() != null
                ? earlier.scale()
                : RankScale.fitting(examples.stream().map(Example::features).toList());
        List<float[]> ranks = examples.stream()
                .map(example -> scale.apply(example.features()))
                .toList();
        int[] foldOf = folds(examples, seed);
        AtomicLong reported = new AtomicLong();
        List<Perceptron> networks = IntStream.range(0, FOLDS)
                .parallel()
                .mapToObj(fold -> {
                    List<Perceptron.Lesson> lessons = IntStream.range(0, examples.size())
                            .filter(i -> foldOf[i] != fold
                                    && !examples.get(i).labels().isEmpty())
                            .mapToObj(i -> new Perceptron.Lesson(
                                    ranks.get(i),
                                    examples.get(i).labels(),
                                    examples.get(i).simulated() ? SIMULATED_WEIGHT : 1))
                            .toList();
                    Random random = new Random(seed * FOLDS + fold);
                    Perceptron start = earlier == null
                            ? Perceptron.random(scale.knots().length, PARTS, random)
                            : earlier.networks().get(fold % earlier.networks().size());
                    int steps = Math.min(
                            4000, Math.max(earlier == null ? 200 : 60, EPOCHS * lessons.size() / Perceptron.BATCH));
                    return lessons.isEmpty()
                            ? start
                            : start.trained(
                                    lessons,
                                    steps,
                                    earlier == null ? 1.5e-3 : 3e-4,
                                    random,
                                    (fraction, message) -> progress.report(
                                            Math.min(1, reported.addAndGet(1_000_000 / steps) / 1e6 / FOLDS), message));
                })
                .toList();
        return new ProjectionLearning(
                new Projection(scale, networks),
                IntStream.range(0, examples.size())
                        .mapToObj(i -> networks.get(foldOf[i]).probabilities(ranks.get(i)))
                        .toList());
    }

    /** With fewer patients than folds, runs of consecutive examples stand in for patients. */
    private static int[] folds(List<Example> examples, long seed) {
        Set<String> real = examples.stream()
                .filter(example -> !example.simulated() && !example.labels().isEmpty())
                .map(Example::patient)
                .collect(Collectors.toSet());
        if (real.size() < FOLDS) {
            return IntStream.range(0, examples.size()).map(i -> i / 6 % FOLDS).toArray();
        }
        List<String> patients = new ArrayList<>(
                examples.stream().map(Example::patient).distinct().sorted().toList());
        Collections.shuffle(patients, new Random(seed));
        patients.sort(Comparator.comparing(real::contains));
        Map<String, Integer> foldOf = new HashMap<>();
        patients.forEach(patient -> foldOf.put(patient, foldOf.size() % FOLDS));
        return examples.stream()
                .mapToInt(example -> foldOf.getOrDefault(example.patient(), 0))
                .toArray();
    }
}
