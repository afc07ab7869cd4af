package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.renderer.spi.AbstractRendererXY;
import io.fair_acc.chartfx.ui.css.DataSetNode;
import io.fair_acc.dataset.DataSet;
import java.util.function.Function;
import javafx.scene.canvas.GraphicsContext;
import org.rhythmdesk.ui.chart.CanvasPen;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;

/** Draws what ChartFX has no renderer for: beat marks along an edge, hundreds of shaded spans, a map of taps. */
final class GuideRenderer extends AbstractRendererXY<GuideRenderer> {
    private final Function<Pen, Plot> scales;

    GuideRenderer(Function<Pen, Plot> scales) {
        this.scales = scales;
    }

    @Override
    protected void render(GraphicsContext graphics, DataSet dataSet, DataSetNode style) {
        graphics.save();
        ((PlottedDataSet) dataSet).asLayer().paint(scales.apply(new CanvasPen(graphics)));
        graphics.restore();
    }

    @Override
    protected GuideRenderer getThis() {
        return this;
    }
}
