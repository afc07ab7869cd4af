package org.rhythmdesk.ui.chart;

import java.util.Arrays;
import javafx.scene.text.TextAlignment;

/** The marks that go with a {@link Trace}. */
public final class Layers {
    private Layers() {}

    /** A line through points; NaN leaves a gap. */
    public static Layer line(double[] xs, double[] ys, Ink ink, double width) {
        return plot -> {
            Pen pen = plot.pen();
            pen.setStroke(plot.color(ink));
            pen.setLineWidth(width);
            pen.strokePolyline(
                    Arrays.stream(xs).map(plot::x).toArray(),
                    Arrays.stream(ys).map(plot::y).toArray());
        };
    }

    public static Layer dots(double[] xs, double[] ys, Ink ink, double radius) {
        return plot -> {
            plot.pen().setFill(plot.color(ink));
            for (int i = 0; i < xs.length; i++) {
                if (xs[i] >= plot.left() && xs[i] <= plot.right() && !Double.isNaN(ys[i])) {
                    plot.pen().fillOval(plot.x(xs[i]) - radius, plot.y(ys[i]) - radius, 2 * radius, 2 * radius);
                }
            }
        };
    }

    /** Bars rising from zero, {@code width} wide in the units of the x axis. */
    public static Layer bars(double[] xs, double[] ys, double width, Ink ink) {
        return plot -> {
            plot.pen().setFill(plot.color(ink));
            double pixels = Math.max(2, plot.x(width) - plot.x(0));
            for (int i = 0; i < xs.length; i++) {
                double top = Math.min(plot.y(ys[i]), plot.y(0));
                plot.pen().fillRect(plot.x(xs[i]) - pixels / 2, top, pixels, Math.abs(plot.y(ys[i]) - plot.y(0)));
            }
        };
    }

    /** Small triangles along the upper edge; each {@code lane} lies below the one before. */
    public static Layer markers(double[] seconds, Ink ink, int lane) {
        return plot -> {
            plot.pen().setFill(plot.color(ink));
            double y = 2 + 9.0 * lane;
            double previous = Double.NEGATIVE_INFINITY;
            for (double time : seconds) {
                double x = plot.x(time);
                if (x >= 0 && x <= plot.width() && Math.abs(x - previous) >= 1) {
                    plot.pen().fillPolygon(new double[] {x - 3.5, x + 3.5, x}, new double[] {y, y, y + 6});
                    previous = x;
                }
            }
        };
    }

    public static Layer span(double fromSeconds, double toSeconds, Ink ink, double opacity) {
        return plot -> {
            double from = Math.max(0, plot.x(fromSeconds));
            double to = Math.min(plot.width(), plot.x(toSeconds));
            if (to >= from) {
                plot.pen().setFill(plot.color(ink, opacity));
                plot.pen().fillRect(from, 0, Math.max(1, to - from), plot.height());
            }
        };
    }

    /** A dashed horizontal line, such as a threshold, named at its right end. */
    public static Layer level(double value, String name, Ink ink) {
        return plot -> {
            double y = Math.floor(plot.y(value)) + 0.5;
            dashed(plot, ink, 0, y, plot.width(), y);
            plot.text(name, plot.width() - 4, y < 14 ? y + 12 : y - 3, ink, TextAlignment.RIGHT);
        };
    }

    /** A dashed vertical line, named at its top. */
    public static Layer moment(double seconds, String name, Ink ink) {
        return plot -> {
            if (seconds >= plot.left() && seconds <= plot.right()) {
                double x = Math.min(plot.width() - 1, Math.floor(plot.x(seconds))) + 0.5;
                dashed(plot, ink, x, 0, x, plot.height());
                if (!name.isEmpty()) {
                    plot.tag(name, x, 1, ink);
                }
            }
        };
    }

    private static void dashed(Plot plot, Ink ink, double fromX, double fromY, double toX, double toY) {
        Pen pen = plot.pen();
        pen.setStroke(plot.color(ink));
        pen.setLineWidth(1);
        pen.setDash(4);
        pen.strokeLine(fromX, fromY, toX, toY);
        pen.setDash(0);
    }
}
