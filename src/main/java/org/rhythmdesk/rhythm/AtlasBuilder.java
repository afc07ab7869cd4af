package org.rhythmdesk.rhythm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.map.Density;
import org.rhythmdesk.rhythm.map.Tsne;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Builds an atlas, after the ICM paper (arXiv 2307.07423): t-SNE, DBSCAN, and a binomial p-value for each label in each
 * cluster.
 *
 * <p>With the paper's features that is all, and a sub-episode counts once for each of its episode's labels. With any
 * others, the map is drawn of a {@link Projection}, and each cluster is divided where the projection changes its mind,
 * because DBSCAN chains neighbouring rhythms together.
 *
 * @param base an atlas whose projection is the starting point, so that a few new labels refine it; or null
 */
public record AtlasBuilder(
        String featureSetId, String detector, @Nullable Atlas base, long seed) {
    private static final String PAPER_FEATURES = "paper";
    private static final double[] LIKELIHOOD_BANDS = {0.6, 0.75, 0.88, 0.96};
    private static final double CONFIDENT_ACCURACY = 0.967;
    private static final int LANDMARKS = 400;

    public AtlasBuilder(String featureSetId, String detector) {
        this(featureSetId, detector, null, 1);
    }

    /** Builds a new version of an atlas. */
    public static AtlasBuilder refining(Atlas base) {
        return new AtlasBuilder(base.featureSetId(), base.detector(), base, 1);
    }

    /** The atlas's points are the real examples, in their order; with the paper's features, once for each label. */
    public Atlas build(List<Example> examples, Progress progress) throws UserException {
        List<Example> real =
                examples.stream().filter(example -> !example.simulated()).toList();
        if (real.isEmpty()) {
            throw new UserException("There are no sub-episodes to build an atlas from");
        }
        if (featureSetId.equals(PAPER_FEATURES)) {
            return unlearned(Projection.IDENTITY, real, progress);
        }
        Projection earlier = base != null && base.projection.isLearned() ? base.projection : null;
        if (earlier == null
                && examples.stream()
                                .flatMap(example -> example.labels().stream())
                                .distinct()
                                .count()
                        < 2) {
            return unlearned(
                    new Projection(
                            RankScale.fitting(
                                    real.stream().map(Example::features).toList()),
                            List.of()),
                    real,
                    progress);
        }
        return learned(
                examples,
                ProjectionLearning.of(examples, earlier, seed, progress.stage(0, 0.6)),
                progress.stage(0.6, 1));
    }

    private Atlas unlearned(Projection projection, List<Example> examples, Progress progress) {
        List<float[]> positions = new ArrayList<>();
        List<@Nullable Label> labels = new ArrayList<>();
        for (Example example : examples) {
            List<@Nullable Label> own =
                    example.labels().isEmpty() ? Collections.singletonList(null) : new ArrayList<>(example.labels());
            labels.addAll(own);
            positions.addAll(Collections.nCopies(own.size(), projection.ranks(example.features())));
        }
        double[][] map = Tsne.STANDARD.embed(positions.toArray(float[][]::new), progress);
        int[] clusterOf = Density.fitting(map, Density.DEFAULT_MIN_POINTS).cluster(map);
        return new Atlas(
                featureSetId,
                detector,
                projection,
                points(positions, map, clusterOf, labels),
                new Atlas.Assurance(0, new float[0][], 0));
    }

    private Atlas learned(List<Example> examples, ProjectionLearning learning, Progress progress) {
        List<float[]> likelihoods = new ArrayList<>();
        List<@Nullable Label> labels = new ArrayList<>();
        for (int i : onMap(examples)) {
            float[] p = learning.heldOutProbabilities().get(i);
            likelihoods.add(p);
            labels.add(examples.get(i).labels().stream()
                    .max(Comparator.comparingDouble(label -> p[label.ordinal()]))
                    .orElse(null));
        }
        List<float[]> positions = likelihoods.stream().map(Projection::point).toList();
        double[][] map = Tsne.STANDARD.embed(positions.toArray(float[][]::new), progress);
        int[] clusterOf =
                divided(Density.fitting(map, Density.DEFAULT_MIN_POINTS).cluster(map), likelihoods, labels);
        return new Atlas(
                featureSetId,
                detector,
                learning.projection(),
                points(positions, map, clusterOf, labels),
                assurance(examples, learning.projection(), leastLikelihood(likelihoods, labels)));
    }

    /** The real examples; and simulated ones of any label that real ones hardly have, or it could never be suggested. */
    private static List<Integer> onMap(List<Example> examples) {
        List<Integer> chosen = new ArrayList<>(IntStream.range(0, examples.size())
                .filter(i -> !examples.get(i).simulated())
                .boxed()
                .toList());
        for (Label label : Label.values()) {
            if (examples.stream()
                            .filter(example ->
                                    !example.simulated() && example.labels().contains(label))
                            .count()
                    < Density.DEFAULT_MIN_POINTS) {
                IntStream.range(0, examples.size())
                        .filter(i -> examples.get(i).simulated()
                                && examples.get(i).labels().equals(Set.of(label)))
                        .limit(4L * Density.DEFAULT_MIN_POINTS)
                        .forEach(chosen::add);
            }
        }
        return chosen;
    }

    /**
     * Divides clusters by leading label, its band of likelihood and the runner-up. Parts with too few labels for a
     * p-value are pooled with their like, first across clusters, then across runners-up, then across bands.
     */
    private static int[] divided(int[] dense, List<float[]> likelihoods, List<@Nullable Label> labels) {
        List<List<Integer>> keys = new ArrayList<>();
        for (int i = 0; i < dense.length; i++) {
            float[] p = likelihoods.get(i);
            List<Integer> order = IntStream.range(0, p.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(l -> -p[l]))
                    .toList();
            int band = (int) Arrays.stream(LIKELIHOOD_BANDS)
                    .filter(edge -> p[order.get(0)] >= edge)
                    .count();
            boolean sure = band == LIKELIHOOD_BANDS.length;
            keys.add(List.of(order.get(0), band, sure ? -1 : order.get(1), sure ? dense[i] : -1));
        }
        for (int depth = 4; depth > 1; depth--) {
            Map<List<Integer>, Integer> labelled = new HashMap<>();
            IntStream.range(0, keys.size())
                    .forEach(i -> labelled.merge(keys.get(i), labels.get(i) == null ? 0 : 1, Integer::sum));
            int length = depth;
            keys.replaceAll(key -> key.size() == length && labelled.getOrDefault(key, 0) < Density.DEFAULT_MIN_POINTS
                    ? key.subList(0, length - 1)
                    : key);
        }
        List<List<Integer>> distinct = keys.stream()
                .distinct()
                .sorted(Comparator.comparing(key -> key.get(0)))
                .toList();
        return keys.stream().mapToInt(distinct::indexOf).toArray();
    }

    /** The lowest likelihood at which the held-out examples above it are still right often enough. */
    private static float leastLikelihood(List<float[]> likelihoods, List<@Nullable Label> labels) {
        for (float least = 0.6f; least < 0.97f; least += 0.01f) {
            int above = 0;
            int right = 0;
            for (int i = 0; i < labels.size(); i++) {
                Label label = labels.get(i);
                if (label != null && Peaks.magnitude(likelihoods.get(i), 0, Label.values().length) >= least) {
                    above++;
                    right += likelihoods.get(i)[label.ordinal()] >= least ? 1 : 0;
                }
            }
            if (right >= CONFIDENT_ACCURACY * above) {
                return least;
            }
        }
        return 0.97f;
    }

    /** Strange is farther from the landmarks than all but one in two hundred examples. */
    private Atlas.Assurance assurance(List<Example> examples, Projection projection, float leastLikelihood) {
        List<Example> shuffled = new ArrayList<>(examples);
        Collections.shuffle(shuffled, new Random(seed));
        int count = Math.min(LANDMARKS, shuffled.size() / 2);
        float[][] landmarks = shuffled.stream()
                .limit(count)
                .map(example -> projection.ranks(example.features()))
                .toArray(float[][]::new);
        double[] distances = shuffled.stream()
                .skip(count)
                .limit(count == 0 ? 0 : 4000)
                .map(example -> projection.ranks(example.features()))
                .mapToDouble(ranks ->
                        Atlas.squaredDistance(landmarks[Atlas.nearest(landmarks, ranks)], ranks, Float.MAX_VALUE))
                .toArray();
        return new Atlas.Assurance(leastLikelihood, landmarks, (float) Quantiles.of(distances, 0.995));
    }

    private static List<Atlas.Point> points(
            List<float[]> positions, double[][] map, int[] clusterOf, List<@Nullable Label> labels) {
        return IntStream.range(0, map.length)
                .mapToObj(i -> new Atlas.Point(
                        positions.get(i), (float) map[i][0], (float) map[i][1], clusterOf[i], labels.get(i)))
                .toList();
    }
}
