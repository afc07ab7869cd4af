package org.rhythmdesk.ui.chart;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;

/** What a sketch draws with, in pixels, as on a canvas: the screen itself, or a figure that is being exported. */
public interface Pen {
    /** Remembers the colours, line, origin and clip, until {@link #restore}. */
    void save();

    void restore();

    void translate(double x, double y);

    /** Draws only between the origin and this far from it. */
    void clip(double width, double height);

    void setFill(Color color);

    void setStroke(Color color);

    void setLineWidth(double width);

    /** The length of the dashes and of the gaps between them; zero for a solid line. */
    void setDash(double length);

    void fillRect(double x, double y, double width, double height);

    void fillOval(double x, double y, double width, double height);

    void strokeOval(double x, double y, double width, double height);

    void fillPolygon(double[] xs, double[] ys);

    /** Small text in the fill's colour, with its baseline at {@code y}. */
    void fillText(String text, double x, double y, TextAlignment alignment);

    void beginPath();

    void moveTo(double x, double y);

    void lineTo(double x, double y);

    void stroke();

    /** NaN among the {@code ys} leaves a gap. */
    default void strokePolyline(double[] xs, double[] ys) {
        beginPath();
        for (int i = 0; i < xs.length; i++) {
            if (Double.isNaN(ys[i])) {
                continue;
            }
            if (i == 0 || Double.isNaN(ys[i - 1])) {
                moveTo(xs[i], ys[i]);
            } else {
                lineTo(xs[i], ys[i]);
            }
        }
        stroke();
    }

    default void strokePolygon(double[] xs, double[] ys) {
        if (xs.length > 0) {
            strokePolyline(
                    DoubleStream.concat(Arrays.stream(xs), DoubleStream.of(xs[0]))
                            .toArray(),
                    DoubleStream.concat(Arrays.stream(ys), DoubleStream.of(ys[0]))
                            .toArray());
        }
    }

    default void strokeLine(double fromX, double fromY, double toX, double toY) {
        strokePolyline(new double[] {fromX, toX}, new double[] {fromY, toY});
    }

    default void strokeRect(double x, double y, double width, double height) {
        strokePolygon(new double[] {x, x + width, x + width, x}, new double[] {y, y, y + height, y + height});
    }
}
