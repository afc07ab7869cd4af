package org.rhythmdesk.ui.chart;

import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.shape.StrokeLineJoin;
import javafx.scene.text.TextAlignment;

/** Draws on the screen. */
public record CanvasPen(GraphicsContext canvas) implements Pen {
    public CanvasPen {
        // A mitred corner would add to the height of every sharp peak.
        canvas.setLineJoin(StrokeLineJoin.BEVEL);
        canvas.setFont(Plot.FONT);
    }

    @Override
    public void save() {
        canvas.save();
    }

    @Override
    public void restore() {
        canvas.restore();
    }

    @Override
    public void translate(double x, double y) {
        canvas.translate(x, y);
    }

    @Override
    public void setFill(Color color) {
        canvas.setFill(color);
    }

    @Override
    public void setStroke(Color color) {
        canvas.setStroke(color);
    }

    @Override
    public void setLineWidth(double width) {
        canvas.setLineWidth(width);
    }

    @Override
    public void fillRect(double x, double y, double width, double height) {
        canvas.fillRect(x, y, width, height);
    }

    @Override
    public void fillOval(double x, double y, double width, double height) {
        canvas.fillOval(x, y, width, height);
    }

    @Override
    public void strokeOval(double x, double y, double width, double height) {
        canvas.strokeOval(x, y, width, height);
    }

    @Override
    public void beginPath() {
        canvas.beginPath();
    }

    @Override
    public void moveTo(double x, double y) {
        canvas.moveTo(x, y);
    }

    @Override
    public void lineTo(double x, double y) {
        canvas.lineTo(x, y);
    }

    @Override
    public void stroke() {
        canvas.stroke();
    }

    @Override
    public void clip(double width, double height) {
        canvas.beginPath();
        canvas.rect(0, 0, width, height);
        canvas.clip();
    }

    @Override
    public void setDash(double length) {
        canvas.setLineDashes(length > 0 ? new double[] {length, length} : new double[0]);
    }

    @Override
    public void fillPolygon(double[] xs, double[] ys) {
        canvas.fillPolygon(xs, ys, xs.length);
    }

    @Override
    public void fillText(String text, double x, double y, TextAlignment alignment) {
        canvas.setTextAlign(alignment);
        canvas.fillText(text, x, y);
    }
}
