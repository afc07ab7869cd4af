package org.rhythmdesk.ui.atlas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.Cursor;
import javafx.scene.input.MouseEvent;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Palette;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Sketch;

/** The points, with pan, zoom, hover, click and lasso. */
public final class MapSketch extends Sketch {
    private static final double REACH_PIXELS = 10;
    /** Drawn in this order, so that a rare label is never buried under a common one. */
    private static final List<Ink> ON_TOP = List.of(Ink.AF, Ink.NOISE, Ink.TACHYCARDIA, Ink.PAUSE, Ink.DANGER);

    final BooleanProperty lassoing = new SimpleBooleanProperty();
    /** The point under the pointer, or −1. */
    final IntegerProperty hovered = new SimpleIntegerProperty(-1);

    private final PointRaster raster = new PointRaster();
    private final List<Point2D> lasso = new ArrayList<>();
    private double[][] places = new double[0][];
    private float[] xs = new float[0];
    private float[] ys = new float[0];
    private Map<Ink, int[]> byInk = Map.of();
    private BitSet selected = new BitSet();
    private Map<String, double[]> captions = Map.of();
    private Map<Ink, String> legend = Map.of();
    private int marked = -1;
    private Rectangle2D extent = new Rectangle2D(0, 0, 1, 1);
    private Point2D centre = Point2D.ZERO;
    private double zoom = 1;
    private Point2D dragged = Point2D.ZERO;
    private IntConsumer onClick = index -> {};
    private Consumer<int[]> onLasso = indices -> {};

    public MapSketch() {
        setId("map");
        setAccessibleText("Map of the strips. The cluster table selects the same by keyboard.");
        cursorProperty().bind(lassoing.map(on -> on ? Cursor.CROSSHAIR : Cursor.DEFAULT));
        setOnMousePressed(this::pressed);
        setOnMouseDragged(this::dragged);
        setOnMouseReleased(this::released);
        setOnMouseMoved(event -> hovered.set(pointNear(event.getX(), event.getY())));
        setOnMouseExited(event -> hovered.set(-1));
        setOnScroll(event -> zoomAt(Math.exp(event.getDeltaY() / 200), event.getX(), event.getY()));
    }

    /**
     * Shows the points. If their places have changed, it zooms out to the whole map; a change of colours keeps the
     * view.
     */
    public void show(double[][] shown, Ink[] inks) {
        if (shown != places) {
            places = shown;
            xs = new float[shown.length];
            ys = new float[shown.length];
            for (int i = 0; i < shown.length; i++) {
                xs[i] = (float) shown[i][0];
                ys[i] = (float) shown[i][1];
            }
            DoubleSummaryStatistics x =
                    Arrays.stream(shown).mapToDouble(place -> place[0]).summaryStatistics();
            DoubleSummaryStatistics y =
                    Arrays.stream(shown).mapToDouble(place -> place[1]).summaryStatistics();
            extent = new Rectangle2D(
                    x.getMin(),
                    y.getMin(),
                    Math.max(1e-6, x.getMax() - x.getMin()),
                    Math.max(1e-6, y.getMax() - y.getMin()));
            fit();
        }
        byInk = new LinkedHashMap<>();
        Arrays.stream(Ink.values())
                .sorted(Comparator.comparingInt(ink -> ink == Ink.UNLABELLED ? -2 : ON_TOP.indexOf(ink)))
                .forEach(ink -> byInk.put(
                        ink,
                        IntStream.range(0, inks.length)
                                .filter(i -> inks[i] == ink)
                                .toArray()));
        repaint();
    }

    public void panBy(double dxPixels, double dyPixels) {
        centre = centre.subtract(dxPixels / scale(), dyPixels / scale());
        repaint();
    }

    void annotate(Map<String, double[]> names, Map<Ink, String> key) {
        captions = names;
        legend = key;
        repaint();
    }

    void select(int[] indices) {
        selected = new BitSet();
        Arrays.stream(indices).forEach(selected::set);
        repaint();
    }

    /** Rings the point of the strip that has the gallery's focus. */
    void mark(int index) {
        marked = index;
        repaint();
    }

    void setOnPicked(IntConsumer point, Consumer<int[]> region) {
        onClick = point;
        onLasso = region;
    }

    void fit() {
        zoom = 1;
        centre = new Point2D(extent.getMinX() + extent.getWidth() / 2, extent.getMinY() + extent.getHeight() / 2);
        repaint();
    }

    void zoomBy(double factor) {
        zoomAt(factor, getWidth() / 2, getHeight() / 2);
    }

    Point2D pixelOf(double[] place) {
        return new Point2D(
                getWidth() / 2 + (place[0] - centre.getX()) * scale(),
                getHeight() / 2 + (place[1] - centre.getY()) * scale());
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        Color surface = palette().color(Ink.SURFACE);
        raster.clear((int) width, (int) height, surface);
        double pixelsEach = width * height * zoom * zoom / Math.max(1, xs.length);
        int radius = pixelsEach > 300 ? 3 : pixelsEach > 40 ? 2 : 1;
        if (!selected.isEmpty()) {
            points(radius, index -> !selected.get(index), color -> surface.interpolate(color, 0.28));
        }
        points(radius, index -> selected.isEmpty() || selected.get(index), color -> color);
        paintBackdrop(raster.image());

        Plot plot = new Plot(pen, palette(), width, height, 0, 1, 0, 1);
        captions.forEach((name, place) -> {
            Point2D at = pixelOf(place);
            if (contains(at)) {
                plot.tag(name, at.getX(), at.getY() - 7, Ink.TEXT);
            }
        });
        pen.setLineWidth(1.5);
        if (marked >= 0 && marked < places.length) {
            Point2D at = pixelOf(places[marked]);
            pen.setStroke(plot.color(Ink.TEXT));
            pen.strokeOval(at.getX() - 7, at.getY() - 7, 14, 14);
        }
        pen.setStroke(plot.color(Ink.ACCENT));
        pen.strokePolygon(
                lasso.stream().mapToDouble(Point2D::getX).toArray(),
                lasso.stream().mapToDouble(Point2D::getY).toArray());
        key(plot);
    }

    private void points(int radius, IntPredicate wanted, UnaryOperator<Color> tint) {
        float scale = (float) scale();
        float left = (float) (getWidth() / 2 - centre.getX() * scale);
        float top = (float) (getHeight() / 2 - centre.getY() * scale);
        byInk.forEach((ink, indices) -> {
            int[] stamp = raster.stamp(ink, radius);
            int argb = Palette.argb(tint.apply(palette().color(ink)));
            for (int index : indices) {
                if (wanted.test(index)) {
                    raster.draw((int) (left + xs[index] * scale), (int) (top + ys[index] * scale), radius, stamp, argb);
                }
            }
        });
    }

    private void key(Plot plot) {
        plot.pen().setFill(plot.color(Ink.SURFACE, 0.9));
        plot.pen().fillRect(0, plot.height() - 20, plot.width(), 20);
        double x = 16;
        for (var entry : legend.entrySet()) {
            plot.pen().setFill(plot.color(entry.getKey()));
            for (int i = 0; i < 81; i++) {
                if (PointRaster.covers(entry.getKey(), i % 9 - 4, i / 9 - 4, 4)) {
                    plot.pen().fillRect(x + i % 9 - 4, plot.height() - 14 + i / 9, 1, 1);
                }
            }
            plot.text(entry.getValue(), x + 9, plot.height() - 6, Ink.MUTED, TextAlignment.LEFT);
            x += Math.round(26 + Plot.textWidth(entry.getValue()));
        }
    }

    private double scale() {
        return zoom
                * Math.max(
                        1e-9, Math.min((getWidth() - 30) / extent.getWidth(), (getHeight() - 50) / extent.getHeight()));
    }

    private void zoomAt(double factor, double x, double y) {
        double limited = Math.max(0.5, Math.min(500, zoom * factor)) / zoom;
        zoom *= limited;
        panBy((x - getWidth() / 2) * (1 - limited), (y - getHeight() / 2) * (1 - limited));
    }

    private int pointNear(double x, double y) {
        double scale = scale();
        double mapX = centre.getX() + (x - getWidth() / 2) / scale;
        double mapY = centre.getY() + (y - getHeight() / 2) / scale;
        double least = Math.pow(REACH_PIXELS / scale, 2);
        int nearest = -1;
        for (int i = 0; i < xs.length; i++) {
            double distance = (xs[i] - mapX) * (xs[i] - mapX) + (ys[i] - mapY) * (ys[i] - mapY);
            if (distance < least) {
                least = distance;
                nearest = i;
            }
        }
        return nearest;
    }

    private void pressed(MouseEvent event) {
        hovered.set(-1);
        dragged = new Point2D(event.getX(), event.getY());
        if (event.isPrimaryButtonDown() && lassoing.get() != event.isShiftDown()) {
            lasso.add(dragged);
        }
    }

    private void dragged(MouseEvent event) {
        Point2D now = new Point2D(event.getX(), event.getY());
        if (lasso.isEmpty()) {
            panBy(now.getX() - dragged.getX(), now.getY() - dragged.getY());
        } else if (now.distance(lasso.get(lasso.size() - 1)) > 4) {
            lasso.add(now);
            repaint();
        }
        dragged = now;
    }

    private void released(MouseEvent event) {
        if (lasso.size() > 2) {
            onLasso.accept(IntStream.range(0, places.length)
                    .filter(index -> isInLasso(pixelOf(places[index])))
                    .toArray());
        } else if (event.isStillSincePress() && pointNear(event.getX(), event.getY()) >= 0) {
            onClick.accept(pointNear(event.getX(), event.getY()));
        }
        lasso.clear();
        repaint();
    }

    /** A point is inside if a ray from it crosses the outline an odd number of times. */
    private boolean isInLasso(Point2D point) {
        boolean inside = false;
        Point2D from = lasso.get(lasso.size() - 1);
        for (Point2D to : lasso) {
            if (from.getY() > point.getY() != to.getY() > point.getY()
                    && point.getX()
                            < from.getX()
                                    + (point.getY() - from.getY())
                                            / (to.getY() - from.getY())
                                            * (to.getX() - from.getX())) {
                inside = !inside;
            }
            from = to;
        }
        return inside;
    }
}
