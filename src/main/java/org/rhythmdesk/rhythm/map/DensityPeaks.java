package org.rhythmdesk.rhythm.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import smile.math.MathEx;
import smile.neighbor.KDTree;

/**
 * Clusters a map by the peaks of its density, as quick shift does (Vedaldi and Soatto, 2008). Each point follows its
 * nearest denser neighbour uphill. Unlike DBSCAN, this does not chain two dense regions together across the thin bridge
 * between them, which is where one rhythm shades into another.
 *
 * @param neighbours how many of a point's nearest others give its density, and may lead it uphill
 * @param leastSize a smaller cluster joins the one that it touches most
 */
public record DensityPeaks(int neighbours, int leastSize) {
    /** Returns each point's cluster, numbered from 0. */
    public int[] cluster(double[][] map) {
        int count = map.length;
        int k = Math.min(neighbours, count - 1);
        if (k < 1) {
            return new int[count];
        }
        KDTree<double[]> tree = KDTree.of(map);
        int[][] nearest = Arrays.stream(map)
                .parallel()
                .map(place -> Stream.of(tree.search(place, k))
                        .sorted(Comparator.comparingDouble(near -> near.distance))
                        .mapToInt(near -> near.index)
                        .toArray())
                .toArray(int[][]::new);
        double[] spread = IntStream.range(0, count)
                .mapToDouble(i -> Arrays.stream(nearest[i])
                        .mapToDouble(other -> MathEx.distance(map[i], map[other]))
                        .sum())
                .toArray();
        int[] peakOf = new int[count];
        Arrays.fill(peakOf, -1);
        IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> spread[i]))
                .forEachOrdered(i -> peakOf[i] = Arrays.stream(nearest[i])
                        .map(other -> peakOf[other])
                        .filter(peak -> peak >= 0)
                        .findFirst()
                        .orElse(i));
        mergeSmall(peakOf, nearest);
        List<Integer> peaks = Arrays.stream(peakOf).distinct().sorted().boxed().toList();
        return Arrays.stream(peakOf)
                .map(peak -> Collections.binarySearch(peaks, peak))
                .toArray();
    }

    /** Merges the smallest clusters first. One that touches no other stays as it is. */
    private void mergeSmall(int[] peakOf, int[][] nearest) {
        Map<Integer, List<Integer>> members = IntStream.range(0, peakOf.length)
                .boxed()
                .collect(Collectors.groupingBy(i -> peakOf[i], TreeMap::new, Collectors.toCollection(ArrayList::new)));
        while (!members.isEmpty()) {
            int peak = Collections.min(
                            members.entrySet(),
                            Comparator.comparingInt(entry -> entry.getValue().size()))
                    .getKey();
            List<Integer> own = Objects.requireNonNull(members.remove(peak));
            if (own.size() >= leastSize) {
                return;
            }
            Map<Integer, Long> touched = own.stream()
                    .flatMapToInt(i -> Arrays.stream(nearest[i]))
                    .mapToObj(other -> peakOf[other])
                    .filter(other -> other != peak)
                    .collect(Collectors.groupingBy(other -> other, TreeMap::new, Collectors.counting()));
            touched.entrySet().stream().max(Map.Entry.comparingByValue()).ifPresent(most -> {
                own.forEach(i -> peakOf[i] = most.getKey());
                members.getOrDefault(most.getKey(), new ArrayList<>()).addAll(own);
            });
        }
    }
}
