package org.rhythmdesk.rhythm;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.UserException;

/** A trained classifier: points, their clusters and the clusters' p-values. It holds features, never waveforms. */
public final class Atlas {
    /** The names of the atlases that come with the product. */
    public static final List<String> SHIPPED = List.of("default", "paper");

    private static final double LOG_SIGNIFICANCE = Math.log(0.05);
    private static final double PURE_SHARE = 0.75;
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
     * @param leastLikelihood of the suggested label
     * @param landmarks the ranked features of some training sub-episodes
     * @param strangeSquaredDistance to the nearest landmark, beyond which a sub-episode is strange
     */
    record Assurance(float leastLikelihood, float[][] landmarks, float strangeSquaredDistance) {}

    final Projection projection;
    final Assurance assurance;
    private final String featureSetId;
    private final String detector;
    private final List<Point> points;
    private final float[][] positions;
    private final Map<Integer, Cluster> clusters = new TreeMap<>();
    private volatile @Nullable String version;

    Atlas(String featureSetId, String detector, Projection projection, List<Point> points, Assurance assurance) {
        this.featureSetId = featureSetId;
        this.detector = detector;
        this.projection = projection;
        this.points = List.copyOf(points);
        this.assurance = assurance;
        positions = points.stream().map(Point::position).toArray(float[][]::new);
        Enrichment.clusters(points.stream().mapToInt(Point::cluster).toArray(), i -> points.get(i).label)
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

    public String featureSetId() {
        return featureSetId;
    }

    /** The name of the beat detector that it was trained with. */
    public String detector() {
        return detector;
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
        float[] ranks = projection.ranks(features);
        return projection.isLearned() ? Projection.point(projection.probabilities(ranks)) : ranks;
    }

    /** As {@link #place} gives them, but without its searches where they are not needed. */
    float[] likelihoods(float[] features) {
        return projection.isLearned()
                ? projection.probabilities(projection.ranks(features))
                : place(features).likelihoods();
    }

    /** Finds the nearest neighbour. t-SNE cannot place a new point, so the search is not on the map. */
    public Placement place(float[] features) {
        float[] ranks = projection.ranks(features);
        float[] likelihoods = projection.probabilities(ranks);
        Point nearest = points.get(nearest(positions, projection.isLearned() ? Projection.point(likelihoods) : ranks));
        Cluster cluster = Objects.requireNonNull(clusters.get(nearest.cluster));
        for (Label label : Label.values()) {
            likelihoods[label.ordinal()] += projection.isLearned() ? 0 : (float) cluster.share(label);
        }
        float[][] landmarks = assurance.landmarks;
        boolean strange = landmarks.length > 0
                && squaredDistance(landmarks[nearest(landmarks, ranks)], ranks, Float.MAX_VALUE)
                        > assurance.strangeSquaredDistance;
        return new Placement(cluster, nearest.mapX, nearest.mapY, likelihoods, strange);
    }

    /** The suggestion from the features alone, without the checks that an analysis adds. */
    public Suggestion suggest(float[] features, Sensitivity sensitivity) {
        Placement placement = place(features);
        Label label = label(placement.cluster(), sensitivity);
        return new Suggestion(
                label,
                isConfident(placement, label),
                placement.cluster(),
                placement.mapX(),
                placement.mapY(),
                List.of());
    }

    /**
     * A cluster's label. As published it is the one with the lowest p-value, which favours a rare label in a mixed
     * cluster. Otherwise the p-values say which labels are in the running, and the largest share among those wins.
     */
    public Label label(Cluster cluster, Sensitivity sensitivity) {
        Comparator<Label> byShare =
                Comparator.comparingDouble(label -> sensitivity.weight(label) * cluster.share(label));
        if (isAsPublished()) {
            return Stream.of(Label.values())
                    .max(Comparator.<Label>comparingDouble(
                                    label -> -sensitivity.weight(label) * cluster.logPValue(label))
                            .thenComparing(byShare))
                    .orElseThrow();
        }
        int most = Arrays.stream(cluster.counts()).max().orElse(0);
        return Stream.of(Label.values())
                .filter(label -> cluster.logPValue(label) < LOG_SIGNIFICANCE
                        || cluster.count(label) == most
                        || !sensitivity.equals(Sensitivity.BALANCED))
                .max(byShare)
                .orElseThrow();
    }

    public boolean isConfident(Placement placement, Label label) {
        return !placement.strange()
                && placement.cluster().id() != Cluster.OUTLIERS
                && placement.cluster().share(label) >= PURE_SHARE
                && placement.likelihood(label) >= assurance.leastLikelihood;
    }

    /** What a sensitivity does to the training sub-episodes, each placed by a network that never saw its patient. */
    public Confusion effect(Sensitivity sensitivity) {
        Confusion confusion = new Confusion();
        for (Cluster cluster : clusters.values()) {
            Label suggested = label(cluster, sensitivity);
            Stream.of(Label.values())
                    .forEach(reference -> confusion.add(reference, suggested, cluster.count(reference)));
        }
        return confusion;
    }

    static int nearest(float[][] candidates, float[] query) {
        int best = 0;
        float least = Float.MAX_VALUE;
        for (int i = 0; i < candidates.length; i++) {
            float distance = squaredDistance(candidates[i], query, least);
            if (distance < least) {
                least = distance;
                best = i;
            }
        }
        return best;
    }

    /** Stops early once it has passed {@code enough}. */
    static float squaredDistance(float[] a, float[] b, float enough) {
        float sum = 0;
        for (int i = 0; i < a.length && sum < enough; i++) {
            sum += (a[i] - b[i]) * (a[i] - b[i]);
        }
        return sum;
    }
}
