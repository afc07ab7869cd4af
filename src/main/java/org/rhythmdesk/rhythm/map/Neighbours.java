package org.rhythmdesk.rhythm.map;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rhythmdesk.task.Progress;

/** Each point's nearest others, exactly, the nearest first. */
public record Neighbours(int[][] indices, float[][] squaredDistances) {
    private static final int QUERIES_AT_ONCE = 32;
    private static final int TILE = 512;

    /** Compares all pairs, a tile of points at a time and dimension by dimension, which the JIT vectorises. */
    public static Neighbours of(float[][] points, int wanted, Progress progress) {
        int n = points.length;
        int k = Math.max(0, Math.min(wanted, n - 1));
        Neighbours found = new Neighbours(new int[n][k], new float[n][k]);
        int dimensions = n == 0 ? 0 : (points[0].length + 3) / 4 * 4;
        float[][][] tiles = new float[(n + TILE - 1) / TILE][dimensions][TILE];
        for (int i = 0; i < n; i++) {
            Arrays.fill(found.squaredDistances[i], Float.POSITIVE_INFINITY);
            for (int d = 0; d < points[i].length; d++) {
                tiles[i / TILE][d][i % TILE] = points[i][d];
            }
        }
        int perRound = 64 * QUERIES_AT_ONCE;
        for (int round = 0; k > 0 && round < n; round += perRound) {
            progress.report((double) round / n, "Finding neighbours");
            int first = round;
            IntStream.range(0, 64)
                    .parallel()
                    .forEach(batch -> found.search(points, tiles, dimensions, first + batch * QUERIES_AT_ONCE));
        }
        return found;
    }

    private void search(float[][] points, float[][][] tiles, int dimensions, int first) {
        float[] sums = new float[TILE];
        float[] pair = new float[TILE];
        for (int t = 0; t < tiles.length; t++) {
            for (int i = first; i < Math.min(points.length, first + QUERIES_AT_ONCE); i++) {
                float[] query = Arrays.copyOf(points[i], dimensions);
                Arrays.fill(sums, 0);
                for (int d = 0; d < dimensions; d += 4) {
                    setSquares(pair, tiles[t][d], query[d], tiles[t][d + 1], query[d + 1]);
                    addSquares(sums, pair, tiles[t][d + 2], query[d + 2], tiles[t][d + 3], query[d + 3]);
                }
                float[] best = squaredDistances[i];
                for (int j = 0; j < Math.min(TILE, points.length - t * TILE); j++) {
                    if (sums[j] < best[best.length - 1] && t * TILE + j != i) {
                        insert(i, t * TILE + j, sums[j]);
                    }
                }
            }
        }
    }

    /** Two dimensions are the most that a loop can take and still be short enough to be vectorised. */
    private static void setSquares(float[] pair, float[] a, float qa, float[] b, float qb) {
        for (int i = 0; i < pair.length; i++) {
            float da = a[i] - qa;
            float db = b[i] - qb;
            pair[i] = da * da + db * db;
        }
    }

    private static void addSquares(float[] sums, float[] pair, float[] a, float qa, float[] b, float qb) {
        for (int i = 0; i < sums.length; i++) {
            float da = a[i] - qa;
            float db = b[i] - qb;
            sums[i] += pair[i] + (da * da + db * db);
        }
    }

    private void insert(int point, int neighbour, float squaredDistance) {
        float[] best = squaredDistances[point];
        int at = best.length - 1;
        for (; at > 0 && best[at - 1] > squaredDistance; at--) {
            best[at] = best[at - 1];
            indices[point][at] = indices[point][at - 1];
        }
        best[at] = squaredDistance;
        indices[point][at] = neighbour;
    }
}
