package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.rhythmdesk.task.UserException;

/** Starts JavaFX and the window, or says why this machine cannot. */
public final class WindowStart {
    /** Held here, as the logging system would forget its level with the last reference. */
    private static final Logger TOOLKIT_LOG = Logger.getLogger("javafx");

    private WindowStart() {}

    /** The window once it is on screen. */
    public record Started(MainWindow window, Stage stage) {}

    /** Returns when the window is closed, or false at once if there is no display. */
    public static boolean run(Launch launch) throws UserException {
        return start(launch).map(started -> started.window.closed().join()).orElse(false);
    }

    /** Shows the window and returns at once; the result is empty if there is no display. */
    public static Optional<Started> start(Launch launch) throws UserException {
        boolean linux = System.getProperty("os.name").startsWith("Linux");
        if (linux && requireNonNullElse(System.getenv("DISPLAY"), "").isBlank()) {
            return Optional.empty();
        }
        if (linux && Files.exists(Path.of("/etc/debian_version"))) {
            SystemLibraries.require(SystemLibraries.usualFolders());
        }
        // JavaFX warns that it runs from the class path, which is how it is meant to run here.
        TOOLKIT_LOG.setLevel(Level.SEVERE);
        Opening opening = new Opening(launch);
        CompletableFuture<Started> shown = new CompletableFuture<>();
        try {
            Platform.startup(() -> {
                try {
                    Stage stage = new Stage();
                    shown.complete(new Started(MainWindow.show(stage, opening), stage));
                } catch (RuntimeException | LinkageError fault) {
                    shown.completeExceptionally(fault);
                }
            });
        } catch (RuntimeException | LinkageError failure) {
            if (String.valueOf(failure.getMessage()).contains("Unable to open DISPLAY")) {
                return Optional.empty();
            }
            throw new UserException(
                    "The window could not start (" + failure.getMessage() + ")."
                            + (linux ? " It needs the packages " + SystemLibraries.packages() + "." : ""),
                    failure);
        }
        return Optional.of(shown.join());
    }
}
