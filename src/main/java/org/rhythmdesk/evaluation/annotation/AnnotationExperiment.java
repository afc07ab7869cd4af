package org.rhythmdesk.evaluation.annotation;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.annotation.LabelQueues;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.atlas.Beliefs;
import org.rhythmdesk.rhythm.atlas.Pool;
import org.rhythmdesk.task.Progress;

/** The Atlas view's two queues, worked by an annotator who always gives the reference label. */
public final class AnnotationExperiment {

    private static final double CORRUPTED_SHARE = 0.1;

    private final Pool pool;
    private final List<Label> references;

    /**
     * The pool after a number of strips have been shown. Those shown have their reference label, and the rest the
     * learner's.
     *
     * @param oneByOne the share that would have a label if only the strips shown got one
     */
    public record Step(int shown, Confusion labels, double oneByOne) {}

    public AnnotationExperiment(ScorablePool scorable) {
        pool = new Pool(scorable.members());
        references = scorable.references();
    }

    /** Starts with no labels. Unless {@code asking}, the strips are shown at random, to tell what the queue itself adds. */
    public List<Step> fromNothing(int strips, boolean asking, long seed, Progress progress) {
        Map<Integer, Label> given = new HashMap<>();
        List<Integer> atRandom = shuffled(new Random(seed));
        List<Step> steps = new ArrayList<>();
        Beliefs beliefs = Beliefs.learned(pool, given::get, seed, Progress.NONE);
        int budget = Math.min(strips, pool.size());
        while (given.size() < budget) {
            progress.report((double) given.size() / budget, given.size() + " strips shown");
            int count = Math.min(LabelQueues.TEACHING_BATCH, budget - given.size());
            int[] page = asking
                    ? LabelQueues.teaching(
                            pool, beliefs, index -> !given.containsKey(index), count, seed + given.size())
                    : atRandom.stream()
                            .skip(given.size())
                            .limit(count)
                            .mapToInt(index -> index)
                            .toArray();
            Arrays.stream(page).forEach(index -> given.put(index, references.get(index)));
            beliefs = Beliefs.learned(pool, given::get, seed + given.size(), Progress.NONE);
            Confusion confusion = new Confusion();
            for (int i = 0; i < pool.size(); i++) {
                confusion.add(
                        references.get(i),
                        given.getOrDefault(i, requireNonNullElse(beliefs.likeliest(i), references.get(page[0]))),
                        1);
            }
            steps.add(new Step(given.size(), confusion, (double) given.size() / pool.size()));
        }
        return steps;
    }

    /** Changes a tenth of the labels to another at random, and returns the share of them in the first tenth of the queue. */
    public double corruptedAtTheTop(long seed, Progress progress) {
        Random random = new Random(seed);
        int count = (int) Math.max(1, Math.round(CORRUPTED_SHARE * pool.size()));
        List<Label> labels = new ArrayList<>(references);
        for (int index : shuffled(random).subList(0, count)) {
            labels.set(
                    index,
                    Label.values()[
                            (labels.get(index).ordinal() + 1 + random.nextInt(Label.values().length - 1))
                                    % Label.values().length]);
        }
        int[] queue = LabelQueues.disagreeing(Beliefs.learned(pool, labels::get, seed, progress), labels::get);
        return (double) Arrays.stream(queue)
                        .limit(count)
                        .filter(index -> labels.get(index) != references.get(index))
                        .count()
                / count;
    }

    private List<Integer> shuffled(Random random) {
        List<Integer> indices =
                IntStream.range(0, pool.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(indices, random);
        return indices;
    }
}
