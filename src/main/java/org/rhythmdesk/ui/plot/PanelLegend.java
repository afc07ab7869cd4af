package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.legend.spi.DefaultLegend;
import io.fair_acc.chartfx.renderer.Renderer;
import io.fair_acc.chartfx.ui.css.DataSetNode;
import java.util.List;
import javafx.scene.text.Text;

/** ChartFX's legend, in the order in which the series were added, and with signs that a figure of vectors can hold. */
final class PanelLegend extends DefaultLegend {
    private final PanelRenderers renderers;
    private final Runnable onToggle;

    PanelLegend(PanelRenderers renderers, Runnable onToggle) {
        this.renderers = renderers;
        this.onToggle = onToggle;
    }

    @Override
    public void updateLegend(List<Renderer> unused, boolean forceUpdate) {
        setItems(renderers.all().stream()
                .filter(set -> set.plotted().inLegend())
                .map(renderers::node)
                .map(node -> getItems().stream()
                        .filter(item -> item.getSeries() == node)
                        .findFirst()
                        .orElseGet(() -> getNewLegendItem(node)))
                .toList());
    }

    @Override
    public LegendItem getNewLegendItem(DataSetNode node) {
        Plotted part = ((PlottedDataSet) node.getDataSet()).plotted();
        LegendItem item = super.getNewLegendItem(node);
        Text sign = new Text(part.symbol);
        sign.setStyle("-fx-font-size: 10.5px; -fx-font-weight: bold; -fx-fill: " + part.ink.variable());
        item.setGraphic(sign);
        item.setMnemonicParsing(false);
        item.setAccessibleHelp("Click to hide or show this series");
        node.visibleProperty().subscribe(onToggle);
        return item;
    }
}
