package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.plugins.ChartPlugin;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.Label;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.shape.Line;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.shell.Widgets;

/**
 * Two lines through the pointer, with the values of the series there. ChartFX's own crosshair gives only the pointer's
 * coordinates, and answers to the pointer anywhere in the window, on a hidden tab too.
 */
final class Crosshair extends ChartPlugin {
    private final Line upright = Widgets.styled(new Line(), "crosshair");
    private final Line level = Widgets.styled(new Line(), "crosshair");
    private final Label values = Widgets.paragraph("", "readout");

    Crosshair(Panel panel) {
        Canvas canvas = panel.getCanvas();
        values.setId("crosshair-values");
        List.<Node>of(upright, level, values).forEach(node -> {
            node.setManaged(false);
            node.setMouseTransparent(true);
        });
        canvas.addEventHandler(MouseEvent.MOUSE_MOVED, event -> show(panel, event.getX(), event.getY()));
        // The values would be stale as soon as the view moved.
        canvas.addEventHandler(
                MouseEvent.MOUSE_EXITED, event -> getChartChildren().clear());
        canvas.addEventHandler(
                MouseEvent.MOUSE_PRESSED, event -> getChartChildren().clear());
        canvas.addEventHandler(ScrollEvent.SCROLL, event -> getChartChildren().clear());
        panel.getXAxis().minProperty().subscribe(() -> getChartChildren().clear());
    }

    private void show(Panel panel, double x, double y) {
        Plot scales = panel.scales();
        if (getChartChildren().isEmpty()) {
            getChartChildren().setAll(upright, level, values);
            values.applyCss();
        }
        upright.setStartX(Math.floor(x) + 0.5);
        upright.setEndX(Math.floor(x) + 0.5);
        upright.setEndY(scales.height());
        level.setStartY(Math.floor(y) + 0.5);
        level.setEndY(Math.floor(y) + 0.5);
        level.setEndX(scales.width());
        values.setText(panel.readout().at(scales, x, y));
        double width = Math.min(scales.width(), Math.ceil(values.prefWidth(-1)));
        double height = values.prefHeight(width);
        values.resizeRelocate(
                x + 8 + width <= scales.width() ? x + 8 : Math.max(0, x - 8 - width),
                y < scales.height() / 2 ? Math.max(0, scales.height() - height) : 0,
                width,
                height);
    }
}
