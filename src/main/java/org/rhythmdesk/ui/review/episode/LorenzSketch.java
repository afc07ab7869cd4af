package org.rhythmdesk.ui.review.episode;

import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.rhythm.measure.LorenzPlot;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Sketch;
import org.rhythmdesk.ui.shell.Words;

/** A sub-episode's Lorenz plot on the 5×5 grid, each cell shaded by its count. */
final class LorenzSketch extends Sketch {
    private static final double LEFT = 36;
    private static final double FOOT = 16;

    private LorenzPlot points = LorenzPlot.of(Beats.NONE);

    LorenzSketch() {
        setMinHeight(140);
        setPrefHeight(140);
        setAccessibleText("Lorenz plot");
    }

    void show(LorenzPlot shown) {
        points = shown;
        repaint();
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        double cell = Math.floor(Math.min(width - LEFT, height - FOOT - 4) / LorenzPlot.BINS);
        double side = cell * LorenzPlot.BINS;
        double range = LorenzPlot.RANGE_SECONDS;
        pen.translate(Math.max(LEFT, Math.floor((width - side) / 2)), 4);
        Plot plot = new Plot(pen, palette(), side, side, -range, range, -range, range);
        pen.setFill(plot.color(Ink.SURFACE));
        pen.fillRect(0, 0, side, side);
        float[] counts = points.histogram();
        for (int bin = 0; bin < counts.length; bin++) {
            if (counts[bin] > 0) {
                int row = bin / LorenzPlot.BINS;
                pen.setFill(plot.color(Ink.ACCENT, 0.08 + 0.3 * counts[bin] / points.xSeconds().length));
                pen.fillRect(bin % LorenzPlot.BINS * cell, side - (row + 1) * cell, cell, cell);
            }
        }
        for (int line = 0; line <= LorenzPlot.BINS; line++) {
            plot.vertical(line * cell, 0, side, plot.color(Ink.UNLABELLED, 0.7));
            plot.horizontal(line * cell, 0, side + 1, plot.color(Ink.UNLABELLED, 0.7));
        }
        for (int step = -1; step <= 1; step++) {
            String millis = Words.format("%.0f", 1000 * range * step).replace('-', '−');
            plot.text(millis, plot.x(step * range), side + 13, Ink.MUTED, TextAlignment.CENTER);
            plot.text(millis, -5, plot.y(step * range) + (step < 0 ? 0 : 4), Ink.MUTED, TextAlignment.RIGHT);
        }
        pen.setFill(plot.color(Ink.ACCENT));
        pen.setStroke(plot.color(Ink.ACCENT));
        for (int i = 0; i < points.xSeconds().length; i++) {
            double x = Math.max(3, Math.min(side - 3, plot.x(points.xSeconds()[i])));
            double y = Math.max(3, Math.min(side - 3, plot.y(points.ySeconds()[i])));
            // A point beyond the grid is drawn hollow at its edge, in the cell that counts it.
            if (Math.max(Math.abs(points.xSeconds()[i]), Math.abs(points.ySeconds()[i])) > range) {
                pen.strokeOval(x - 2.5, y - 2.5, 5, 5);
            } else {
                pen.fillOval(x - 2.5, y - 2.5, 5, 5);
            }
        }
        if (points.xSeconds().length == 0) {
            plot.tag("Under four beats", side / 2, side / 2 - 8, Ink.MUTED);
        }
    }
}
