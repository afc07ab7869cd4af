package org.rhythmdesk.ui.plot;

import io.fair_acc.dataset.DataSet;
import io.fair_acc.dataset.spi.AbstractDataSet;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;

/**
 * What ChartFX draws of a {@link Plotted}: the points in view, already thinned. ChartFX's own point reduction can drop an
 * R-peak, and is never used. Only the UI thread touches this, so it takes no locks.
 */
// ChartFX declares lock() with an unchecked type, and every subclass inherits the warning.
@SuppressWarnings({"serial", "unchecked"})
final class PlottedDataSet extends AbstractDataSet<PlottedDataSet> {
    /** A wild sample must not make the rasteriser walk millions of pixels. */
    private static final double FURTHEST_HEIGHTS = 20;

    private Plotted plotted;
    private Points.View view = Points.View.EMPTY;
    private double lowest = Double.NEGATIVE_INFINITY;
    private double highest = Double.POSITIVE_INFINITY;

    PlottedDataSet(Plotted plotted) {
        super(plotted.name, 2);
        this.plotted = plotted;
        setStyle(String.format(
                Locale.ROOT,
                "-fx-line-color: %1$s; -fx-marker-color: %1$s; -fx-line-width: %2$.2f; -fx-marker-size: %3$.2f; -fx-marker-type: circle; -fx-show-in-legend: %4$b;",
                plotted.ink.variable(),
                plotted.form == Plotted.Form.LINE ? plotted.size : 0,
                plotted.form == Plotted.Form.DOTS ? plotted.size : 0,
                plotted.inLegend()));
    }

    Plotted plotted() {
        return plotted;
    }

    /** Takes other numbers of the same look, which keeps its style and whether the legend has hidden it. */
    void replace(Plotted other) {
        plotted = other;
    }

    void showBetween(double left, double right, double pixels) {
        view = plotted.points == null || plotted.painter != null
                ? Points.View.EMPTY
                : plotted.points.view(left, right, pixels);
    }

    void limitTo(double bottom, double top) {
        lowest = bottom - FURTHEST_HEIGHTS * (top - bottom);
        highest = top + FURTHEST_HEIGHTS * (top - bottom);
    }

    /** The values to which the y axis should fit. */
    DoubleStream values(double left, double right) {
        boolean sampled = plotted.points != null && plotted.points.isSampled();
        DoubleStream inside = IntStream.range(0, getDataCount())
                .filter(i -> sampled || (view.xs()[i] >= left && view.xs()[i] <= right))
                .mapToDouble(i -> view.ys()[i])
                .filter(Double::isFinite);
        return plotted.form == Plotted.Form.BARS ? DoubleStream.concat(inside, DoubleStream.of(0)) : inside;
    }

    /** Draws the same with a pen, for a figure of vectors. */
    Layer asLayer() {
        double[] ys = getValues(DIM_Y);
        return switch (plotted.form) {
            case LINE -> Layers.line(view.xs(), ys, plotted.ink, plotted.size);
            case DOTS -> Layers.dots(view.xs(), ys, plotted.ink, plotted.size);
            case BARS -> Layers.bars(view.xs(), ys, plotted.size, plotted.ink);
            case BACKDROP, OVERLAY -> Objects.requireNonNull(plotted.painter);
        };
    }

    @Override
    public double get(int dimension, int index) {
        return dimension == DIM_X ? view.xs()[index] : Math.max(lowest, Math.min(highest, view.ys()[index]));
    }

    @Override
    public int getDataCount() {
        return view.xs().length;
    }

    @Override
    public DataSet set(DataSet other, boolean copy) {
        throw new UnsupportedOperationException("A plot's numbers cannot be edited");
    }
}
