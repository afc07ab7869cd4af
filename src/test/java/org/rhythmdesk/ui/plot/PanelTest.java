package org.rhythmdesk.ui.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.geometry.Point2D;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.shell.Theme;
import org.testfx.framework.junit5.ApplicationTest;

class PanelTest extends ApplicationTest {
    private final TimeWindow window = new TimeWindow();
    private final DoubleProperty cursor = new SimpleDoubleProperty();
    private Panel panel;
    private Panel other;

    @Override
    public void start(Stage stage) {
        window.limitTo(100);
        panel = new Panel(200)
                .follow(window, cursor)
                .onPick(cursor::set)
                .axis("s")
                .show(drawing());
        other = new Panel(100).follow(window, cursor);
        var scene = new Scene(new VBox(panel, other), 884, 500);
        Theme.LIGHT.apply(scene);
        stage.setScene(scene);
        stage.show();
    }

    private static Drawing drawing() {
        return new Drawing("Test")
                .trace("ramp", new Trace(i -> i / 100.0, 10_000, 100, 0, Ink.SERIES_1, 1))
                .trace("tall", new Trace(i -> 500, 10_000, 100, 0, Ink.SERIES_2, 1));
    }

    private void settle() {
        interact(() -> List.of(panel, other, panel).forEach(Panel::drawNow));
    }

    private Point2D at(double across, double down) {
        settle();
        return panel.getCanvas()
                .localToScreen(
                        across * panel.getCanvas().getWidth(),
                        down * panel.getCanvas().getHeight());
    }

    private void choose(String item) {
        Point2D screen = at(0.2, 0.5);
        Point2D scene = panel.localToScene(panel.screenToLocal(screen));
        interact(() -> panel.fireEvent(new ContextMenuEvent(
                ContextMenuEvent.CONTEXT_MENU_REQUESTED,
                scene.getX(),
                scene.getY(),
                screen.getX(),
                screen.getY(),
                false,
                null)));
        clickOn(item);
        settle();
    }

    @Test
    void theLegendHidesASeriesAndTheScaleFitsTheRestAcrossRedraws() {
        settle();
        assertThat(panel.getYAxis().getMax()).isGreaterThan(500);
        clickOn("tall");
        interact(() -> panel.show(drawing()));
        settle();
        assertThat(panel.getYAxis().getMax()).isBetween(10.0, 13.0);
    }

    @Test
    void theAxesSpanThePlotExactlyAndThePanelKeepsItsSize() {
        interact(() -> window.show(3, 9));
        settle();
        assertThat(panel.getYAxis().getDisplayPosition(panel.getYAxis().getMin()))
                .isCloseTo(panel.getCanvas().getHeight(), within(0.01));
        assertThat(panel.getXAxis().getDisplayPosition(9))
                .isCloseTo(panel.getCanvas().getWidth(), within(0.01));
        assertThat(panel.getMinHeight()).isEqualTo(200);
    }

    @Test
    void theCrosshairGivesALinesNearestPoint() {
        interact(() -> panel.show(
                new Drawing("Test").line("RR", new double[] {1, 4, 9}, new double[] {700, 800, 900}, Ink.SERIES_1)));
        moveTo(at(0.5, 0.5));
        assertThat(lookup("#crosshair-values").<Label>query().getText()).contains("RR: 800 at 4");
    }

    @Test
    void theCrosshairGivesEachSeriesValue() {
        moveTo(at(0.5, 0.5));
        assertThat(lookup("#crosshair-values").<Label>query().getText())
                .matches("(4\\.9\\d|5|5\\.0\\d)\\d* s · ramp: (4\\.9\\d|5|5\\.0\\d) · tall: 500");
    }

    @Test
    void aBoxZoomsBothAxesAndTheOtherPanelFollowsInTime() {
        moveTo(at(0.2, 0.1));
        double top = panel.getYAxis().getMax();
        press(KeyCode.SHIFT)
                .press(MouseButton.PRIMARY)
                .moveTo(at(0.6, 0.6))
                .release(MouseButton.PRIMARY)
                .release(KeyCode.SHIFT);
        settle();
        assertThat(other.getXAxis().getMin()).isCloseTo(2, within(0.1));
        assertThat(other.getXAxis().getMax()).isCloseTo(6, within(0.1));
        assertThat(panel.getYAxis().getMin()).isGreaterThan(100);
        assertThat(panel.getYAxis().getMax()).isLessThan(top);

        interact(() -> window.show(80, 90));
        choose("Reset the zoom");
        assertThat(panel.getXAxis().getMin()).isEqualTo(80);
        assertThat(panel.getYAxis().getMin()).isLessThan(80);
    }

    @Test
    void aDragPansAndAClickPicks() {
        moveTo(at(0.7, 0.5)).press(MouseButton.PRIMARY).moveTo(at(0.2, 0.5)).release(MouseButton.PRIMARY);
        assertThat(window.range().startSeconds()).isCloseTo(5, within(0.1));
        clickOn(at(0.5, 0.5));
        assertThat(cursor.get()).isCloseTo(10, within(0.1));
    }

    @Test
    void aMeasurementFollowsItsLines() {
        choose("Measure from here");
        assertThat(lookup("#measurement").<Label>query().getText())
                .startsWith("A to B: 1.25 s (48 a minute)")
                .contains("tall: min 500, max 500, mean 500, RMS 500");
        moveTo(at(0.325, 0.5)).press(MouseButton.PRIMARY).moveTo(at(0.7, 0.5)).release(MouseButton.PRIMARY);
        assertThat(Double.parseDouble(
                        lookup("#measurement").<Label>query().getText().split(" ")[3]))
                .isCloseTo(5, within(0.1));
        assertThat(window.range().startSeconds()).isZero();
    }

    @Test
    void theTableHoldsEverySampleAndNotOnlyThoseDrawn() {
        choose("Show the numbers");
        TableView<?> table = lookup("#numbers").query();
        assertThat(table.getItems()).hasSize(10_000);
        assertThat(table.getColumns().get(1).getCellData(9_999)).isEqualTo("99.99");
        interact(() -> table.getScene().getWindow().hide());
    }
}
