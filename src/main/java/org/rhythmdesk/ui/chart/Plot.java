package org.rhythmdesk.ui.chart;

import javafx.scene.paint.Color;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;

/** A pen with linear scales: what a {@link Layer} draws on. {@code top} is the value at the upper edge. */
public record Plot(
        Pen pen, Palette palette, double width, double height, double left, double right, double bottom, double top) {
    public static final Font FONT = Font.font("Inter", 10.5);

    public static double textWidth(String words) {
        Text measured = new Text(words);
        measured.setFont(FONT);
        return measured.getLayoutBounds().getWidth();
    }

    public double x(double value) {
        return (value - left) / (right - left) * width;
    }

    public double y(double value) {
        return (top - value) / (top - bottom) * height;
    }

    public double valueAtX(double x) {
        return left + x / width * (right - left);
    }

    public Color color(Ink ink) {
        return palette.color(ink);
    }

    public Color color(Ink ink, double opacity) {
        return palette.color(ink).deriveColor(0, 1, 1, opacity);
    }

    /** Small text with its baseline at {@code y}, in pixels. */
    public void text(String text, double x, double y, Ink ink, TextAlignment alignment) {
        pen.setFill(color(ink));
        pen.fillText(text, Math.round(x), Math.round(y), alignment);
    }

    /** Small text on a filled tag, legible over a grid, kept inside the plot. {@code y} is the tag's top. */
    public void tag(String text, double centreX, double y, Ink ink) {
        double tagWidth = Math.ceil(textWidth(text)) + 10;
        double x = Math.round(Math.max(1, Math.min(width - tagWidth - 1, centreX - tagWidth / 2)));
        pen.setFill(color(Ink.SURFACE).interpolate(color(ink), 0.12));
        // Two rectangles, for rounded corners.
        pen.fillRect(x + 1, Math.round(y), tagWidth - 2, 15);
        pen.fillRect(x, Math.round(y) + 1, tagWidth, 13);
        text(text, x + 5, Math.round(y) + 11, ink, TextAlignment.LEFT);
    }

    /** One letter on a small filled square. {@code y} is the square's top. */
    public void letter(char letter, double centreX, double y, Ink ink) {
        pen.setFill(color(ink));
        pen.fillRect(Math.round(centreX) - 5.0, y, 11, 11);
        text(String.valueOf(letter), Math.round(centreX) + 0.4, y + 9, Ink.SURFACE, TextAlignment.CENTER);
    }

    /** A sharp vertical line of one pixel. */
    public void vertical(double x, double fromY, double toY, Color color) {
        pen.setFill(color);
        pen.fillRect(Math.floor(x), fromY, 1, toY - fromY);
    }

    /** A sharp horizontal line of one pixel. */
    public void horizontal(double y, double fromX, double toX, Color color) {
        pen.setFill(color);
        pen.fillRect(fromX, Math.floor(y), toX - fromX, 1);
    }
}
