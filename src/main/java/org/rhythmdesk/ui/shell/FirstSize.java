package org.rhythmdesk.ui.shell;

import javafx.application.Platform;
import javafx.stage.Window;

/**
 * Makes a window open at its size. GTK first maps a window at 200 by 200, and under a real window manager JavaFX can take
 * that for the size to keep. A minimum size would hide the fault, so a window gets one only after it has settled.
 */
public final class FirstSize {
    /** GTK's default size with room for a frame. No window of ours is meant to be so narrow. */
    private static final double PLACEHOLDER_WIDTH = 230;

    private FirstSize() {}

    /** Runs {@code resize} whenever the window has fallen back to GTK's default size. */
    public static void hold(Window window, Runnable resize) {
        window.widthProperty()
                .subscribe(() -> Platform.runLater(() -> {
                    if (window.isShowing() && window.getWidth() < PLACEHOLDER_WIDTH) {
                        resize.run();
                    }
                }));
    }
}
