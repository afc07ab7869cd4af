package org.rhythmdesk.ui;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.rhythmdesk.task.UserException;

/** Starts JavaFX and the window, or says why this machine cannot. */
public final class WindowStart {
    /** Held here, as the logging system would forget its level with the last reference. */
    private static final java.util.logging.Logger TOOLKIT_LOG = java.util.logging.Logger.getLogger("javafx");

    private WindowStart() {}

    /** Returns when the window is closed, or false at once if there is no display. */
    public static boolean run(Launch launch) throws UserException {
        boolean linux = System.getProperty("os.name").startsWith("Linux");
        if (linux && requireNonNullElse(System.getenv("DISPLAY"), "").isBlank()) {
            return false;
        }
        if (linux && Files.exists(Path.of("/etc/debian_version"))) {
            SystemLibraries.require(SystemLibraries.usualFolders());
        }
        // JavaFX warns that it runs from the class path, which is how it is meant to run here.
        TOOLKIT_LOG.setLevel(java.util.logging.Level.SEVERE);
        Opening opening = new Opening(launch);
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        try {
            Platform.startup(() -> {
                try {
                    MainWindow.show(new Stage(), opening)
                            .closed()
                            .whenComplete((done, failure) -> closed.complete(true));
                } catch (RuntimeException | LinkageError fault) {
                    closed.completeExceptionally(fault);
                }
            });
        } catch (RuntimeException | LinkageError failure) {
            if (String.valueOf(failure.getMessage()).contains("Unable to open DISPLAY")) {
                return false;
            }
            throw new UserException(
                    "The window could not start (" + failure.getMessage() + ")."
                            + (linux ? " It needs the packages " + SystemLibraries.packages() + "." : ""),
                    failure);
        }
        return closed.join();
    }
}
