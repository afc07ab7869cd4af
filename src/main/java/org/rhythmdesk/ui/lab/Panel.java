package org.rhythmdesk.ui.lab;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Sketch;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.shell.Widgets;

/** A small chart with a title, a legend and scales. The Lab shows dozens at once, so it is a bare canvas. */
final class Panel extends Sketch {
    private static final double GUTTER = 46;
    private static final double HEADER = 16;
    private static final double FOOTER = 15;

    private Drawing drawing = new Drawing("");
    private double gutter = GUTTER;
    private @Nullable String axisUnit;
    private double left;
    private double right = 1;
    private double bottom = Double.NaN;
    private double top = Double.NaN;
    private boolean scaled = true;
    private boolean selected;
    private double dragX;
    private @Nullable LabState followed;

    Panel(double leastHeight) {
        setMinSize(40, leastHeight);
        setPrefSize(100, leastHeight);
        // A click takes the focus, or the tab pane would keep it and receive the arrow keys.
        addEventHandler(MouseEvent.MOUSE_RELEASED, event -> requestFocus());
        Widgets.growing(this);
        GridPane.setHgrow(this, Priority.ALWAYS);
        GridPane.setVgrow(this, Priority.ALWAYS);
    }

    /** Numbers the x axis, with this unit at its end. */
    Panel axis(String unit) {
        axisUnit = unit;
        return this;
    }

    /** Leaves out the y scale. */
    Panel bare() {
        gutter = 0;
        return unscaled();
    }

    /** Leaves out the y scale but keeps its room, so that the time axis stays in line with the others. */
    Panel unscaled() {
        scaled = false;
        return this;
    }

    /** Shows the shared stretch of time and the cursor. A drag pans, the wheel zooms, and a click moves the cursor. */
    Panel follow(LabState state) {
        followed = state;
        state.window().rangeProperty().subscribe(range -> x(range.startSeconds(), range.endSeconds()));
        state.cursorSeconds().subscribe(this::repaint);
        setOnMousePressed(event -> dragX = event.getX());
        setOnMouseDragged(event -> {
            state.window().pan(valueAtX(dragX) - valueAtX(event.getX()));
            dragX = event.getX();
        });
        setOnScroll(event -> {
            state.window().zoom(Math.exp(-event.getDeltaY() / 200), valueAtX(event.getX()));
            event.consume();
        });
        return onPick(state.cursorSeconds()::set);
    }

    /** Called with the x value of a click. */
    Panel onPick(DoubleConsumer listener) {
        setOnMouseClicked(event -> {
            if (event.isStillSincePress()) {
                listener.accept(Math.max(left, valueAtX(event.getX())));
            }
        });
        return this;
    }

    Panel x(double from, double to) {
        left = from;
        right = to > from ? to : from + 1;
        repaint();
        return this;
    }

    /** Until this is called, the y scale fits the traces in view. */
    Panel y(double low, double high) {
        bottom = low;
        top = high > low ? high : low + 1;
        repaint();
        return this;
    }

    Panel show(Drawing shown) {
        drawing = shown;
        setAccessibleText(shown.title());
        repaint();
        return this;
    }

    void setSelected(boolean value) {
        selected = value;
        repaint();
    }

    Drawing drawing() {
        return drawing;
    }

    double valueAtX(double pixel) {
        return left + (pixel - gutter) / (getWidth() - gutter) * (right - left);
    }

    double valueAtY(double pixel) {
        return top - (pixel - HEADER) / plotHeight(getHeight()) * (top - bottom);
    }

    private double plotHeight(double height) {
        return Math.max(1, height - HEADER - (axisUnit == null ? 1 : FOOTER));
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        double[] range = Double.isNaN(bottom) ? fitted() : new double[] {bottom, top};
        pen.translate(gutter, HEADER);
        var plot = new Plot(
                pen, palette(), Math.max(1, width - gutter), plotHeight(height), left, right, range[0], range[1]);
        paintHeader(plot);
        paintScales(plot);
        pen.setStroke(plot.color(selected ? Ink.ACCENT : Ink.RULE));
        pen.setLineWidth(selected ? 2 : 1);
        pen.strokeRect(0.5, 0.5, plot.width() - 1, plot.height() - 1);
        pen.clip(plot.width(), plot.height());
        for (Layer layer : drawing.layers()) {
            pen.save();
            layer.paint(plot);
            pen.restore();
        }
        if (followed != null) {
            plot.vertical(plot.x(followed.cursorSeconds().get()), 0, plot.height(), plot.color(Ink.ACCENT, 0.6));
        }
    }

    private void paintHeader(Plot plot) {
        plot.text(drawing.title(), 1, -4, selected ? Ink.ACCENT : Ink.TEXT, TextAlignment.LEFT);
        double x = Plot.textWidth(drawing.title()) + 16;
        for (Map.Entry<String, Ink> key : drawing.legend().entrySet()) {
            if (Character.isLetterOrDigit(key.getKey().charAt(0))) {
                plot.pen().setFill(plot.color(key.getValue()));
                plot.pen().fillRect(x, -9, 10, 3);
                x += 13;
                plot.text(key.getKey(), x, -4, Ink.MUTED, TextAlignment.LEFT);
            } else {
                plot.text(key.getKey(), x, -4, key.getValue(), TextAlignment.LEFT);
            }
            x += Plot.textWidth(key.getKey()) + 11;
        }
    }

    private void paintScales(Plot plot) {
        for (double value : !scaled ? new double[0] : ticks(plot.bottom(), plot.top(), plot.height() / 20)) {
            plot.horizontal(plot.y(value), 0, plot.width(), plot.color(Ink.RULE, 0.5));
            plot.text(number(value), -4, Math.min(plot.height(), plot.y(value) + 4), Ink.MUTED, TextAlignment.RIGHT);
        }
        if (axisUnit != null) {
            plot.text(axisUnit, plot.width() - 1, plot.height() + 12, Ink.MUTED, TextAlignment.RIGHT);
            for (double value : ticks(left, right, plot.width() / 45)) {
                double x = plot.x(value);
                plot.vertical(x, plot.height(), plot.height() + 3, plot.color(Ink.MUTED));
                if (x < plot.width() - Plot.textWidth(axisUnit + number(value)) - 2) {
                    plot.text(
                            number(value),
                            x,
                            plot.height() + 12,
                            Ink.MUTED,
                            x + gutter < 10 ? TextAlignment.LEFT : TextAlignment.CENTER);
                }
            }
        }
    }

    private double[] fitted() {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Layer layer : drawing.layers()) {
            if (layer instanceof Trace trace) {
                double[] range = trace.range(left, right + 1e-9);
                low = range[0] < low ? range[0] : low;
                high = range[1] > high ? range[1] : high;
            }
        }
        // More room above, where the beat markers go.
        return high > low
                ? new double[] {low - 0.06 * (high - low), high + 0.22 * (high - low)}
                : new double[] {high == low ? low - 1 : -1, high == low ? low + 1 : 1};
    }

    /** Returns round values for the ticks of an axis, roughly no more than the given number. */
    private static double[] ticks(double from, double to, double most) {
        double rough = (to - from) / Math.max(2, most);
        double power = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = power
                * DoubleStream.of(1, 2, 5)
                        .filter(factor -> factor * power >= rough)
                        .findFirst()
                        .orElse(10);
        double[] ticks = LongStream.rangeClosed(
                        (long) Math.ceil(from / step - 1e-9), (long) Math.floor(to / step + 1e-9))
                .limit(100)
                .mapToDouble(i -> i * step)
                .toArray();
        // A scale needs at least two numbers.
        return ticks.length < 2 && most < 4 ? ticks(from, to, most + 1) : ticks;
    }

    private static String number(double value) {
        return new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString();
    }

    /** A grid of panels whose columns have these shares of its width. */
    static GridPane grid(double... percentages) {
        GridPane grid = Widgets.growing(Widgets.styled(new GridPane(), "panel-grid"));
        for (double percentage : percentages) {
            var column = new ColumnConstraints();
            column.setPercentWidth(percentage);
            grid.getColumnConstraints().add(column);
        }
        return grid;
    }

    /** Every panel inside a node, in the order of the layout. */
    static Stream<Panel> within(Node node) {
        return node instanceof Panel panel
                ? Stream.of(panel)
                : node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(Panel::within)
                        : Stream.empty();
    }
}
