package org.rhythmdesk.annotation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.rhythmdesk.rhythm.map.NearestPoint;
import org.rhythmdesk.rhythm.map.Tsne;
import org.rhythmdesk.task.Progress;

/**
 * Gives sub-episodes their places on the map, as x and y, from their positions in the space where similarity is
 * measured.
 */
final class MapLayout {
    /** The most points that t-SNE embeds. Any others are placed beside their nearest embedded neighbour. */
    private static final int MOST_EMBEDDED = 25_000;

    private static final double SCATTER = 0.1;

    private MapLayout() {}

    static double[][] embed(float[][] positions, Progress progress) {
        if (positions.length <= MOST_EMBEDDED) {
            return Tsne.STANDARD.embed(positions, progress);
        }
        int[] sample = sample(IntStream.range(0, positions.length).toArray());
        double[][] embedded = Tsne.STANDARD.embed(at(positions, sample), progress.stage(0, 0.6));
        Map<Integer, double[]> known = new HashMap<>();
        IntStream.range(0, sample.length).forEach(i -> known.put(sample[i], embedded[i]));
        return around(known, positions, progress.stage(0.6, 1));
    }

    /** Keeps the places that are known, by index, and puts each other point beside the known one most like it. */
    static double[][] around(Map<Integer, double[]> known, float[][] positions, Progress progress) {
        int[] anchors =
                sample(known.keySet().stream().mapToInt(index -> index).sorted().toArray());
        NearestPoint candidates = new NearestPoint(at(positions, anchors));
        AtomicInteger done = new AtomicInteger();
        return IntStream.range(0, positions.length)
                .parallel()
                .mapToObj(i -> {
                    progress.report((double) done.incrementAndGet() / positions.length, "Placing the other strips");
                    double[] own = known.get(i);
                    if (own != null) {
                        return own;
                    }
                    double[] beside = requireNonNull(known.get(anchors[candidates.nearest(positions[i])]));
                    SplittableRandom scatter = new SplittableRandom(i);
                    return new double[] {
                        beside[0] + SCATTER * scatter.nextGaussian(), beside[1] + SCATTER * scatter.nextGaussian()
                    };
                })
                .toArray(double[][]::new);
    }

    /** Samples at random, because taking every n-th point could pick the same ten seconds of every minute. */
    private static int[] sample(int[] indices) {
        if (indices.length <= MOST_EMBEDDED) {
            return indices;
        }
        return new SplittableRandom(1)
                .ints(0, indices.length)
                .distinct()
                .limit(MOST_EMBEDDED)
                .sorted()
                .map(i -> indices[i])
                .toArray();
    }

    private static float[][] at(float[][] positions, int[] indices) {
        return Arrays.stream(indices).mapToObj(i -> positions[i]).toArray(float[][]::new);
    }
}
