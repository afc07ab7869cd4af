package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.SnapshotParameters;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.text.Text;
import javafx.scene.transform.Transform;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.report.PdfFigure;
import org.rhythmdesk.report.PngFigure;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.shell.Shell;

/** Saves what an inspector shows, with the main trace above it. */
record LabExport(Shell shell, List<Node> parts) {
    private static final double SCALE = 2;

    /** Writes CSV, PNG or PDF, according to the file's extension. */
    void write(Path file) {
        Writer writer = switch (FileNames.extension(file)) {
            case "csv" -> {
                List<Series> series = panels().flatMap(panel -> panel.drawing().series().stream())
                        .toList();
                yield target -> Series.writeCsv(target, series);
            }
            case "pdf" -> vectors()::write;
            default -> picture()::write;
        };
        shell.tasks()
                .fetch(
                        () -> {
                            writer.write(file);
                            return file;
                        },
                        written -> shell.notices().say("Wrote " + written));
    }

    /** Holds what was read off the screen, to be written off the UI thread. */
    @FunctionalInterface
    private interface Writer {
        void write(Path file) throws UserException;
    }

    private Stream<Panel> panels() {
        return parts.stream().flatMap(Panel::within);
    }

    private PdfFigure vectors() {
        double width = parts.stream()
                .mapToDouble(part -> part.getLayoutBounds().getWidth())
                .max()
                .orElseThrow();
        double height = parts.stream()
                .mapToDouble(part -> part.getLayoutBounds().getHeight())
                .sum();
        FigurePen pen = new FigurePen(width, height);
        pen.setFill(panels().findFirst().orElseThrow().palette().color(Ink.SURFACE));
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
            panel.paintWith(pen);
        } else if (node instanceof Text text) {
            pen.translate(
                    text.getLayoutBounds().getMinX(), text.getLayoutBounds().getMinY());
            pen.write(text);
        } else if (node instanceof Parent parent) {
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

    private PngFigure picture() {
        var parameters = new SnapshotParameters();
        parameters.setTransform(Transform.scale(SCALE, SCALE));
        List<WritableImage> images =
                parts.stream().map(part -> part.snapshot(parameters, null)).toList();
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
}
