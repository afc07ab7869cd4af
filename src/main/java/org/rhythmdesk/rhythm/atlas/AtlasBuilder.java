package org.rhythmdesk.rhythm.atlas;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Cluster;
import org.rhythmdesk.rhythm.Enrichment;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.map.Density;
import org.rhythmdesk.rhythm.map.DensityPeaks;
import org.rhythmdesk.rhythm.map.NearestPoint;
import org.rhythmdesk.rhythm.map.Tsne;
import org.rhythmdesk.rhythm.projection.Example;
import org.rhythmdesk.rhythm.projection.Projection;
import org.rhythmdesk.rhythm.projection.ProjectionLearning;
import org.rhythmdesk.rhythm.projection.RankScale;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Builds an atlas, after the ICM paper (arXiv 2307.07423): t-SNE, DBSCAN, and a binomial p-value for each label in each
 * cluster.
 *
 * <p>With the paper's features that is all, and a sub-episode counts once for each of its episode's labels. With any
 * others, the map is drawn of a learned {@link Projection}, and its clusters are the {@link DensityPeaks peaks of its density}.
 *
 * @param base an atlas whose projection is the starting point, so that a few new labels refine it; or null
 * @param weights the checksum of the detector weights that read the examples, or null if none did
 */
public record AtlasBuilder(
        String featureSetId,
        String detector,
        @Nullable Atlas base,
        long seed,
        @Nullable String weights) {
    private static final String PAPER_FEATURES = "paper";
    private static final double CONFIDENT_ACCURACY = 0.97;
    private static final int NEIGHBOURS = 20;
    private static final int LEAST_CLUSTER = 40;
    /** A label with fewer examples than this keeps the points that the base atlas has for it. */
    private static final int FEWEST_OWN = 200;

    private static final int LANDMARKS = 400;

    public AtlasBuilder(String featureSetId, String detector) {
        this(featureSetId, detector, null, 1, null);
    }

    /** Builds a new version of an atlas. */
    public static AtlasBuilder refining(Atlas base) {
        return new AtlasBuilder(
                base.featureSetId(), base.detector(), base, 1, base.basis().weights());
    }

    /** Returns a builder for examples that were read by the weights with this checksum. */
    public AtlasBuilder readBy(String otherWeights) {
        return new AtlasBuilder(
                featureSetId, detector, base, seed, featureSetId.equals(FeatureSet.RHYTHM.id()) ? otherWeights : null);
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
        Projection earlier = base != null && base.projection().isLearned() ? base.projection() : null;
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
                new Atlas.Assurance(0, new float[0][], 0),
                new Atlas.Basis(weights, 1));
    }

    private Atlas learned(List<Example> examples, ProjectionLearning learning, Progress progress) {
        List<float[]> positions = new ArrayList<>();
        List<@Nullable Label> labels = new ArrayList<>();
        IntFunction<@Nullable Label> labelOf = i -> examples.get(i).labels().stream()
                .max(Comparator.comparingDouble(
                        label -> learning.heldOutProbabilities().get(i)[label.ordinal()]))
                .orElse(null);
        for (int i : onMap(examples, labelOf)) {
            positions.add(Projection.point(learning.heldOutProbabilities().get(i)));
            labels.add(labelOf.apply(i));
        }
        for (Atlas.Point point : inherited(labels)) {
            positions.add(point.position());
            labels.add(point.label());
        }
        double[][] map = Tsne.STANDARD.embed(positions.toArray(float[][]::new), progress);
        // A small atlas needs smaller clusters, or its rare labels would have none of their own.
        int[] clusterOf = new DensityPeaks(
                        NEIGHBOURS, Math.max(Density.DEFAULT_MIN_POINTS, Math.min(LEAST_CLUSTER, map.length / 70)))
                .cluster(map);
        List<Atlas.Point> points = points(positions, map, clusterOf, labels);
        Atlas.Basis basis = new Atlas.Basis(weights, Enrichment.bestSharePower(clusterOf, labels::get));
        Atlas unassured = new Atlas(
                featureSetId,
                detector,
                learning.projection(),
                points,
                new Atlas.Assurance(0, new float[0][], 0),
                basis);
        return new Atlas(
                featureSetId,
                detector,
                learning.projection(),
                points,
                assurance(examples, learning.projection(), leastShare(unassured)),
                basis);
    }

    /**
     * Returns the base atlas's clusters for each label that the new examples hardly have, so that retraining on a
     * clinic's everyday strips does not lose what was known of pauses. The axes of a learned space are the labels, so
     * those points keep their meaning in the new one.
     */
    private List<Atlas.Point> inherited(List<@Nullable Label> labels) {
        if (base == null || !base.projection().isLearned()) {
            return List.of();
        }
        Atlas earlier = base;
        List<Atlas.Point> points = new ArrayList<>();
        for (Label label : Label.values()) {
            Set<Integer> clusters = earlier.clusters().stream()
                    .filter(cluster -> earlier.labelsByPValue(cluster, Sensitivity.BALANCED)
                                    .get(0)
                            == label)
                    .map(Cluster::id)
                    .collect(Collectors.toSet());
            List<Atlas.Point> own = new ArrayList<>(earlier.points().stream()
                    .filter(point -> clusters.contains(point.cluster()))
                    .toList());
            Collections.shuffle(own, new Random(seed));
            own.stream()
                    .limit(Math.max(0, FEWEST_OWN - Collections.frequency(labels, label)))
                    .forEach(points::add);
        }
        return points;
    }

    /** The real examples; and simulated ones of any label that real ones hardly have, or it could never be suggested. */
    private static List<Integer> onMap(List<Example> examples, IntFunction<@Nullable Label> labelOf) {
        List<Integer> chosen = new ArrayList<>(IntStream.range(0, examples.size())
                .filter(i -> !examples.get(i).simulated())
                .boxed()
                .toList());
        for (Label label : Label.values()) {
            if (chosen.stream().filter(i -> labelOf.apply(i) == label).count()
                    < Math.max(Density.DEFAULT_MIN_POINTS, Math.min(LEAST_CLUSTER, chosen.size() / 50))) {
                IntStream.range(0, examples.size())
                        .filter(i -> examples.get(i).simulated()
                                && examples.get(i).labels().equals(Set.of(label)))
                        .limit(4L * Density.DEFAULT_MIN_POINTS)
                        .forEach(chosen::add);
            }
        }
        return chosen;
    }

    /** Returns the lowest share at which the clusters that are at least so pure are still right often enough together. */
    private static float leastShare(Atlas atlas) {
        ToDoubleFunction<Cluster> purity = cluster -> cluster.share(
                atlas.labelsByPValue(cluster, Sensitivity.BALANCED).get(0));
        double right = 0;
        double all = 0;
        double least = 1;
        for (Cluster cluster : atlas.clusters().stream()
                .sorted(Comparator.comparingDouble(purity).reversed())
                .toList()) {
            right += purity.applyAsDouble(cluster) * cluster.labelledCount();
            all += cluster.labelledCount();
            least = right >= CONFIDENT_ACCURACY * all ? purity.applyAsDouble(cluster) : least;
        }
        return Math.nextDown((float) least);
    }

    /** Strange is farther from the landmarks than all but one in two hundred examples. */
    private Atlas.Assurance assurance(List<Example> examples, Projection projection, float leastShare) {
        List<Example> shuffled = new ArrayList<>(examples);
        Collections.shuffle(shuffled, new Random(seed));
        int count = Math.min(LANDMARKS, shuffled.size() / 2);
        float[][] landmarks = shuffled.stream()
                .limit(count)
                .map(example -> projection.ranks(example.features()))
                .toArray(float[][]::new);
        NearestPoint search = new NearestPoint(landmarks);
        double[] distances = shuffled.stream()
                .skip(count)
                .limit(count == 0 ? 0 : 4000)
                .map(example -> projection.ranks(example.features()))
                .mapToDouble(
                        ranks -> NearestPoint.squaredDistance(landmarks[search.nearest(ranks)], ranks, Float.MAX_VALUE))
                .toArray();
        return new Atlas.Assurance(
                leastShare, landmarks, (float) Sample.of(distances).quantile(0.995));
    }

    private static List<Atlas.Point> points(
            List<float[]> positions, double[][] map, int[] clusterOf, List<@Nullable Label> labels) {
        return IntStream.range(0, map.length)
                .mapToObj(i -> new Atlas.Point(
                        positions.get(i), (float) map[i][0], (float) map[i][1], clusterOf[i], labels.get(i)))
                .toList();
    }
}
