package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.axes.Axis;
import io.fair_acc.chartfx.axes.spi.TickMark;
import io.fair_acc.chartfx.legend.spi.DefaultLegend;
import java.util.List;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.SnapshotParameters;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;
import javafx.scene.transform.Transform;
import org.rhythmdesk.report.PdfFigure;
import org.rhythmdesk.report.PngFigure;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;

/** Turns what is on screen into figures. ChartFX draws only on a canvas, so for vectors its data sets are drawn anew. */
public final class FigureCapture {
    private static final double PICTURE_SCALE = 2;
    private static final double TICK_PIXELS = 3;

    private FigureCapture() {}

    /** The parts one above the other, as shapes and text. At least one of them must hold a panel. */
    public static PdfFigure vectors(List<Node> parts) {
        List<Panel> panels = parts.stream().flatMap(Panel::within).toList();
        panels.forEach(Panel::drawNow);
        double width = parts.stream()
                .mapToDouble(part -> part.getLayoutBounds().getWidth())
                .max()
                .orElseThrow();
        double height = parts.stream()
                .mapToDouble(part -> part.getLayoutBounds().getHeight())
                .sum();
        FigurePen pen = new FigurePen(width, height);
        pen.setFill(panels.get(0).scales(pen).color(Ink.SURFACE));
        pen.fillRect(0, 0, width, height);
        for (Node part : parts) {
            draw(part, pen);
            pen.translate(0, part.getLayoutBounds().getHeight());
        }
        return pen.figure();
    }

    /** Draws the panels and texts inside a node, with the node's top left corner at the pen's origin. */
    private static void draw(Node node, FigurePen pen) {
        if (node instanceof Panel panel) {
            drawPlot(panel, pen);
        }
        if (node instanceof Text text) {
            pen.translate(
                    text.getLayoutBounds().getMinX(), text.getLayoutBounds().getMinY());
            pen.write(text);
        } else if (node instanceof Parent parent && !(node instanceof Axis) && !isHiddenSeries(node)) {
            for (Node child : parent.getChildrenUnmodifiable().stream()
                    .filter(Node::isVisible)
                    .toList()) {
                pen.save();
                pen.translate(
                        child.getLocalToParentTransform().getTx(),
                        child.getLocalToParentTransform().getTy());
                if (child instanceof VirtualFlow<?> rows) {
                    pen.clip(rows.getWidth(), rows.getHeight());
                }
                draw(child, pen);
                pen.restore();
            }
        }
    }

    private static boolean isHiddenSeries(Node node) {
        return node instanceof DefaultLegend.LegendItem item
                && !item.getSeries().isVisible();
    }

    private static void drawPlot(Panel panel, Pen pen) {
        Point2D origin = panel.sceneToLocal(panel.getCanvas().localToScene(0, 0));
        Plot plot = panel.scales(pen);
        pen.save();
        pen.translate(origin.getX(), origin.getY());
        for (TickMark tick : ticks(panel.getYAxis())) {
            double y = plot.y(tick.getValue());
            plot.horizontal(y, -TICK_PIXELS, plot.width(), plot.color(Ink.RULE, 0.5));
            plot.text(tick.getText(), -TICK_PIXELS - 2, y + 4, Ink.MUTED, TextAlignment.RIGHT);
        }
        for (TickMark tick : ticks(panel.getXAxis())) {
            double x = plot.x(tick.getValue());
            plot.vertical(x, plot.height(), plot.height() + TICK_PIXELS, plot.color(Ink.MUTED));
            plot.text(tick.getText(), x, plot.height() + 14, Ink.MUTED, TextAlignment.CENTER);
        }
        pen.setStroke(plot.color(Ink.RULE));
        pen.setLineWidth(1);
        pen.strokeRect(0.5, 0.5, plot.width() - 1, plot.height() - 1);
        pen.clip(plot.width(), plot.height());
        for (PlottedDataSet set : panel.visibleSets()) {
            pen.save();
            set.asLayer().paint(plot);
            pen.restore();
        }
        pen.restore();
    }

    private static List<TickMark> ticks(Axis axis) {
        return axis instanceof Node node && node.getOpacity() > 0
                ? axis.getTickMarks().stream().filter(TickMark::isVisible).toList()
                : List.of();
    }

    /** The parts one above the other, at twice the screen's resolution. */
    public static PngFigure picture(List<Node> parts) {
        parts.stream().flatMap(Panel::within).forEach(Panel::drawNow);
        List<WritableImage> images = parts.stream().map(FigureCapture::snapshot).toList();
        int width =
                images.stream().mapToInt(image -> (int) image.getWidth()).min().orElseThrow();
        int height = images.stream().mapToInt(image -> (int) image.getHeight()).sum();
        int[] argb = new int[width * height];
        int top = 0;
        for (WritableImage image : images) {
            image.getPixelReader()
                    .getPixels(
                            0,
                            0,
                            width,
                            (int) image.getHeight(),
                            PixelFormat.getIntArgbInstance(),
                            argb,
                            top * width,
                            width);
            top += (int) image.getHeight();
        }
        return new PngFigure(width, height, argb);
    }

    private static WritableImage snapshot(Node part) {
        var parameters = new SnapshotParameters();
        parameters.setTransform(Transform.scale(PICTURE_SCALE, PICTURE_SCALE));
        // An axis paints a little beyond its panel, which would otherwise shift the picture.
        parameters.setViewport(new Rectangle2D(
                PICTURE_SCALE * part.getLayoutX(),
                PICTURE_SCALE * part.getLayoutY(),
                PICTURE_SCALE * part.getLayoutBounds().getWidth(),
                PICTURE_SCALE * part.getLayoutBounds().getHeight()));
        return part.snapshot(parameters, null);
    }
}
