package org.rhythmdesk.io.strip;

import java.util.stream.DoubleStream;

/**
 * A ruled area.
 *
 * @param pitchX the distance between its finest vertical lines
 * @param pitchY the same for its horizontal lines, or NaN if it has none at even distances
 */
public record Paper(double left, double right, double top, double bottom, double pitchX, double pitchY) {
    private static final double LEAST_SHRINK = 0.44;
    private static final double MOST_SHRINK = 1.5;

    public double height() {
        return bottom - top;
    }

    public boolean spans(double y) {
        return y >= top && y <= bottom;
    }

    /** The printed length of a millimetre, if the lines can be 1 mm or 5 mm apart; else NaN. */
    public double millimetre() {
        return isShrink(pitchX) ? pitchX : isShrink(pitchX / 5) ? pitchX / 5 : Double.NaN;
    }

    /** A cell's height over its width. It is near 1 on ECG paper, and NaN on a chart's grid. */
    public double aspect() {
        return DoubleStream.of(1, 5, 0.2)
                .map(cells -> pitchY / pitchX / cells)
                .filter(ratio -> ratio > 0.85 && ratio < 1.18)
                .findFirst()
                .orElse(Double.NaN);
    }

    public boolean isEcgPaper() {
        return !Double.isNaN(millimetre() + aspect());
    }

    /** Whether a page can have been printed at this share of its size. */
    static boolean isShrink(double factor) {
        return factor >= LEAST_SHRINK && factor <= MOST_SHRINK;
    }
}
