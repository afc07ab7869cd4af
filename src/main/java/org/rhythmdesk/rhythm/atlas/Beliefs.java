package org.rhythmdesk.rhythm.atlas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.projection.Perceptron;
import org.rhythmdesk.task.Progress;

/**
 * How likely each label is for each of some sub-episodes.
 *
 * @param likelihoods by {@link Label#ordinal()}; all zero while there is nothing to go by
 */
public record Beliefs(float[][] likelihoods) {
    private static final int LABELS = Label.values().length;
    private static final int FOLDS = 5;
    /**
     * The weight of a similar sub-episode of the same episode, against a sub-episode's own features; and the further
     * factor if that neighbour has a label.
     */
    private static final double NEIGHBOUR_WEIGHT = 0.5;

    private static final double LABELLED_NEIGHBOUR_FACTOR = 3;
    /** The mean squared difference of ranks at which a neighbour's weight has fallen to 1/e. */
    private static final double LIKENESS_SCALE = 0.7;

    public static Beliefs of(Atlas atlas, List<float[]> features, Progress progress) {
        AtomicInteger done = new AtomicInteger();
        return new Beliefs(features.parallelStream()
                .map(own -> {
                    progress.report((double) done.incrementAndGet() / features.size(), "Asking the atlas");
                    return atlas.likelihoods(own);
                })
                .toArray(float[][]::new));
    }

    /**
     * Learns from nothing but the pool's features and these labels. Episodes are dealt into folds, and a labelled
     * sub-episode is judged only by the network that never saw its episode, so that a wrong label stands out.
     */
    public static Beliefs learned(Pool pool, IntFunction<@Nullable Label> labelOf, long seed, Progress progress) {
        int[] labels = IntStream.range(0, pool.size())
                .map(i -> Optional.ofNullable(labelOf.apply(i))
                        .map(Label::ordinal)
                        .orElse(-1))
                .toArray();
        float[][] own = new float[pool.size()][LABELS];
        if (Arrays.stream(labels).filter(label -> label >= 0).distinct().count() < 2) {
            return new Beliefs(own);
        }
        for (int fold = 0; fold < FOLDS; fold++) {
            List<Perceptron.Lesson> lessons = lessons(pool, labels, fold);
            if (lessons.isEmpty()) {
                continue;
            }
            Random random = new Random(seed * FOLDS + fold);
            Perceptron network = Perceptron.random(pool.ranks()[0].length, 1, random)
                    .trained(
                            lessons,
                            Math.max(100, Math.min(800, lessons.size() / 24)),
                            5e-3,
                            random,
                            progress.stage((double) fold / FOLDS, (fold + 1.0) / FOLDS));
            for (int i = 0; i < own.length; i++) {
                if (labels[i] < 0 || pool.episodeOf(i) % FOLDS == fold) {
                    add(own[i], network.probabilities(pool.ranks()[i]), 1);
                }
            }
        }
        Arrays.stream(own).forEach(Beliefs::normalise);
        return new Beliefs(IntStream.range(0, own.length)
                .mapToObj(i -> inContext(pool, labels, own, i))
                .toArray(float[][]::new));
    }

    public @Nullable Label likeliest(int index) {
        float[] own = likelihoods[index];
        return Arrays.stream(Label.values())
                .filter(label -> own[label.ordinal()] > 0)
                .max(Comparator.comparingDouble(label -> own[label.ordinal()]))
                .orElse(null);
    }

    /** From 0 to 1: how near the runner-up comes to the likeliest label. */
    public double doubt(int index) {
        float[] sorted = likelihoods[index].clone();
        Arrays.sort(sorted);
        return 1 - (sorted[LABELS - 1] - sorted[LABELS - 2]);
    }

    /**
     * Builds the training examples. A label also applies, with less weight, to similar unlabelled sub-episodes of the
     * same episode.
     */
    private static List<Perceptron.Lesson> lessons(Pool pool, int[] labels, int heldOutFold) {
        List<Perceptron.Lesson> lessons = new ArrayList<>();
        for (int i = 0; i < labels.length; i++) {
            if (labels[i] >= 0 && pool.episodeOf(i) % FOLDS != heldOutFold) {
                Set<Label> label = Set.of(Label.values()[labels[i]]);
                lessons.addAll(Collections.nCopies(3, new Perceptron.Lesson(pool.ranks()[i], label, 1)));
                for (int other : pool.neighbours(i)) {
                    if (labels[other] < 0 && !label.contains(Label.PAUSE) && pool.unlikeness(i, other) < 0.5) {
                        lessons.add(new Perceptron.Lesson(pool.ranks()[other], label, 0.5f));
                    }
                }
            }
        }
        return lessons;
    }

    /**
     * Mixes each sub-episode's likelihoods with those of the others in its episode, because rhythms usually last. A
     * pause is brief, so its likelihood is neither spread to neighbours nor lowered by them.
     */
    private static float[] inContext(Pool pool, int[] labels, float[][] own, int index) {
        int pause = Label.PAUSE.ordinal();
        float[] others = own[index].clone();
        for (int other : pool.neighbours(index)) {
            double weight = NEIGHBOUR_WEIGHT * Math.exp(-pool.unlikeness(index, other) / LIKENESS_SCALE);
            // A labelled sub-episode is judged without its neighbours' labels, which may be just as rough.
            if (labels[other] >= 0 && labels[index] < 0) {
                others[labels[other]] += (float) (LABELLED_NEIGHBOUR_FACTOR * weight);
            } else {
                add(others, own[other], weight);
            }
        }
        others[pause] = 0;
        normalise(others);
        float[] result = new float[LABELS];
        add(result, others, 1 - own[index][pause]);
        result[pause] = own[index][pause];
        return result;
    }

    private static void add(float[] sum, float[] term, double weight) {
        for (int label = 0; label < LABELS; label++) {
            sum[label] += (float) (weight * term[label]);
        }
    }

    private static void normalise(float[] values) {
        float sum = 0;
        for (float value : values) {
            sum += value;
        }
        for (int label = 0; sum > 0 && label < LABELS; label++) {
            values[label] /= sum;
        }
    }
}
