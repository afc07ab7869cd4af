package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.SnapshotParameters;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.transform.Transform;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.report.Figure;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;

/** Saves what an inspector shows, with the main trace above it. */
record LabExport(Shell shell, List<Node> parts) {
    private static final double SCALE = 2;

    /** CSV, PNG or PDF, by the file's extension. */
    void write(Path file) {
        Tasks.Work<Path> work;
        if (FileNames.extension(file).equals("csv")) {
            List<Series> series = parts.stream()
                    .flatMap(Panel::within)
                    .flatMap(panel -> panel.drawing().series().stream())
                    .toList();
            work = () -> {
                Series.writeCsv(file, series);
                return file;
            };
        } else {
            Figure figure = picture();
            work = () -> {
                figure.write(file);
                return file;
            };
        }
        shell.tasks().fetch(work, written -> shell.notices().say("Wrote " + written));
    }

    private Figure picture() {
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
        return new Figure(width, height, argb);
    }
}
