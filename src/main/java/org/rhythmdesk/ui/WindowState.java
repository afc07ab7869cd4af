package org.rhythmdesk.ui;

import java.util.List;
import javafx.geometry.Rectangle2D;
import javafx.stage.Screen;
import javafx.stage.Stage;
import org.rhythmdesk.app.UserSettings;

/** Puts the window back where it was, unless that screen is gone. */
final class WindowState {
    private static final double MIN_WIDTH = 1100;
    private static final double MIN_HEIGHT = 640;

    private WindowState() {}

    static void restore(Stage stage, UserSettings settings) {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        double width = Math.max(MIN_WIDTH, settings.number("window.width", Math.min(screen.getWidth(), 1920)));
        double height = Math.max(MIN_HEIGHT, settings.number("window.height", Math.min(screen.getHeight(), 1080)));
        double x = settings.number("window.x", screen.getMinX() + (screen.getWidth() - width) / 2);
        double y = settings.number("window.y", screen.getMinY() + (screen.getHeight() - height) / 2);
        List<Screen> holding = Screen.getScreensForRectangle(x + 50, y + 10, width - 100, 30);
        Rectangle2D room = holding.isEmpty() ? screen : holding.get(0).getVisualBounds();
        stage.setWidth(Math.min(width, room.getWidth()));
        stage.setHeight(Math.min(height, room.getHeight()));
        stage.setX(Math.max(room.getMinX(), Math.min(x, room.getMaxX() - stage.getWidth())));
        stage.setY(Math.max(room.getMinY(), Math.min(y, room.getMaxY() - stage.getHeight())));
        stage.setMinWidth(Math.min(MIN_WIDTH, room.getWidth()));
        stage.setMinHeight(Math.min(MIN_HEIGHT, room.getHeight()));
        stage.setMaximized(settings.flag("window.maximized"));
    }

    static void remember(Stage stage, UserSettings settings) {
        settings.set("window.maximized", stage.isMaximized());
        if (!stage.isMaximized() && !stage.isIconified()) {
            settings.set("window.x", stage.getX());
            settings.set("window.y", stage.getY());
            settings.set("window.width", stage.getWidth());
            settings.set("window.height", stage.getHeight());
        }
    }
}
