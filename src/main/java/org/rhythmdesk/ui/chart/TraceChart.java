package org.rhythmdesk.ui.chart;

import io.fair_acc.chartfx.XYChart;
import io.fair_acc.chartfx.axes.spi.DefaultNumericAxis;
import io.fair_acc.chartfx.renderer.spi.AbstractRendererXY;
import io.fair_acc.chartfx.ui.css.DataSetNode;
import io.fair_acc.dataset.DataSet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.util.StringConverter;

/** A ChartFX chart that draws {@link Layer}s in the theme's colours, in place of data sets that it might thin. */
public class TraceChart extends XYChart {
    private final DefaultNumericAxis horizontal;
    private final DefaultNumericAxis vertical;
    private final Palette palette = new Palette(this::invalidate);
    private List<Layer> layers = List.of();
    private boolean fitsTraces = true;
    private DoubleConsumer onPick = value -> {};
    private double dragX;

    /** An empty name leaves that axis without a title. */
    public TraceChart(String xName, String yName) {
        this(axis(xName), axis(yName));
    }

    private TraceChart(DefaultNumericAxis horizontal, DefaultNumericAxis vertical) {
        super(horizontal, vertical);
        this.horizontal = horizontal;
        this.vertical = vertical;
        getStyleClass().add("trace-chart");
        getRenderers().setAll(List.of(new LayerRenderer()));
        getCanvasForeground().getChildren().add(palette);
        getLegend().getNode().setManaged(false);
        getMenuPane().setTop(null);
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setAccessibleText(vertical.getName() + " by " + horizontal.getName());

        getCanvas().setOnMouseClicked(event -> {
            if (event.isStillSincePress()) {
                onPick.accept(horizontal.getValueForDisplay(event.getX()));
            }
        });
    }

    /** Shows the window's stretch of time, and moves it on a drag or the wheel. */
    public TraceChart follow(TimeWindow window) {
        window.rangeProperty().subscribe(range -> setXRange(range.startSeconds(), range.endSeconds()));
        getCanvas().setOnMousePressed(event -> dragX = event.getX());
        getCanvas().setOnMouseDragged(event -> {
            window.pan((dragX - event.getX())
                    / getCanvas().getWidth()
                    * window.range().lengthSeconds());
            dragX = event.getX();
        });
        getCanvas().setOnScroll(event -> {
            window.zoom(Math.exp(-event.getDeltaY() / 200), horizontal.getValueForDisplay(event.getX()));
            event.consume();
        });
        return this;
    }

    /** Later layers are drawn over earlier ones. Until {@link #setYRange}, the y axis fits the visible traces. */
    public void show(List<? extends Layer> shown) {
        layers = List.copyOf(shown);
        refit();
    }

    public void setXRange(double from, double to) {
        horizontal.set(from, to > from ? to : from + 1);
        refit();
    }

    public void setYRange(double low, double high) {
        fitsTraces = false;
        vertical.set(low, high > low ? high : low + 1);
    }

    /** Called with the x value of a click. */
    public void setOnPick(DoubleConsumer listener) {
        onPick = listener;
    }

    public void formatX(DoubleFunction<String> format) {
        horizontal.setTickLabelFormatter(formatter(format));
    }

    public DefaultNumericAxis horizontalAxis() {
        return horizontal;
    }

    private void refit() {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Layer layer : layers) {
            if (fitsTraces && layer instanceof Trace trace) {
                double[] range = trace.range(horizontal.getMin(), horizontal.getMax());
                low = range[0] < low ? range[0] : low;
                high = range[1] > high ? range[1] : high;
            }
        }
        if (low <= high) {
            double margin = high > low ? 0.12 * (high - low) : 1;
            vertical.set(low - margin, high + margin);
        }
        invalidate();
    }

    private static DefaultNumericAxis axis(String name) {
        DefaultNumericAxis axis = new DefaultNumericAxis(name, 0, 1, 0.1) {
            @Override
            protected double computePrefWidth(double height) {
                // A common width keeps the time axes of stacked charts in line.
                return Math.max(52, super.computePrefWidth(height));
            }
        };
        axis.setUnit(null);
        axis.setAutoRanging(false);
        axis.setTickLabelFormatter(formatter(
                value -> new BigDecimal(Math.abs(value) < 1e-12 ? 0 : value, new MathContext(8))
                        .stripTrailingZeros()
                        .toPlainString()));
        return axis;
    }

    private static StringConverter<Number> formatter(DoubleFunction<String> format) {
        return new StringConverter<>() {
            @Override
            public String toString(Number value) {
                return format.apply(value.doubleValue());
            }

            @Override
            public Number fromString(String text) {
                return Double.valueOf(text);
            }
        };
    }

    private final class LayerRenderer extends AbstractRendererXY<LayerRenderer> {
        @Override
        public void render() {
            Canvas surface = getCanvas();
            surface.getGraphicsContext2D().save();
            Plot plot = new Plot(
                    new CanvasPen(surface.getGraphicsContext2D()),
                    palette,
                    surface.getWidth(),
                    surface.getHeight(),
                    horizontal.getMin(),
                    horizontal.getMax(),
                    vertical.getMin(),
                    vertical.getMax());
            for (Layer layer : layers) {
                plot.pen().save();
                layer.paint(plot);
                plot.pen().restore();
            }
            surface.getGraphicsContext2D().restore();
        }

        @Override
        protected void render(GraphicsContext graphics, DataSet dataSet, DataSetNode style) {
            throw new UnsupportedOperationException("A trace chart draws layers, not data sets");
        }

        @Override
        protected LayerRenderer getThis() {
            return this;
        }
    }
}
