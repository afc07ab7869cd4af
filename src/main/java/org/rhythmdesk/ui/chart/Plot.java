package org.rhythmdesk.ui.chart;

import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.paint.Paint;
import javafx.scene.text.Font;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;

/** A canvas with linear scales on it: what a {@link Layer} draws on. {@code top} is the value at the upper edge. */
public record Plot(
        GraphicsContext graphics,
        Palette palette,
        double width,
        double height,
        double left,
        double right,
        double bottom,
        double top) {
    private static final Font SMALL = Font.font("Inter", 10.5);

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
        graphics.setFont(SMALL);
        graphics.setFill(color(ink));
        graphics.setTextAlign(alignment);
        graphics.fillText(text, Math.round(x), Math.round(y));
    }

    /** Small text on a filled tag, legible over a grid, kept inside the plot. {@code y} is the tag's top. */
    public void tag(String text, double centreX, double y, Ink ink) {
        Text measured = new Text(text);
        measured.setFont(SMALL);
        double tagWidth = Math.ceil(measured.getLayoutBounds().getWidth()) + 10;
        double x = Math.round(Math.max(1, Math.min(width - tagWidth - 1, centreX - tagWidth / 2)));
        graphics.setFill(color(Ink.SURFACE).interpolate(color(ink), 0.12));
        graphics.fillRoundRect(x, Math.round(y), tagWidth, 15, 6, 6);
        text(text, x + 5, Math.round(y) + 11, ink, TextAlignment.LEFT);
    }

    /** A sharp vertical line of one pixel. */
    public void vertical(double x, double fromY, double toY, Paint paint) {
        graphics.setFill(paint);
        graphics.fillRect(Math.floor(x), fromY, 1, toY - fromY);
    }

    /** A sharp horizontal line of one pixel. */
    public void horizontal(double y, double fromX, double toX, Paint paint) {
        graphics.setFill(paint);
        graphics.fillRect(fromX, Math.floor(y), toX - fromX, 1);
    }
}
