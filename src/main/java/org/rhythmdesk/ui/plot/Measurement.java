package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.axes.Axis;
import io.fair_acc.chartfx.plugins.ChartPlugin;
import io.fair_acc.chartfx.plugins.XValueIndicator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import javafx.scene.control.Label;
import org.rhythmdesk.ui.shell.Widgets;

/** Two lines that can be dragged, with the distance between them and each series' statistics there. */
final class Measurement extends ChartPlugin {
    private static final double PICK_PIXELS = 10;

    private final Panel panel;
    private final List<XValueIndicator> lines;
    private final Label result = Widgets.paragraph("", "readout");

    /** Adds itself to the panel, with the first line at a value of x. */
    Measurement(Panel panel, double x) {
        this.panel = panel;
        Axis axis = panel.getXAxis();
        double apart = (axis.getMax() - axis.getMin()) / 8;
        double first = Math.min(x, axis.getMax() - 1.2 * apart);
        lines = List.of(new XValueIndicator(axis, first, "A"), new XValueIndicator(axis, first + apart, "B"));
        result.setId("measurement");
        result.setManaged(false);
        result.setMouseTransparent(true);
        getChartChildren().add(result);
        for (XValueIndicator line : lines) {
            line.setPickingDistance(PICK_PIXELS);
            line.valueProperty().subscribe(this::runPostLayout);
        }
        panel.getPlugins().addAll(lines);
        panel.getPlugins().add(this);
        panel.invalidate();
    }

    void remove() {
        panel.getPlugins().removeAll(lines);
        panel.getPlugins().remove(this);
    }

    @Override
    public void runPostLayout() {
        DoubleSummaryStatistics places =
                lines.stream().mapToDouble(XValueIndicator::getValue).summaryStatistics();
        result.setText(panel.readout().between(places.getMin(), places.getMax()));
        result.applyCss();
        double width = Math.min(panel.getCanvas().getWidth(), Math.ceil(result.prefWidth(-1)));
        result.resizeRelocate(panel.getCanvas().getWidth() - width, 0, width, result.prefHeight(width));
    }
}
