package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import javafx.scene.Node;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.plot.FigureCapture;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.shell.Shell;

/** Saves what an inspector shows, with the main trace above it. */
record LabExport(Shell shell, List<Node> parts) {

    /** Writes CSV, PNG or PDF, according to the file's extension. */
    void write(Path file) {
        Writer writer = switch (FileNames.extension(file)) {
            case "csv" -> {
                List<Series> series = parts.stream()
                        .flatMap(Panel::within)
                        .filter(Panel::isVisible)
                        .flatMap(panel -> panel.drawing().series().stream())
                        .toList();
                yield target -> Series.writeCsv(target, series);
            }
            case "pdf" -> FigureCapture.vectors(parts)::write;
            default -> FigureCapture.picture(parts)::write;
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
}
