package org.rhythmdesk.io.picture;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.rhythmdesk.io.strip.Curve;

/**
 * Draws the recovered lines back onto their picture, and compares them with the ink. Where steep ink beside a line is
 * left unexplained, or the line runs over blank paper, a beat may have been lost, so that stretch becomes a gap.
 */
final class Proof {
    /** Ink may lie this far above or below its line, since following a pen blunts each peak. */
    private static final double SLACK_MM = 0.8;
    /** Unexplained ink of this height could be a QRS complex. */
    private static final double SMALLEST_BEAT_MM = 1.6;
    /** A stroke that starts this near to a line belongs to it. */
    private static final double NEAR_MM = 1.2;

    private static final double LONGEST_LEAP_MM = 3;
    /** A gap reaches this far to either side of a doubt, so that it takes in the whole complex. */
    private static final double MARGIN_MM = 2.5;

    private final Ink ink;
    private final double millimetre;
    private final int reach;
    private final BitSet inked = new BitSet();
    private final BitSet explained = new BitSet();
    private final List<int[]> strokes;

    /** @param lines every line of the picture, in pixels */
    Proof(Ink ink, List<int[]> strokes, List<Curve> lines, double millimetre) {
        this.ink = ink;
        this.strokes = strokes;
        this.millimetre = millimetre;
        reach = (int) Math.ceil(0.3 * millimetre + 0.5);
        strokes.forEach(stroke -> Arrays.stream(stroke).forEach(inked::set));
        for (Curve line : lines) {
            double[] heights = heights(line);
            for (int x = 0; x < ink.width; x++) {
                double[] span = span(heights, x, reach);
                for (int y = (int) Math.max(0, span[0] - SLACK_MM * millimetre);
                        y <= Math.min(ink.height - 1, span[1] + SLACK_MM * millimetre);
                        y++) {
                    explained.set(y * ink.width + x);
                }
            }
        }
    }

    /** The line without the stretches that the ink does not bear out. */
    Curve checked(Curve line) {
        double[] heights = heights(line);
        BitSet doubts = new BitSet();
        for (int[] stroke : strokes) {
            int[] loose =
                    Arrays.stream(stroke).filter(pixel -> !explained.get(pixel)).toArray();
            long rows = Arrays.stream(loose)
                    .map(pixel -> pixel / ink.width)
                    .distinct()
                    .count();
            if (rows >= SMALLEST_BEAT_MM * millimetre
                    && !isPacingSpike(heights, loose)
                    && Arrays.stream(loose).anyMatch(pixel -> isNear(heights, pixel))) {
                Arrays.stream(loose).forEach(pixel -> doubts.set(pixel % ink.width));
            }
        }
        for (int x = (int) line.left() + 1; x < (int) line.right(); x++) {
            if (Double.isNaN(heights[x]) || blankLength(x, heights[x - 1], heights[x]) > LONGEST_LEAP_MM * millimetre) {
                doubts.set(x);
            }
        }
        double[] kept = line.y().clone();
        for (int i = 0; i < kept.length; i++) {
            int doubt = doubts.nextSetBit((int) Math.max(0, line.x()[i] - MARGIN_MM * millimetre));
            // The ends stay, since they place the row in time.
            boolean isEnd = i == 0 || i == kept.length - 1;
            kept[i] = !isEnd && doubt >= 0 && doubt <= line.x()[i] + MARGIN_MM * millimetre ? Double.NaN : kept[i];
        }
        return new Curve(line.x(), kept);
    }

    /** A dark spike just before a complex that the line does show hides no beat. It is too thin for the line to follow. */
    private boolean isPacingSpike(double[] heights, int[] pixels) {
        int x = pixels[0] % ink.width;
        double[] after = span(heights, (int) (x + 1.5 * millimetre), (int) (1.5 * millimetre));
        return after[1] - after[0] > 2 * SMALLEST_BEAT_MM * millimetre
                && Arrays.stream(pixels).allMatch(pixel -> Math.abs(pixel % ink.width - x) <= 2 * reach)
                && Arrays.stream(pixels)
                                .filter(pixel -> ink.isPen(pixel % ink.width, pixel / ink.width))
                                .count()
                        > pixels.length / 2;
    }

    private double[] heights(Curve line) {
        return line.sample(0.5, 1, ink.width);
    }

    /** The least and the greatest height within some columns of one; an empty span where the line is not. */
    private double[] span(double[] heights, int x, int columns) {
        double[] span = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (int near = Math.max(0, x - columns); near <= Math.min(heights.length - 1, x + columns); near++) {
            if (!Double.isNaN(heights[near])) {
                span[0] = Math.min(span[0], heights[near]);
                span[1] = Math.max(span[1], heights[near]);
            }
        }
        return span;
    }

    private boolean isNear(double[] heights, int pixel) {
        int x = pixel % ink.width;
        int y = pixel / ink.width;
        double[] span = span(heights, x, reach);
        double near = (SLACK_MM + NEAR_MM) * millimetre;
        return !Double.isNaN(heights[x]) && y > span[0] - near && y < span[1] + near;
    }

    /** The longest stretch without ink on the way between two heights. */
    private int blankLength(int x, double from, double to) {
        int longest = 0;
        int blank = 0;
        for (int y = (int) Math.min(from, to); y < Math.max(from, to); y++) {
            blank++;
            for (int near = Math.max(0, x - reach - 1); near <= x + reach; near++) {
                blank = ink.isDark(near, y) || y >= 0 && inked.get(y * ink.width + near) ? 0 : blank;
            }
            longest = Math.max(longest, blank);
        }
        return longest;
    }
}
