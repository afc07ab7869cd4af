package org.rhythmdesk.rhythm.map;

import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Peaks;

/** The Barnes-Hut tree of a map: cells in depth-first order, so that a walk is a loop that skips ahead. */
final class QuadTree {

    private static final int DEEPEST = 24;

    private final float[] x;
    private final float[] y;
    private final int[] order;
    private final float thetaSquared;

    /** For each cell: its centre of mass, its mass, and the squared distance beyond which it counts as one body. */
    private final float[] cells;

    private final int[] after;
    private int count;

    /** A cell counts as one body where its width is less than {@code theta} times its distance. */
    QuadTree(float[] x, float[] y, float theta) {
        thetaSquared = theta * theta;
        this.x = x;
        this.y = y;
        order = IntStream.range(0, x.length).toArray();
        after = new int[2 * x.length];
        cells = new float[4 * after.length];
    }

    void rebuild() {
        count = 0;
        float reach = Math.max(Peaks.magnitude(x, 0, x.length), Peaks.magnitude(y, 0, y.length));
        build(0, order.length, 0, 0, reach, 0);
    }

    /** The points in the tree's order; walking them so keeps the cache and the branch predictor warm. */
    int pointAt(int rank) {
        return order[rank];
    }

    /** Writes a point's unnormalised repulsion, and returns its share of the normalising sum. */
    float repel(int point, float[] forceX, float[] forceY) {
        float sum = -1;
        float fx = 0;
        float fy = 0;
        int cell = 0;
        while (cell < count) {
            float dx = x[point] - cells[4 * cell];
            float dy = y[point] - cells[4 * cell + 1];
            float squared = dx * dx + dy * dy;
            if (squared >= cells[4 * cell + 3]) {
                float kernel = 1 / (1 + squared);
                float weight = cells[4 * cell + 2] * kernel;
                sum += weight;
                fx += weight * kernel * dx;
                fy += weight * kernel * dy;
                cell = after[cell];
            } else {
                cell++;
            }
        }
        forceX[point] = fx;
        forceY[point] = fy;
        return sum;
    }

    private void build(int from, int to, float centreX, float centreY, float half, int depth) {
        if (from == to) {
            return;
        }
        boolean leaf = to - from == 1 || depth == DEEPEST;
        int middle = leaf ? from : partition(from, to, x, centreX);
        int[] edges = leaf
                ? new int[0]
                : new int[] {from, partition(from, middle, y, centreY), middle, partition(middle, to, y, centreY), to};
        boolean oneChild = false;
        for (int q = 1; q < edges.length; q++) {
            oneChild |= edges[q] - edges[q - 1] == to - from;
        }
        int cell = oneChild ? -1 : count++;
        for (int q = 0; q + 1 < edges.length; q++) {
            build(
                    edges[q],
                    edges[q + 1],
                    centreX + (q < 2 ? -half : half) / 2,
                    centreY + (q % 2 == 0 ? -half : half) / 2,
                    half / 2,
                    depth + 1);
        }
        if (cell >= 0) {
            float sumX = 0;
            float sumY = 0;
            for (int i = from; i < to; i++) {
                sumX += x[order[i]];
                sumY += y[order[i]];
            }
            cells[4 * cell] = sumX / (to - from);
            cells[4 * cell + 1] = sumY / (to - from);
            cells[4 * cell + 2] = to - from;
            cells[4 * cell + 3] = leaf ? 0 : 4 * half * half / thetaSquared;
            after[cell] = count;
        }
    }

    private int partition(int from, int to, float[] coordinate, float limit) {
        int below = from;
        for (int i = from; i < to; i++) {
            int point = order[i];
            if (coordinate[point] < limit) {
                order[i] = order[below];
                order[below++] = point;
            }
        }
        return below;
    }
}
