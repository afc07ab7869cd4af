package org.rhythmdesk.rhythm.map;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import smile.clustering.DBSCAN;
import smile.clustering.PartitionClustering;
import smile.neighbor.KDTree;
import smile.neighbor.Neighbor;

/**
 * DBSCAN's two settings.
 *
 * @param eps the radius of a neighbourhood on the map
 * @param minPoints how many others a core point has in it
 */
public record Density(double eps, int minPoints) {
    /** The paper's number of points. */
    public static final int DEFAULT_MIN_POINTS = 15;

    private static final double MOST_OUTLIERS = 0.1;
    private static final double LEAST_EPS = 1e-6;

    /**
     * The least eps that leaves at most a tenth of the points as outliers, which is the paper's rule. A point stops
     * being an outlier when it becomes a core point, or comes within eps of one.
     */
    public static Density fitting(double[][] map, int minPoints) {
        if (map.length < 2) {
            return new Density(1, minPoints);
        }
        KDTree<double[]> tree = KDTree.of(map);
        List<List<Neighbor<double[], double[]>>> nearest = Arrays.stream(map)
                .parallel()
                .map(place -> List.of(tree.search(place, Math.min(minPoints, map.length - 1))))
                .toList();
        double[] own = nearest.stream()
                .mapToDouble(all ->
                        all.stream().mapToDouble(near -> near.distance).max().orElse(0))
                .toArray();
        double[] needed = IntStream.range(0, map.length)
                .mapToDouble(i -> nearest.get(i).stream()
                        .mapToDouble(near -> Math.max(near.distance, own[near.index]))
                        .reduce(own[i], Math::min))
                .sorted()
                .toArray();
        return new Density(LEAST_EPS + needed[(int) Math.ceil((1 - MOST_OUTLIERS) * (needed.length - 1))], minPoints);
    }

    /** Each point's distance to its k-th nearest other, in rising order. */
    public static double[] kDistances(double[][] map, int k) {
        if (map.length < 2) {
            return new double[map.length];
        }
        KDTree<double[]> tree = KDTree.of(map);
        return Arrays.stream(map)
                .parallel()
                .mapToDouble(place -> Arrays.stream(tree.search(place, Math.min(k, map.length - 1)))
                        .mapToDouble(near -> near.distance)
                        .max()
                        .orElse(0))
                .sorted()
                .toArray();
    }

    /** Each point's cluster, from 0, or −1 for an outlier. */
    public int[] cluster(double[][] map) {
        if (map.length == 0) {
            return new int[0];
        }
        return Arrays.stream(DBSCAN.fit(map, minPoints, Math.max(eps, LEAST_EPS)).y)
                .map(id -> id == PartitionClustering.OUTLIER ? -1 : id)
                .toArray();
    }
}
