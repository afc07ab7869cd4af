package org.rhythmdesk.rhythm.projection;

import java.util.Arrays;
import java.util.List;

/**
 * Replaces each feature by its rank among the training values, from −1.7 to 1.7, so that no unit or outlier dominates.
 *
 * @param knots for each feature, its values at evenly spaced quantiles
 */
public record RankScale(float[][] knots) {
    private static final int KNOTS = 49;
    static final float REACH = 1.7f;

    public static RankScale fitting(List<float[]> rows) {
        float[][] knots = new float[rows.get(0).length][KNOTS];
        float[] column = new float[rows.size()];
        for (int f = 0; f < knots.length; f++) {
            for (int i = 0; i < column.length; i++) {
                column[i] = rows.get(i)[f];
            }
            Arrays.sort(column);
            for (int k = 0; k < KNOTS; k++) {
                knots[f][k] = column[(int) Math.round((column.length - 1) * (0.001 + 0.998 * k / (KNOTS - 1)))];
            }
        }
        return new RankScale(knots);
    }

    public float[] apply(float[] features) {
        float[] ranks = new float[knots.length];
        for (int f = 0; f < ranks.length; f++) {
            float[] edges = knots[f];
            float value = Math.max(edges[0], Math.min(edges[edges.length - 1], features[f]));
            int first = 0;
            while (edges[first] < value) {
                first++;
            }
            int last = first;
            while (last + 1 < edges.length && edges[last + 1] == value) {
                last++;
            }
            float rank = edges[first] > value
                    ? first - (edges[first] - value) / (edges[first] - edges[first - 1])
                    : (first + last) / 2f;
            ranks[f] = REACH * (2 * rank / (edges.length - 1) - 1);
        }
        return ranks;
    }
}
