package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.plugins.Zoomer;
import java.util.List;
import java.util.function.DoubleConsumer;
import javafx.geometry.Point2D;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.report.Series;

/** What the pointer does on a panel: pan, zoom, pick, and a menu with the measurement and the numbers. */
final class PanelGestures {
    private static final double WHEEL_PIXELS = 200;

    /** A table or a copy of more rows than this would stall the window. */
    private static final int MOST_ROWS = 2_000_000;

    private final Panel panel;
    private final Viewport viewport;
    private DoubleConsumer onPick = x -> {};
    private boolean pans = true;
    private boolean wheelZooms = true;
    private boolean equipped;
    private Point2D dragged = Point2D.ZERO;
    private @Nullable Measurement measurement;

    PanelGestures(Panel panel, Viewport viewport) {
        this.panel = panel;
        this.viewport = viewport;
        Canvas canvas = panel.getCanvas();
        // The Lab shows dozens of panels, most of which are never pointed at.
        canvas.addEventHandler(MouseEvent.MOUSE_ENTERED, event -> equip());
        canvas.addEventHandler(MouseEvent.MOUSE_PRESSED, event -> dragged = new Point2D(event.getX(), event.getY()));
        canvas.addEventHandler(MouseEvent.MOUSE_DRAGGED, this::drag);
        canvas.addEventHandler(MouseEvent.MOUSE_CLICKED, this::click);
        canvas.addEventHandler(ScrollEvent.SCROLL, this::wheel);
        panel.setOnContextMenuRequested(this::showMenu);
    }

    void setOnPick(DoubleConsumer listener) {
        onPick = listener;
    }

    void leaveDragsAlone() {
        pans = false;
    }

    void leaveWheelAlone() {
        wheelZooms = false;
    }

    private void equip() {
        if (equipped) {
            return;
        }
        equipped = true;
        // ChartFX's zoomer draws the box. It knows nothing of the shared time axis, so the rest is done here.
        var zoomer = new Zoomer();
        zoomer.setAddButtonsToToolBar(false);
        zoomer.setSliderVisible(false);
        zoomer.setPannerEnabled(false);
        zoomer.setZoomInMouseFilter(event -> event.isPrimaryButtonDown()
                && event.isShiftDown()
                && panel.getCanvas().equals(event.getTarget()));
        zoomer.setZoomOutMouseFilter(event -> false);
        zoomer.setZoomOriginMouseFilter(event -> false);
        zoomer.setZoomScrollFilter(event -> false);
        panel.getPlugins().addAll(zoomer, new Crosshair(panel));
        // Even unseen, its slider would hold the axis within the range that it had at first.
        zoomer.getRangeSlider()
                .lowValueProperty()
                .unbindBidirectional(panel.getXAxis().minProperty());
        zoomer.getRangeSlider()
                .highValueProperty()
                .unbindBidirectional(panel.getXAxis().maxProperty());
    }

    private void drag(MouseEvent event) {
        if (pans && event.isPrimaryButtonDown() && !event.isShiftDown()) {
            viewport.pan(
                    (dragged.getX() - event.getX()) / panel.getCanvas().getWidth(),
                    (event.getY() - dragged.getY()) / panel.getCanvas().getHeight());
        }
        dragged = new Point2D(event.getX(), event.getY());
    }

    private void click(MouseEvent event) {
        if (event.getButton() == MouseButton.PRIMARY && event.isStillSincePress()) {
            if (event.getClickCount() == 2) {
                viewport.reset();
            } else {
                onPick.accept(panel.scales().valueAtX(event.getX()));
            }
        }
    }

    private void wheel(ScrollEvent event) {
        double factor = Math.exp(-event.getDeltaY() / WHEEL_PIXELS);
        if (event.isShortcutDown()) {
            viewport.zoomY(factor, 1 - event.getY() / panel.getCanvas().getHeight());
            event.consume();
        } else if (wheelZooms) {
            viewport.zoomX(factor, event.getX() / panel.getCanvas().getWidth());
            event.consume();
        }
    }

    private void showMenu(ContextMenuEvent event) {
        double x = Math.max(
                panel.getXAxis().getMin(),
                panel.valueAt(event.getSceneX(), event.getSceneY()).getX());
        MenuItem numbers =
                item("Show the numbers", () -> NumberTable.show(panel, event.getScreenX(), event.getScreenY()));
        List<Series> series = panel.drawing().series();
        numbers.setDisable(series.isEmpty() || series.stream().anyMatch(each -> each.length() > MOST_ROWS));
        MenuItem hint = new MenuItem("Shift+drag zooms to a box; Ctrl+wheel zooms the height");
        hint.setDisable(true);
        new ContextMenu(
                        item(measurement == null ? "Measure from here" : "Stop measuring", () -> toggleMeasurement(x)),
                        numbers,
                        item("Reset the zoom", viewport::reset),
                        new SeparatorMenuItem(),
                        hint)
                .show(panel.getScene().getWindow(), event.getScreenX(), event.getScreenY());
        event.consume();
    }

    private void toggleMeasurement(double x) {
        if (measurement == null) {
            measurement = new Measurement(panel, x);
        } else {
            measurement.remove();
            measurement = null;
        }
    }

    private static MenuItem item(String text, Runnable action) {
        var item = new MenuItem(text);
        item.setOnAction(event -> action.run());
        return item;
    }
}
