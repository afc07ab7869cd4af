package org.rhythmdesk.rhythm.map;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.rhythmdesk.task.Progress;

/**
 * Barnes-Hut t-SNE (van der Maaten, JMLR 15, 2014), because Smile's is exact and quadratic. Identical points are
 * embedded once and share their place. The same input gives the same map. A large input starts from the map of a sample
 * of its points, which has already settled where each group lies.
 */
public record Tsne(double perplexity, int iterations) {
    public static final Tsne STANDARD = new Tsne(25, 450);

    private static final int MOST_POINTS_IN_FULL = 8000;
    private static final int COMPONENTS = 48;

    private static final int SAMPLE_POINTS = 3000;

    private static final float EXAGGERATION = 12;
    private static final float THETA = 0.6f;
    private static final float COARSE_THETA = 0.9f;

    /** Each point's place, as x and y. */
    public double[][] embed(float[][] points, Progress progress) {
        Map<FloatBuffer, Integer> distinct = new LinkedHashMap<>();
        int[] placeOf = Arrays.stream(points)
                .mapToInt(point -> distinct.computeIfAbsent(FloatBuffer.wrap(point), key -> distinct.size()))
                .toArray();
        float[][] unique = distinct.keySet().stream().map(FloatBuffer::array).toArray(float[][]::new);
        Layout layout = unique.length > MOST_POINTS_IN_FULL ? fromSample(unique, progress) : inFull(unique, progress);
        return Arrays.stream(placeOf)
                .mapToObj(place -> new double[] {layout.x[place], layout.y[place]})
                .toArray(double[][]::new);
    }

    private Layout inFull(float[][] points, Progress progress) {
        Layout layout = layout(points, THETA, progress.stage(0, 0.3));
        for (int step = 0; points.length > 1 && step < iterations; step++) {
            progress.report(0.3 + 0.7 * step / iterations, "Drawing the map");
            layout.descend(step < iterations / 4 ? EXAGGERATION : 1);
        }
        return layout;
    }

    /** Each point starts beside the nearest point of the sample. The search for neighbours uses principal components. */
    private Layout fromSample(float[][] whole, Progress progress) {
        float[][] points = whole[0].length > COMPONENTS ? PrincipalComponents.of(whole, COMPONENTS) : whole;
        float[][] sample = new Random(1)
                .ints(0, points.length)
                .distinct()
                .limit(SAMPLE_POINTS)
                .mapToObj(i -> points[i])
                .toArray(float[][]::new);
        Layout start = inFull(sample, progress.stage(0, 0.2));
        Layout layout = layout(points, COARSE_THETA, progress.stage(0.2, 0.5));
        NearestPoint search = new NearestPoint(sample);
        IntStream.range(0, points.length).parallel().forEach(i -> {
            int nearest = search.nearest(points[i]);
            layout.x[i] += start.x[nearest];
            layout.y[i] += start.y[nearest];
        });
        int steps = iterations / 3;
        for (int step = 0; step < steps; step++) {
            progress.report(0.5 + 0.5 * step / steps, "Drawing the map");
            layout.descend(1);
        }
        return layout;
    }

    private Layout layout(float[][] points, float theta, Progress progress) {
        double effective = Math.max(1.5, Math.min(perplexity, (points.length - 1) / 3.0));
        return new Layout(Neighbours.of(points, (int) Math.ceil(3 * effective), progress), effective, theta);
    }

    private static final class Layout {
        private final int n;
        private final int[][] linked;
        private final float[][] affinities;
        private final float[] x;
        private final float[] y;
        private final float[][] repulsion;
        private final float[][] attraction;
        private final float[][] velocity;
        private final float[][] gain;
        private final float[] kernelSums;
        private final QuadTree tree;

        Layout(Neighbours neighbours, double perplexity, float theta) {
            n = neighbours.indices().length;
            linked = new int[n][];
            affinities = new float[n][];
            link(
                    neighbours.indices(),
                    Arrays.stream(neighbours.squaredDistances())
                            .parallel()
                            .map(row -> conditional(row, perplexity))
                            .toArray(float[][]::new));
            x = new float[n];
            y = new float[n];
            Random random = new Random(1);
            for (int i = 0; i < n; i++) {
                x[i] = (float) (1e-2 * random.nextGaussian());
                y[i] = (float) (1e-2 * random.nextGaussian());
            }
            repulsion = new float[2][n];
            attraction = new float[2][n];
            velocity = new float[2][n];
            gain = new float[2][n];
            Arrays.stream(gain).forEach(row -> Arrays.fill(row, 1));
            kernelSums = new float[n];
            tree = new QuadTree(x, y, theta);
        }

        /** Symmetrises: each neighbour relation pulls on both of its ends. */
        private void link(int[][] neighbours, float[][] conditional) {
            int[] degree = new int[n];
            for (int i = 0; i < n; i++) {
                degree[i] += neighbours[i].length;
                Arrays.stream(neighbours[i]).forEach(j -> degree[j]++);
            }
            Arrays.setAll(linked, i -> new int[degree[i]]);
            Arrays.setAll(affinities, i -> new float[degree[i]]);
            for (int i = 0; i < n; i++) {
                for (int k = 0; k < neighbours[i].length; k++) {
                    int j = neighbours[i][k];
                    linked[i][--degree[i]] = j;
                    linked[j][--degree[j]] = i;
                    affinities[i][degree[i]] = conditional[i][k] / (2 * n);
                    affinities[j][degree[j]] = conditional[i][k] / (2 * n);
                }
            }
        }

        /** Bisects for the Gaussian's width that gives the perplexity. */
        private static float[] conditional(float[] squaredDistances, double perplexity) {
            float[] p = new float[squaredDistances.length];
            double span = p.length == 0 ? 1 : squaredDistances[p.length - 1] - squaredDistances[0] + 1e-20;
            double low = -5;
            double high = 15;
            for (int step = 0; step < 16; step++) {
                double beta = Math.exp((low + high) / 2) / span;
                double sum = 0;
                double weighted = 0;
                for (int k = 0; k < p.length; k++) {
                    double energy = beta * (squaredDistances[k] - squaredDistances[0]);
                    p[k] = energy > 40 ? 0 : (float) Math.exp(-energy);
                    sum += p[k];
                    weighted += energy * p[k];
                }
                for (int k = 0; k < p.length; k++) {
                    p[k] /= (float) sum;
                }
                if (Math.log(sum) + weighted / sum > Math.log(perplexity)) {
                    low = (low + high) / 2;
                } else {
                    high = (low + high) / 2;
                }
            }
            return p;
        }

        void descend(float exaggeration) {
            tree.rebuild();
            IntStream.range(0, n).parallel().map(tree::pointAt).forEach(point -> {
                kernelSums[point] = tree.repel(point, repulsion[0], repulsion[1]);
                attract(point);
            });
            double total = 1e-12;
            for (float sum : kernelSums) {
                total += sum;
            }
            float momentum = exaggeration > 1 ? 0.5f : 0.8f;
            float learningRate = n / exaggeration;
            for (int axis = 0; axis < 2; axis++) {
                float[] position = axis == 0 ? x : y;
                for (int i = 0; i < n; i++) {
                    float gradient = (float) (exaggeration * attraction[axis][i] - repulsion[axis][i] / total);
                    gain[axis][i] = gradient * velocity[axis][i] < 0
                            ? gain[axis][i] + 0.2f
                            : Math.max(0.01f, 0.8f * gain[axis][i]);
                    velocity[axis][i] = Math.max(
                            -5, Math.min(5, momentum * velocity[axis][i] - learningRate * gain[axis][i] * gradient));
                    position[i] += velocity[axis][i];
                }
            }
        }

        private void attract(int point) {
            int[] others = linked[point];
            float[] weights = affinities[point];
            float fx = 0;
            float fy = 0;
            for (int k = 0; k < others.length; k++) {
                float dx = x[point] - x[others[k]];
                float dy = y[point] - y[others[k]];
                float pull = weights[k] / (1 + dx * dx + dy * dy);
                fx += pull * dx;
                fy += pull * dy;
            }
            attraction[0][point] = fx;
            attraction[1][point] = fy;
        }
    }
}
