package org.rhythmdesk.io.picture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;

/**
 * A strip of ECG paper in a straightened picture, in pixels.
 *
 * @param left the place of its first heavy vertical line
 * @param right the place of its last
 * @param cell the distance between those lines
 */
record Band(double left, double right, int top, int bottom, double cell) {
    private static final int RIDGE = 6;

    /** Finds the heights over which heavy vertical lines stand at every cell. */
    static List<Band> in(Plane plane, double cell) {
        int slab = (int) Math.max(4, Math.round(cell / 3));
        double[] strengths = new double[plane.height() / slab];
        for (int i = 0; i < strengths.length; i++) {
            strengths[i] = lineStrength(plane.columnMeans(i * slab, (i + 1) * slab), cell);
        }
        double least = Math.max(1.5, 0.3 * Sample.of(strengths).quantile(1 - 4.0 / Math.max(8, strengths.length)));
        List<Band> bands = new ArrayList<>();
        for (int from = 0, to = 0; from < strengths.length; from = ++to) {
            // A 1-bit scan breaks faint lines into dashes, so one weak slab does not end the paper.
            while (to < strengths.length
                    && (strengths[to] > least || to > from && to + 1 < strengths.length && strengths[to + 1] > least)) {
                to++;
            }
            Band band = (to - from) * slab >= 2 * cell ? between(plane, from * slab, to * slab, cell) : null;
            if (band != null) {
                bands.add(band);
            }
        }
        return bands;
    }

    /** How much darker than its surroundings a line is, at the best phase, for the darker third of the lines. */
    private static double lineStrength(double[] profile, double cell) {
        double[] ridges = Ruling.ridges(profile, RIDGE);
        double[] onLines = new double[(int) ((profile.length - 2) / cell) - 1];
        double best = 0;
        for (int phase = 0; phase < cell; phase++) {
            for (int k = 0; k < onLines.length; k++) {
                int x = (int) (phase + k * cell);
                onLines[k] = Math.max(ridges[x], ridges[x + 1]);
            }
            Arrays.sort(onLines);
            best = Math.max(best, onLines[Math.max(0, onLines.length - Math.max(12, onLines.length / 3))]);
        }
        return best;
    }

    private static @Nullable Band between(Plane plane, int top, int bottom, double cell) {
        double[] profile = plane.columnMeans(top, bottom);
        double phase = new Ruling(profile).phase(cell);
        double[] ridges = Ruling.ridges(profile, RIDGE);
        double[] lines = IntStream.range(0, (int) ((profile.length - 1 - phase) / cell) + 1)
                .map(k -> (int) Math.round(phase + k * cell))
                .mapToDouble(x -> Math.max(
                        ridges[x], Math.max(ridges[Math.max(0, x - 1)], ridges[Math.min(ridges.length - 1, x + 1)])))
                .toArray();
        double least = 0.35 * Sample.of(lines).quantile(0.75);
        int[] present = IntStream.range(0, lines.length)
                .filter(k -> lines[k] > least
                        && (k > 1 && Math.min(lines[k - 1], lines[k - 2]) > least
                                || k + 2 < lines.length && Math.min(lines[k + 1], lines[k + 2]) > least))
                .toArray();
        if (present.length < 12 || present.length < 0.4 * (present[present.length - 1] - present[0])) {
            return null;
        }
        // A picture that was cropped along a line shows too little of that line.
        double left = phase + present[0] * cell;
        double right = phase + present[present.length - 1] * cell;
        return new Band(
                Math.abs(left - cell) < 1.5 ? Math.max(-0.5, left - cell) : left,
                Math.abs(right + cell - profile.length) < 2 ? profile.length - 0.5 : right,
                top,
                bottom,
                cell);
    }

    int firstColumn() {
        return (int) Math.max(0, Math.round(left));
    }

    int lastColumn() {
        return (int) Math.floor(right);
    }
}
