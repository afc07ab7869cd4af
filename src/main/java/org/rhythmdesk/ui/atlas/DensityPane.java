package org.rhythmdesk.ui.atlas;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javafx.geometry.Insets;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.rhythm.map.Density;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The k-distance curve with DBSCAN's two settings, which re-cluster as they move. */
final class DensityPane extends HBox {
    private static final int CURVE_POINTS = 300;

    private final Panel curve = new Panel(60).axis("Points, nearest first (%)").x(0, 100);
    private final Slider eps = Widgets.named(Widgets.styled(new Slider(), "small"), "eps: how near a neighbour is");
    private final Slider minPoints = Widgets.named(
            Widgets.styled(new Slider(3, 60, Density.DEFAULT_MIN_POINTS), "small"),
            "Minimum points of a cluster's core");
    private final Label epsText = Widgets.text("", "fine");
    private final Label minPointsText = Widgets.text("", "fine");
    private final Label outcome = Widgets.text("", "strong");
    private boolean showing;
    private double @Nullable [] drawnCurve;

    DensityPane(AtlasModel atlas) {
        super(12);
        setPadding(new Insets(6, 14, 4, 4));
        eps.setId("eps");
        outcome.setId("density");
        minPoints.setBlockIncrement(1);
        VBox controls = new VBox(
                4,
                outcome,
                epsText,
                eps,
                minPointsText,
                minPoints,
                Widgets.button(
                        "Choose eps for me",
                        () -> atlas.recluster((int) Math.round(minPoints.getValue()), null),
                        "small"));
        controls.setMinWidth(210);
        getChildren().addAll(curve, controls);
        for (Slider slider : List.of(eps, minPoints)) {
            slider.valueProperty().subscribe((before, after) -> {
                if (!showing) {
                    atlas.recluster((int) Math.round(minPoints.getValue()), eps.getValue());
                }
            });
        }
        atlas.state
                .map(state -> state.map(AtlasModel.State::clustering).orElse(null))
                .subscribe(clustering -> {
                    if (clustering != null) {
                        show(clustering);
                    }
                });
    }

    private void show(Clustering clustering) {
        double[] distances = clustering.kDistances();
        double chosen = clustering.density().eps();
        showing = true;
        if (distances != drawnCurve && !eps.isValueChanging()) {
            drawnCurve = distances;
            double top = Math.max(1.2 * chosen, 1.5 * distances[(int) (0.99 * (distances.length - 1))]);
            eps.setMin(top / 100);
            eps.setMax(top);
            eps.setBlockIncrement(top / 50);
        }
        if (!eps.isValueChanging()) {
            eps.setValue(chosen);
        }
        showing = false;
        epsText.setText(Words.format("eps %.2f", chosen));
        minPointsText.setText("Minimum points " + clustering.density().minPoints());
        outcome.setText(Words.count(Arrays.stream(clustering.clusterOf()).max().orElse(-1) + 1, "cluster")
                + Words.format(" · %.1f %% outliers", 100 * clustering.outlierShare()));
        double[] shares = IntStream.rangeClosed(0, CURVE_POINTS)
                .mapToDouble(i -> 100.0 * i / CURVE_POINTS)
                .toArray();
        curve.y(0, eps.getMax())
                .show(new Drawing("k-distance")
                        .unit("%")
                        .line(
                                "",
                                shares,
                                Arrays.stream(shares)
                                        .map(share -> distances[(int) (share / 100 * (distances.length - 1))])
                                        .toArray(),
                                Ink.ACCENT)
                        .with(Plotted.level(chosen, "eps", Ink.TEXT)));
    }
}
