package org.rhythmdesk.annotation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Decision;
import org.rhythmdesk.review.Origin;
import org.rhythmdesk.review.SubEpisodeKey;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.rhythm.atlas.Beliefs;
import org.rhythmdesk.rhythm.atlas.Pool;

/** Which sub-episodes an annotator should look at next. */
public final class LabelQueues {
    /** How many sub-episodes the annotator labels before the networks learn again. */
    public static final int TEACHING_BATCH = 20;

    /**
     * For each place in a batch, this many of the most doubtful sub-episodes are candidates; variety decides among
     * them.
     */
    private static final int CANDIDATES_EACH = 20;

    private static final int SHARED_STRIPS = 200;

    private LabelQueues() {}

    /** Returns the strips on which annotators differ: conflicts, and labels of different rank that nobody has settled. */
    public static int[] disputed(List<SubEpisodeRow> rows, Map<SubEpisodeKey, List<Decision>> labels) {
        return IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).origin() == Origin.CONFLICT
                        || (!rows.get(i).signedOff()
                                && Agreement.isDisputed(
                                        labels.getOrDefault(rows.get(i).key(), List.of()))))
                .toArray();
    }

    /** Returns, for each label of an episode that none of its strips has yet, the unreviewed strip that most likely shows it. */
    public static int[] settling(List<SubEpisodeRow> rows, Beliefs beliefs, Map<Long, Set<Label>> episodeLabels) {
        return IntStream.range(0, rows.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> rows.get(i).key().episodeId(), TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .flatMap(episode -> episodeLabels.getOrDefault(episode.getKey(), Set.of()).stream()
                        .sorted()
                        .filter(label -> episode.getValue().stream()
                                .noneMatch(i -> rows.get(i).humanLabel() == label))
                        .flatMap(label -> episode.getValue().stream()
                                .filter(i -> rows.get(i).humanLabel() == null
                                        && !rows.get(i).signedOff())
                                .max(Comparator.comparing(
                                                (Integer i) -> rows.get(i).suggestion() == label)
                                        .thenComparingDouble(i -> beliefs.likelihoods()[i][label.ordinal()]))
                                .stream()))
                .mapToInt(i -> i)
                .distinct()
                .toArray();
    }

    /** Returns what is left for one annotator of a sample that is drawn by lot, and is the same for all. */
    public static int[] shared(List<SubEpisodeRow> rows, Map<SubEpisodeKey, List<Decision>> labels, String annotator) {
        return IntStream.range(0, rows.size())
                .boxed()
                .filter(i -> !rows.get(i).signedOff())
                .sorted(Comparator.comparingLong(
                        i -> new SplittableRandom(31L * rows.get(i).episode().hashCode()
                                        + rows.get(i).key().ordinal())
                                .nextLong()))
                .limit(SHARED_STRIPS)
                .filter(i -> labels.getOrDefault(rows.get(i).key(), List.of()).stream()
                        .noneMatch(label -> label.reviewer().equals(annotator)))
                .mapToInt(i -> i)
                .toArray();
    }

    /**
     * Returns the sub-episodes whose labels would teach the most. They are among the most doubtful, as unlike each
     * other as possible, and from different episodes where possible. Before anything is learned, this is simply a
     * varied sample.
     */
    public static int[] teaching(Pool pool, Beliefs beliefs, IntPredicate open, int count, long seed) {
        List<Integer> candidates =
                IntStream.range(0, pool.size()).filter(open).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(candidates, new Random(seed));
        double[] doubts =
                IntStream.range(0, pool.size()).mapToDouble(beliefs::doubt).toArray();
        candidates.sort(Comparator.comparingDouble(index -> -doubts[index]));
        candidates
                .subList(Math.min(candidates.size(), CANDIDATES_EACH * count), candidates.size())
                .clear();
        Map<Integer, Double> novelty = new HashMap<>();
        Set<Integer> episodes = new HashSet<>();
        int[] chosen = new int[Math.min(count, candidates.size())];
        for (int i = 0; i < chosen.length; i++) {
            int next = Collections.max(
                    candidates,
                    Comparator.comparing((Integer index) -> !episodes.contains(pool.episodeOf(index)))
                            .thenComparingDouble(index -> doubts[index] * Math.sqrt(novelty.getOrDefault(index, 1.0))));
            chosen[i] = next;
            candidates.remove(Integer.valueOf(next));
            episodes.add(pool.episodeOf(next));
            candidates.forEach(index -> novelty.merge(index, pool.unlikeness(index, next), Math::min));
        }
        return chosen;
    }

    /**
     * Returns the labelled sub-episodes, starting with those whose label is least supported by similar sub-episodes.
     */
    public static int[] disagreeing(Beliefs beliefs, IntFunction<@Nullable Label> labelOf) {
        return IntStream.range(0, beliefs.likelihoods().length)
                .filter(index -> labelOf.apply(index) != null && beliefs.likeliest(index) != null)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> beliefs.likelihoods()[index][
                        requireNonNull(labelOf.apply(index)).ordinal()]))
                .mapToInt(index -> index)
                .toArray();
    }
}
