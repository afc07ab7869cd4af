package org.rhythmdesk.io.pdf;

import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import org.rhythmdesk.io.strip.Curve;

/** Points joined by straight lines, as a pen drew them. */
final class Polyline {
    private static final double SAME_PLACE = 0.012;

    /** Equal for equal colours and widths. */
    final int pen;
    /** The part of the page in which the line shows. */
    Rectangle2D clip;

    double[] x = new double[4];
    double[] y = new double[4];
    int size;

    Polyline(int pen, Rectangle2D clip) {
        this.pen = pen;
        this.clip = clip;
    }

    void add(double atX, double atY) {
        if (size == x.length) {
            x = Arrays.copyOf(x, 2 * size);
            y = Arrays.copyOf(y, 2 * size);
        }
        x[size] = atX;
        y[size++] = atY;
    }

    void append(Polyline other) {
        for (int i = size > 0 && leadsInto(other) ? 1 : 0; i < other.size; i++) {
            add(other.x[i], other.y[i]);
        }
    }

    boolean leadsInto(Polyline other) {
        return Math.abs(lastX() - other.x[0]) < SAME_PLACE && Math.abs(lastY() - other.y[0]) < SAME_PLACE;
    }

    double lastX() {
        return x[size - 1];
    }

    double lastY() {
        return y[size - 1];
    }

    /** Whether the segment that ends at a point is horizontal or vertical. */
    boolean isStraightAt(int i) {
        return Math.abs(x[i] - x[i - 1]) < 1e-3 || Math.abs(y[i] - y[i - 1]) < 1e-3;
    }

    boolean isRectilinear() {
        for (int i = 1; i < size; i++) {
            if (!isStraightAt(i)) {
                return false;
            }
        }
        return true;
    }

    void reverse() {
        for (int i = 0, k = size - 1; i < k; i++, k--) {
            double keptX = x[i];
            double keptY = y[i];
            x[i] = x[k];
            y[i] = y[k];
            x[k] = keptX;
            y[k] = keptY;
        }
    }

    void transform(AffineTransform by) {
        for (int i = 0; i < size; i++) {
            double oldX = x[i];
            x[i] = by.getScaleX() * oldX + by.getShearX() * y[i] + by.getTranslateX();
            y[i] = by.getShearY() * oldX + by.getScaleY() * y[i] + by.getTranslateY();
        }
        clip = by.isIdentity() ? clip : by.createTransformedShape(clip).getBounds2D();
    }

    Rectangle2D bounds() {
        Rectangle2D bounds = new Rectangle2D.Double(x[0], y[0], 0, 0);
        for (int i = 1; i < size; i++) {
            bounds.add(x[i], y[i]);
        }
        return bounds;
    }

    Curve toCurve() {
        double[] places = Arrays.copyOf(x, size);
        for (int i = 1; i < size; i++) {
            places[i] = Math.max(places[i], places[i - 1]);
        }
        return new Curve(places, Arrays.copyOf(y, size));
    }
}
