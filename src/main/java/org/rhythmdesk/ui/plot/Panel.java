package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.Chart;
import io.fair_acc.chartfx.XYChart;
import io.fair_acc.chartfx.ui.geometry.Corner;
import io.fair_acc.chartfx.ui.geometry.Side;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.value.ObservableValue;
import javafx.css.CssMetaData;
import javafx.css.PseudoClass;
import javafx.css.Styleable;
import javafx.geometry.Point2D;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Label;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.ui.chart.CanvasPen;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Palette;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.shell.Widgets;

/**
 * A compact ChartFX chart that shows a {@link Drawing}. It can be zoomed on both axes and measured, has a crosshair
 * with values and a legend that hides a series, and lists its numbers.
 */
public final class Panel extends XYChart {
    /** The width of the y axis. */
    public static final double GUTTER = 46;

    /** The width of the y axis on a shared time axis, where it may hold the names of lanes. */
    public static final double TIME_GUTTER = 84;

    private static final int LONGEST_UNIT = 6;

    /** ChartFX's style sheet would otherwise replace the sizes that are set in code. */
    private static final List<CssMetaData<? extends Styleable, ?>> STYLES = Chart.getClassCssMetaData().stream()
            .filter(style -> !style.getProperty().matches("-fx-(min|pref|max)-.*"))
            .toList();

    private final PanelAxis horizontal;
    private final PanelAxis vertical;
    private final Palette palette = new Palette(this::invalidate);
    private final Label heading = Widgets.text("", "panel-title");
    private final Viewport viewport = new Viewport(this::markStale);
    private final PanelRenderers renderers = new PanelRenderers(this, this::scales);
    private final PanelGestures gestures = new PanelGestures(this, viewport);
    private Drawing drawing = new Drawing("");
    private List<Plotted> cursor = List.of();
    private double gutter;
    private Range appliedX = new Range(0, 1);
    private Range appliedY = new Range(0, 1);
    private boolean stale;

    public Panel(double leastHeight) {
        this(new PanelAxis(), new PanelAxis());
        setMinSize(40, leastHeight);
        setPrefSize(100, leastHeight);
        setMaxSize(Double.MAX_VALUE, Double.MAX_VALUE);
        Widgets.growing(this);
        GridPane.setHgrow(this, Priority.ALWAYS);
        GridPane.setVgrow(this, Priority.ALWAYS);
    }

    private Panel(PanelAxis horizontal, PanelAxis vertical) {
        super(horizontal, vertical);
        this.horizontal = horizontal;
        this.vertical = vertical;
        getStyleClass().add("panel");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        horizontal.setSeen(false);
        setGutter(GUTTER);
        getMenuPane().setTop(null);
        getCanvasForeground().getChildren().add(palette);
        // The title and the legend share one line, which starts where the plot does.
        var legend = new PanelLegend(renderers, this::markStale);
        setLegend(legend);
        getTitleLegendPane().remove(legend, getTitleLabel());
        legend.setMinWidth(0);
        legend.setPrefWidth(0);
        heading.setMnemonicParsing(false);
        getAxesAndCanvasPane()
                .addSide(Side.TOP, Widgets.styled(new HBox(heading, Widgets.growing(legend)), "panel-header"));
        widthProperty().subscribe(() -> {
            stale = true;
            refreshIfInSight();
        });
        // A click takes the focus, or a tab pane would keep it and receive the arrow keys.
        addEventFilter(MouseEvent.MOUSE_RELEASED, event -> requestFocus());
    }

    /** Numbers the x axis. A unit is written before it, and a longer name under it. */
    public Panel axis(String name) {
        horizontal.setSeen(true);
        if (name.length() > LONGEST_UNIT) {
            horizontal.setName(name);
        } else if (gutter > 0 && !name.isEmpty()) {
            getAxesAndCanvasPane().addCorner(Corner.BOTTOM_LEFT, Widgets.text(name, "panel-unit"));
        }
        return this;
    }

    /** Puts the ticks of the x axis at whole numbers only, and words them. */
    public Panel labelWholeX(DoubleFunction<String> words) {
        horizontal.labelWholeNumbers(words);
        return this;
    }

    /** Leaves out the y scale, and lets the wheel scroll the page. */
    public Panel bare() {
        setGutter(0);
        gestures.leaveWheelAlone();
        return unscaled();
    }

    /** Leaves out the y scale but keeps its room, so that the time axis stays in line with the others. */
    public Panel unscaled() {
        vertical.setSeen(false);
        getStyleClass().add("gridless");
        return this;
    }

    /** Gives the y axis a row for each name. The first is at y = 0, the next at -1, and so on. */
    public Panel lanes(List<String> names) {
        vertical.nameLanes(names.stream().map(this::shortened).toList());
        return y(0.5 - names.size(), 0.5);
    }

    private String shortened(String name) {
        String text = name;
        while (text.length() > 2 && Plot.textWidth(text) > gutter - 4) {
            text = text.substring(0, text.length() - 2) + "…";
        }
        return text;
    }

    /** Shows a stretch of time that it shares with other panels, and their cursor. */
    public Panel follow(TimeWindow window, ObservableValue<Number> cursorSeconds) {
        setGutter(TIME_GUTTER);
        viewport.follow(window);
        cursor = List.of(Plotted.overlay(
                "",
                "",
                Ink.ACCENT,
                plot -> plot.vertical(
                        plot.x(cursorSeconds.getValue().doubleValue()),
                        0,
                        plot.height(),
                        plot.color(Ink.ACCENT, 0.6))));
        cursorSeconds.subscribe(this::markStale);
        return this;
    }

    /** Called with the x value of a click. */
    public Panel onPick(DoubleConsumer listener) {
        gestures.setOnPick(listener);
        return this;
    }

    /** Makes a plain drag edit, and not pan. Each listener is given the point under the pointer. */
    public Panel onEdit(Consumer<Point2D> onPress, Consumer<Point2D> onDrag) {
        gestures.leaveDragsAlone();
        getCanvas()
                .addEventHandler(
                        MouseEvent.MOUSE_PRESSED,
                        event -> onPress.accept(valueAt(event.getSceneX(), event.getSceneY())));
        getCanvas().addEventHandler(MouseEvent.MOUSE_DRAGGED, event -> {
            if (event.isPrimaryButtonDown() && !event.isShiftDown()) {
                onDrag.accept(valueAt(event.getSceneX(), event.getSceneY()));
            }
        });
        return this;
    }

    /** Sets the whole range of x, within which the user may zoom. */
    public Panel x(double from, double to) {
        viewport.setWholeX(from, to);
        return this;
    }

    /** Until this is called, the y scale fits the series in view. */
    public Panel y(double low, double high) {
        viewport.fixY(low, high);
        return this;
    }

    public Panel show(Drawing shown) {
        drawing = shown;
        heading.setText(shown.title());
        setAccessibleText(shown.title());
        renderers.show(Stream.concat(shown.parts().stream(), cursor.stream()).toList());
        markStale();
        return this;
    }

    public void setSelected(boolean selected) {
        pseudoClassStateChanged(PseudoClass.getPseudoClass("selected"), selected);
    }

    /** Undoes the user's zoom, as a double click does. */
    public void resetZoom() {
        viewport.reset();
    }

    public Drawing drawing() {
        return drawing;
    }

    /** Every panel inside a node, in the order of the layout. */
    public static Stream<Panel> within(Node node) {
        return node instanceof Panel panel
                ? Stream.of(panel)
                : node instanceof Parent parent
                        ? parent.getChildrenUnmodifiable().stream().flatMap(Panel::within)
                        : Stream.empty();
    }

    /** A grid of panels whose columns have these shares of its width. */
    public static GridPane grid(double... percentages) {
        GridPane grid = Widgets.growing(Widgets.styled(new GridPane(), "panel-grid"));
        for (double percentage : percentages) {
            var column = new ColumnConstraints();
            column.setPercentWidth(percentage);
            grid.getColumnConstraints().add(column);
        }
        return grid;
    }

    /** Brings the picture up to date without waiting for the next frame. */
    void drawNow() {
        runPreLayout();
        applyCss();
        layout();
        runPostLayout();
    }

    List<PlottedDataSet> visibleSets() {
        return renderers.visible();
    }

    Readout readout() {
        return new Readout(drawing, visibleSets());
    }

    Plot scales() {
        return scales(new CanvasPen(getCanvas().getGraphicsContext2D()));
    }

    Plot scales(Pen pen) {
        return new Plot(
                pen,
                palette,
                Math.max(1, getCanvas().getWidth()),
                Math.max(1, getCanvas().getHeight()),
                horizontal.getMin(),
                horizontal.getMax(),
                vertical.getMin(),
                vertical.getMax());
    }

    /** The point of the plot that is nearest to a point of the scene. */
    Point2D valueAt(double sceneX, double sceneY) {
        Point2D local = getCanvas().sceneToLocal(sceneX, sceneY);
        return new Point2D(
                horizontal.getValueForDisplay(Math.max(0, Math.min(getCanvas().getWidth(), local.getX()))),
                vertical.getValueForDisplay(Math.max(0, Math.min(getCanvas().getHeight(), local.getY()))));
    }

    @Override
    public List<CssMetaData<? extends Styleable, ?>> getCssMetaData() {
        return STYLES;
    }

    @Override
    protected void runPreLayout() {
        // Only ChartFX's zoomer moves the axes without going through the viewport.
        var x = new Range(horizontal.getMin(), horizontal.getMax());
        var y = new Range(vertical.getMin(), vertical.getMax());
        if (!x.equals(appliedX) || !y.equals(appliedY)) {
            appliedX = x;
            appliedY = y;
            viewport.showY(y);
            viewport.showX(x);
        }
        refreshIfInSight();
        super.runPreLayout();
    }

    private void markStale() {
        stale = true;
        Platform.requestNextPulse();
    }

    /** A panel on a hidden tab also follows the time axis, but does no work until it is seen. */
    private void refreshIfInSight() {
        if (!stale
                || !Stream.<Node>iterate(this, Objects::nonNull, Node::getParent)
                        .allMatch(Node::isVisible)) {
            return;
        }
        stale = false;
        Range x = viewport.x();
        double pixels = Math.max(1, getWidth() - gutter);
        renderers.all().forEach(set -> set.showBetween(x.lowest(), x.highest(), pixels));
        Range y = viewport.y(() -> visibleSets().stream()
                .flatMapToDouble(set -> set.values(x.lowest(), x.highest()))
                .summaryStatistics());
        renderers.all().forEach(set -> set.limitTo(y.lowest(), y.highest()));
        renderers.sizeBars(pixels / x.width());
        appliedX = x;
        appliedY = y;
        horizontal.set(x.lowest(), x.highest());
        vertical.set(y.lowest(), y.highest());
        invalidate();
    }

    private void setGutter(double pixels) {
        gutter = pixels;
        vertical.setGutter(pixels);
    }
}
