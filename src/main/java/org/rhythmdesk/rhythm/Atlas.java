package org.rhythmdesk.rhythm;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.map.NearestPoint;
import org.rhythmdesk.rhythm.measure.Measurement;
import org.rhythmdesk.rhythm.projection.Attribution;
import org.rhythmdesk.rhythm.projection.Projection;
import org.rhythmdesk.task.UserException;

/** A trained classifier: points, their clusters and the clusters' p-values. It holds features, never waveforms. */
public final class Atlas {
    /** The names of the atlases that come with the product. */
    public static final List<String> SHIPPED = List.of("default", "paper");

    /** No cluster in which a label has a smaller share gives a confident suggestion. */
    public static final double PURE_SHARE = 0.75;

    private static final Map<String, Atlas> LOADED = new ConcurrentHashMap<>();

    /** One training sub-episode, at its place in the projection's space and on the map. */
    public record Point(
            float[] position,
            float mapX,
            float mapY,
            int cluster,
            @Nullable Label label) {}

    /**
     * What decides that a suggestion is confident.
     *
     * @param leastShare that the suggested label must have in its cluster
     * @param landmarks the ranked features of some training sub-episodes
     * @param strangeSquaredDistance to the nearest landmark, beyond which a sub-episode is strange
     */
    public record Assurance(float leastShare, float[][] landmarks, float strangeSquaredDistance) {}

    /**
     * What an atlas states about how it was built. Those of the first two releases state nothing.
     *
     * @param weights the checksum of the detector weights whose readings it learned from, or null if it needs none
     * @param sharePower the labels' shares are raised to this power before a cluster's counts are tested against them: one
     *     as published, and zero for equal shares
     */
    public record Basis(@Nullable String weights, double sharePower) {}

    /** The checksum of the second release's detector weights, on which all its atlases with learned features were built. */
    private static final String SECOND_RELEASE_WEIGHTS = "92a5db24";

    final @Nullable Basis statedBasis;
    final Projection projection;
    final Assurance assurance;
    private final String featureSetId;
    private final String detector;
    private final List<Point> points;
    private final NearestPoint search;
    private final Map<Integer, Cluster> clusters = new TreeMap<>();
    /** For each label, the share that its count in a cluster is tested against. */
    private final double[] expectedShares;

    private volatile @Nullable String version;
    private volatile @Nullable Attribution attribution;

    public Atlas(
            String featureSetId,
            String detector,
            Projection projection,
            List<Point> points,
            Assurance assurance,
            @Nullable Basis statedBasis) {
        this.statedBasis = statedBasis;
        this.featureSetId = featureSetId;
        this.detector = detector;
        this.projection = projection;
        this.points = List.copyOf(points);
        this.assurance = assurance;
        search = new NearestPoint(points.stream().map(Point::position).toArray(float[][]::new));
        expectedShares = Enrichment.expectedShares(points.size(), i -> points.get(i).label, basis().sharePower());
        Enrichment.clusters(
                        points.stream().mapToInt(Point::cluster).toArray(), i -> points.get(i).label, expectedShares)
                .forEach(cluster -> clusters.put(cluster.id(), cluster));
    }

    /**
     * Loads an atlas. A shipped one is loaded once and shared; a file is read anew at each call.
     *
     * @param nameOrPath {@code default} or {@code paper}; any other text is taken as the path of an atlas file
     * @throws UserException if the file is missing, damaged, or of a later release's format
     */
    public static Atlas named(String nameOrPath) throws UserException {
        if (!SHIPPED.contains(nameOrPath)) {
            return AtlasFile.read(Path.of(nameOrPath));
        }
        Atlas atlas = LOADED.get(nameOrPath);
        if (atlas == null) {
            atlas = AtlasFile.shipped(nameOrPath);
            LOADED.put(nameOrPath, atlas);
        }
        return atlas;
    }

    /** Returns the space in which it finds neighbours. */
    public Projection projection() {
        return projection;
    }

    public String featureSetId() {
        return featureSetId;
    }

    /** The name of the beat detector that it was trained with. */
    public String detector() {
        return detector;
    }

    public Basis basis() {
        return statedBasis != null
                ? statedBasis
                : new Basis(
                        featureSetId.equals(FeatureSet.RHYTHM.id()) ? SECOND_RELEASE_WEIGHTS : null,
                        projection.isLearned() ? 0.5 : 1);
    }

    /** Whether its features were read by the weights with this checksum, or depend on none. */
    public boolean suits(String weights) {
        String own = basis().weights();
        return own == null || own.equals(weights);
    }

    /** Whether it follows the paper to the letter: histograms, the noise step, and the lowest p-value. */
    public boolean isAsPublished() {
        return projection.scale() == null;
    }

    /** Eight hexadecimal digits that differ between any two atlases. */
    public String version() {
        String known = version;
        if (known == null) {
            known = AtlasFile.checksum(this);
            version = known;
        }
        return known;
    }

    public List<Point> points() {
        return points;
    }

    public List<Cluster> clusters() {
        return List.copyOf(clusters.values());
    }

    /** Some features in the space in which this atlas measures likeness. */
    public float[] position(float[] features) {
        return positionOfRanks(projection.ranks(features));
    }

    private float[] positionOfRanks(float[] ranks) {
        return projection.isLearned() ? Projection.point(projection.probabilities(ranks)) : ranks;
    }

    /** Returns how likely each label is: by the learned space, or without one by the shares in the cluster. */
    public float[] likelihoods(float[] features) {
        if (projection.isLearned()) {
            return projection.probabilities(projection.ranks(features));
        }
        Cluster cluster = place(features).cluster();
        float[] shares = new float[Label.values().length];
        Stream.of(Label.values()).forEach(label -> shares[label.ordinal()] = (float) cluster.share(label));
        return shares;
    }

    /** Finds the nearest neighbour. t-SNE cannot place a new point, so the search is not on the map. */
    public Placement place(float[] features) {
        float[] ranks = projection.ranks(features);
        Point nearest = points.get(search.nearest(positionOfRanks(ranks)));
        boolean strange = assurance.landmarks.length > 0 && !isNearLandmark(ranks);
        return new Placement(
                Objects.requireNonNull(clusters.get(nearest.cluster)), nearest.mapX, nearest.mapY, strange);
    }

    private boolean isNearLandmark(float[] ranks) {
        float limit = assurance.strangeSquaredDistance;
        for (float[] landmark : assurance.landmarks) {
            if (NearestPoint.squaredDistance(landmark, ranks, Math.nextUp(limit)) <= limit) {
                return true;
            }
        }
        return false;
    }

    /** Returns the label that some features' cluster gives them, without the safety rules that an analysis adds. */
    public Label label(float[] features, Sensitivity sensitivity) {
        return labelsByPValue(place(features).cluster(), sensitivity).get(0);
    }

    /**
     * Orders the labels by their p-values in a cluster, the lowest first. That one is the cluster's suggestion. A
     * sensitivity changes the share that a label's count is tested against.
     */
    public List<Label> labelsByPValue(Cluster cluster, Sensitivity sensitivity) {
        double[] logPValues = cluster.logPValues().clone();
        sensitivity
                .steps()
                .keySet()
                .forEach(label -> logPValues[label.ordinal()] = Enrichment.logTail(
                        cluster.count(label),
                        cluster.labelledCount(),
                        sensitivity.expectedShare(label, expectedShares[label.ordinal()])));
        return Stream.of(Label.values())
                .sorted(Comparator.<Label>comparingDouble(label -> logPValues[label.ordinal()])
                        .thenComparingInt(label -> -cluster.count(label)))
                .toList();
    }

    /** Whether a sub-episode is like those that the atlas has seen, and its cluster holds little but this label. */
    public boolean isConfident(Placement placement, Label label) {
        return !placement.strange()
                && placement.cluster().id() != Cluster.OUTLIERS
                && placement.cluster().share(label) >= Math.max(PURE_SHARE, assurance.leastShare);
    }

    /**
     * Returns the two or three measurements that did most to place a sub-episode among those with a label, the
     * weightiest first. An atlas without a learned space weighs all its features alike, and its first few are named.
     */
    public List<Measurement> weightiestMeasurements(float[] features, Label label, List<FeatureSet.Feature> described) {
        List<Measurement> measurements =
                described.stream().map(FeatureSet.Feature::measurement).toList();
        if (!projection.isLearned()) {
            return measurements.stream()
                    .distinct()
                    .limit(Attribution.MOST_NAMED)
                    .toList();
        }
        Attribution known = attribution;
        if (known == null) {
            known = new Attribution(projection, assurance.landmarks, measurements);
            attribution = known;
        }
        return known.weightiest(projection.ranks(features), label);
    }

    /** What a sensitivity does to the training sub-episodes, each placed by a network that never saw its patient. */
    public Confusion effect(Sensitivity sensitivity) {
        Confusion confusion = new Confusion();
        for (Cluster cluster : clusters.values()) {
            Label suggested = labelsByPValue(cluster, sensitivity).get(0);
            Stream.of(Label.values())
                    .forEach(reference -> confusion.add(reference, suggested, cluster.count(reference)));
        }
        return confusion;
    }
}
