package org.rhythmdesk.ui;

import java.util.List;
import javafx.animation.PauseTransition;
import javafx.geometry.Rectangle2D;
import javafx.stage.Screen;
import javafx.stage.Stage;
import org.rhythmdesk.app.UserSettings;
import org.rhythmdesk.ui.shell.FirstSize;

/** Puts the window back where it was, unless that screen is gone. */
final class WindowState {
    static final double MIN_WIDTH = 1100;
    static final double MIN_HEIGHT = 640;

    /** A new size arrives before the word that the window is maximised, so nothing is done until it has stood still. */
    private static final javafx.util.Duration SETTLING = javafx.util.Duration.millis(400);
    /** The most that a window's frame adds to its width. */
    private static final double FRAME_WIDTH = 20;

    private final Stage stage;
    private final UserSettings settings;
    private boolean opened;
    /** The width at which the window last stood maximised, until it stands otherwise. */
    private double maximisedWidth = Double.NaN;

    /** Call before the window shows. */
    WindowState(Stage stage, UserSettings settings) {
        this.stage = stage;
        this.settings = settings;
        place();
        FirstSize.hold(stage, this::place);
        PauseTransition resting = new PauseTransition(SETTLING);
        resting.setOnFinished(event -> settle());
        List.of(
                        stage.showingProperty(),
                        stage.maximizedProperty(),
                        stage.xProperty(),
                        stage.yProperty(),
                        stage.widthProperty(),
                        stage.heightProperty())
                .forEach(state -> state.subscribe((before, after) -> resting.playFromStart()));
    }

    /** Notes the window's state in the settings. While it is maximised, they keep the size to return to. */
    void remember() {
        if (!opened) {
            return;
        }
        settings.set("window.maximized", stage.isMaximized());
        if (!stage.isMaximized() && !stage.isIconified() && !keptMaximisedSize()) {
            settings.set("window.x", stage.getX());
            settings.set("window.y", stage.getY());
            settings.set("window.width", stage.getWidth());
            settings.set("window.height", stage.getHeight());
        }
    }

    private void settle() {
        if (!stage.isShowing()) {
            return;
        }
        if (!opened) {
            opened = true;
            Rectangle2D room = roomFor(stage.getX(), stage.getY(), stage.getWidth());
            stage.setMinWidth(Math.min(MIN_WIDTH, room.getWidth()));
            stage.setMinHeight(Math.min(MIN_HEIGHT, room.getHeight()));
            stage.setMaximized(settings.flag("window.maximized"));
            return;
        }
        if (keptMaximisedSize()) {
            place();
        } else {
            remember();
        }
        maximisedWidth = stage.isMaximized() ? stage.getWidth() : Double.NaN;
    }

    /** On GTK, JavaFX resizes a window whose frame changes, so the window manager loses the size to return to. */
    private boolean keptMaximisedSize() {
        return !stage.isMaximized() && Math.abs(stage.getWidth() - maximisedWidth) < FRAME_WIDTH;
    }

    private void place() {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        double width = Math.max(MIN_WIDTH, settings.number("window.width", Math.min(screen.getWidth(), 1920)));
        double height = Math.max(MIN_HEIGHT, settings.number("window.height", Math.min(screen.getHeight(), 1080)));
        double x = settings.number("window.x", screen.getMinX() + (screen.getWidth() - width) / 2);
        double y = settings.number("window.y", screen.getMinY() + (screen.getHeight() - height) / 2);
        Rectangle2D room = roomFor(x, y, width);
        stage.setWidth(Math.min(width, room.getWidth()));
        stage.setHeight(Math.min(height, room.getHeight()));
        stage.setX(Math.max(room.getMinX(), Math.min(x, room.getMaxX() - stage.getWidth())));
        stage.setY(Math.max(room.getMinY(), Math.min(y, room.getMaxY() - stage.getHeight())));
    }

    /** The screen that shows a window's title bar. */
    private static Rectangle2D roomFor(double x, double y, double width) {
        List<Screen> holding = Screen.getScreensForRectangle(x + 50, y + 10, Math.max(1, width - 100), 30);
        return (holding.isEmpty() ? Screen.getPrimary() : holding.get(0)).getVisualBounds();
    }
}
