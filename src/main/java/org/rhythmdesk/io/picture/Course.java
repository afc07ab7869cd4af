package org.rhythmdesk.io.picture;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.strip.Curve;

/**
 * The way that one line takes through a picture: for each column, the run of pen pixels that it passes through.
 *
 * @param tops the first pixel of each run, or -1 where the line is not seen
 * @param bottoms one past the last pixel of each run
 */
record Course(int[] tops, int[] bottoms) {
    /** A line can hide in a rule between two beats, but a longer stretch could be a pause that was never printed. */
    private static final double LONGEST_ON_RULE_MM = 18;

    private static final double ON_RULE_MM = 0.7;

    /** The columns in which the line is seen. */
    int[] columns() {
        return IntStream.range(0, tops.length).filter(x -> tops[x] >= 0).toArray();
    }

    double level() {
        return Sample.of(Arrays.stream(columns())
                        .mapToDouble(x -> (tops[x] + bottoms[x]) / 2.0)
                        .toArray())
                .median();
    }

    /** The width of the pen. A sloping line is taller in each column than it is wide, and a fast rhythm is never level. */
    double pen() {
        double[] widths = Arrays.stream(columns())
                .mapToDouble(x -> {
                    boolean inner = x > 0 && x + 1 < tops.length && tops[x - 1] >= 0 && tops[x + 1] >= 0;
                    double slope = inner ? (tops[x + 1] + bottoms[x + 1] - tops[x - 1] - bottoms[x - 1]) / 4.0 : 0;
                    return (bottoms[x] - tops[x]) / Math.max(1, Math.abs(slope));
                })
                .sorted()
                .toArray();
        return Arrays.stream(widths, 0, (widths.length + 1) / 2).average().orElse(1);
    }

    /** Whether it runs on unbroken for long stretches, as a line of text does not. */
    boolean isConnected(double millimetre) {
        int[] columns = columns();
        long breaks = IntStream.range(1, columns.length)
                .filter(i -> columns[i] - columns[i - 1] > 1)
                .count();
        return columns.length > 15 * millimetre * (1 + breaks);
    }

    /** Whether it is still going where the search for it ends, beyond its paper. The grid was then found only in part. */
    boolean overruns(Band band) {
        int limit = (int) (band.right() + band.cell()) - 1;
        return limit < tops.length - 2
                && IntStream.range(band.lastColumn(), limit).allMatch(x -> tops[x] >= 0);
    }

    /** Whether the line never leaves its level, as a frame or a marker channel's base line does not. */
    boolean isStraight() {
        double level = level();
        int[] columns = columns();
        return Arrays.stream(columns)
                        .filter(x -> tops[x] > level + 1 || bottoms[x] < level - 1)
                        .count()
                < 0.01 * columns.length;
    }

    void drop(int from, int to) {
        Arrays.fill(tops, Math.max(0, Math.min(tops.length, from)), Math.max(0, Math.min(tops.length, to)), -1);
    }

    /**
     * The middle of the pen's stroke, in pixels; null if too little of it is seen.
     *
     * <p>A wide pen fills in a narrow peak, so the middle of a run would cut every QRS short. Instead, the upper and the
     * lower edge are each moved inward by the pen's radius. They then agree, but for peaks, where the outer one is right.
     */
    @Nullable
    Curve centreLine(Ink ink, Band band) {
        double millimetre = band.cell() / 5;
        double pen = pen();
        // Noise and blur widen a level stroke, and too large a radius would blunt the peaks.
        int radius = (int) Math.max(pen < 2 ? 0 : 1, Math.round(pen / 2 - 1));
        double level = level();
        double[] heights = new double[tops.length];
        boolean[] thick = new boolean[tops.length];
        Arrays.fill(heights, Double.NaN);
        int[] columns = columns();
        for (int x : columns) {
            double upper = 0;
            double lower = Double.MAX_VALUE;
            for (int near = Math.max(0, x - radius); near <= Math.min(tops.length - 1, x + radius); near++) {
                if (tops[near] >= 0) {
                    upper = Math.max(upper, tops[near] + pen / 2);
                    lower = Math.min(lower, bottoms[near] - pen / 2);
                }
            }
            boolean highest = isExtreme(tops, x, radius + 1, -1) && upper < level;
            boolean lowest = isExtreme(bottoms, x, radius + 1, 1) && lower > level;
            heights[x] = lower - upper < pen || highest == lowest ? (upper + lower) / 2 : highest ? upper : lower;
            thick[x] = lower - upper > Math.max(2 * pen, millimetre)
                    && x > 0
                    && tops[x - 1] >= 0
                    && Math.min(bottoms[x], bottoms[x - 1]) - Math.max(tops[x], tops[x - 1])
                            > 0.8 * (bottoms[x] - tops[x]);
        }
        hideBlots(heights, thick, millimetre);
        for (int x = band.firstColumn(), inner = x; x >= 0; x--) {
            // What lies before the paper and is not joined to the line, such as the foot of a pulse, is no trace.
            inner = Double.isNaN(heights[x]) ? inner : x;
            if (inner - x > 0.5 * millimetre + 1) {
                Arrays.fill(heights, 0, x, Double.NaN);
                break;
            }
        }
        extendAlongRule(ink, heights, columns[0], band.firstColumn(), -1, millimetre);
        extendAlongRule(ink, heights, columns[columns.length - 1], band.lastColumn(), 1, millimetre);
        Line line = new Line();
        int last = -1;
        for (int x = 0; x < heights.length; x++) {
            if (!Double.isNaN(heights[x])) {
                if (last >= 0 && x - last > 1 && !isBridged(ink, last, x, heights, millimetre)) {
                    line.add(last + 1.0, Double.NaN);
                }
                line.add(x + 0.5, heights[x]);
                last = x;
            }
        }
        Curve whole = new Curve(line.x.build().toArray(), line.y.build().toArray());
        // The pen reaches beyond both ends of the line by its radius.
        return whole.size() < 2
                ? null
                : whole.between(
                        whole.left() + (whole.left() < columns[0] ? 0 : pen / 2 - 1.2),
                        whole.right() - (last > columns[columns.length - 1] ? 0 : pen / 2 - 1.2));
    }

    /** A line that runs in a rule to the paper's edge is seen to end before it. It ends at the edge, after a gap. */
    private void extendAlongRule(Ink ink, double[] heights, int end, int edge, int direction, double millimetre) {
        int hidden = direction * (edge - end);
        int level = (int) level();
        int reach = (int) Math.ceil(2 * ON_RULE_MM * millimetre);
        if (hidden > 0.5 * millimetre + 1 && hidden < 1.5 * LONGEST_ON_RULE_MM * millimetre) {
            IntStream.rangeClosed(level - reach, level + reach)
                    .filter(y -> isRule(ink, Math.min(end, edge), Math.max(end, edge), y))
                    .average()
                    .ifPresent(y -> heights[edge] = y + 0.5);
        }
    }

    private static boolean isRule(Ink ink, int from, int to, int y) {
        return IntStream.range(from + 1, to)
                .allMatch(x -> IntStream.rangeClosed(-1, 1).anyMatch(off -> ink.isDark(x, y + off)));
    }

    private static final class Line {
        final DoubleStream.Builder x = DoubleStream.builder();
        final DoubleStream.Builder y = DoubleStream.builder();

        void add(double atX, double atY) {
            x.add(atX);
            y.add(atY);
        }
    }

    private boolean isExtreme(int[] edge, int x, int reach, int sign) {
        for (int near = Math.max(0, x - reach); near <= Math.min(tops.length - 1, x + reach); near++) {
            if (tops[near] >= 0 && sign * (edge[near] - edge[x]) > 1) {
                return false;
            }
        }
        return true;
    }

    /** Where the line is a broad patch, something covers it. */
    private static void hideBlots(double[] heights, boolean[] thick, double millimetre) {
        for (int from = 0, to = 0; from < thick.length; from = ++to) {
            while (to < thick.length && thick[to]) {
                to++;
            }
            if (to - from > 1.2 * millimetre) {
                Arrays.fill(
                        heights,
                        (int) Math.max(0, from - millimetre),
                        (int) Math.min(heights.length, to + millimetre),
                        Double.NaN);
            }
        }
    }

    /** A gap is closed only if it is too short to hide a QRS, or if the line plainly ran along a line of the grid. */
    private boolean isBridged(Ink ink, int from, int to, double[] heights, double millimetre) {
        if (to - from <= 0.5 * millimetre + 1) {
            return true;
        }
        int middle = (int) ((heights[from] + heights[to]) / 2);
        int reach = (int) Math.ceil(ON_RULE_MM * millimetre);
        return to - from <= LONGEST_ON_RULE_MM * millimetre
                && IntStream.rangeClosed(middle - reach, middle + reach)
                        .filter(y -> Math.abs(heights[from] - y) <= reach && Math.abs(heights[to] - y) <= reach)
                        .anyMatch(y -> isRule(ink, from, to, y))
                && IntStream.range(from + 1, to).allMatch(x -> tops[x] < 0);
    }
}
