package org.rhythmdesk.ui.plot;

import io.fair_acc.chartfx.XYChart;
import io.fair_acc.chartfx.renderer.ErrorStyle;
import io.fair_acc.chartfx.renderer.Renderer;
import io.fair_acc.chartfx.renderer.spi.BasicDataSetRenderer;
import io.fair_acc.chartfx.renderer.spi.ErrorDataSetRenderer;
import io.fair_acc.chartfx.ui.css.DataSetNode;
import io.fair_acc.dataset.DataSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;

/** A panel's renderers, one for each form that it shows, and their data sets. */
final class PanelRenderers {
    private static final int THINNEST_BAR_PIXELS = 2;

    private final XYChart chart;
    private final Function<Pen, Plot> scales;
    private final Map<Plotted.Form, Renderer> renderers = new EnumMap<>(Plotted.Form.class);
    private List<PlottedDataSet> sets = List.of();

    PanelRenderers(XYChart chart, Function<Pen, Plot> scales) {
        this.chart = chart;
        this.scales = scales;
        chart.getRenderers().clear();
    }

    /** Reuses each data set that looks the same as before, so that a redraw at every step of a drag restyles nothing. */
    void show(List<Plotted> parts) {
        List<PlottedDataSet> spare = new ArrayList<>(sets);
        List<PlottedDataSet> next = new ArrayList<>();
        for (Plotted part : parts) {
            PlottedDataSet set = spare.stream()
                    .filter(each -> each.plotted().looksLike(part))
                    .findFirst()
                    .orElseGet(() -> new PlottedDataSet(part));
            spare.removeIf(each -> each == set);
            set.replace(part);
            next.add(set);
        }
        boolean same =
                next.size() == sets.size() && IntStream.range(0, next.size()).allMatch(i -> next.get(i) == sets.get(i));
        sets = next;
        if (same) {
            return;
        }
        for (Plotted part : parts) {
            if (!renderers.containsKey(part.form)) {
                Renderer added = renderer(part.form);
                renderers.put(part.form, added);
                chart.getRenderers().add(List.copyOf(renderers.keySet()).indexOf(part.form), added);
            }
        }
        renderers.forEach((form, renderer) -> {
            List<DataSet> own = new ArrayList<>(
                    next.stream().filter(set -> set.plotted().form == form).toList());
            // ChartFX draws its first data set on top.
            Collections.reverse(own);
            renderer.getDatasets().setAll(own);
        });
    }

    /** Every data set, in the order in which it was added. */
    List<PlottedDataSet> all() {
        return sets;
    }

    /** The data sets that the legend has not hidden, from the back to the front. */
    List<PlottedDataSet> visible() {
        return sets.stream()
                .filter(set -> node(set).isVisible())
                .sorted(Comparator.comparing(set -> set.plotted().form))
                .toList();
    }

    DataSetNode node(PlottedDataSet set) {
        return Objects.requireNonNull(renderers.get(set.plotted().form)).getDatasetNodes().stream()
                .filter(node -> node.getDataSet() == set)
                .findFirst()
                .orElseThrow();
    }

    void sizeBars(double pixelsPerUnit) {
        if (renderers.get(Plotted.Form.BARS) instanceof ErrorDataSetRenderer bars) {
            sets.stream()
                    .map(PlottedDataSet::plotted)
                    .filter(part -> part.form == Plotted.Form.BARS)
                    .forEach(part -> bars.setBarWidth(
                            (int) Math.max(THINNEST_BAR_PIXELS, Math.round(part.size * pixelsPerUnit))));
        }
    }

    private Renderer renderer(Plotted.Form form) {
        return switch (form) {
            case BACKDROP, OVERLAY -> new GuideRenderer(scales);
            case LINE, DOTS -> {
                var basic = new BasicDataSetRenderer();
                basic.setAssumeSortedData(false);
                yield basic;
            }
            case BARS -> {
                var bars = new ErrorDataSetRenderer();
                bars.setAssumeSortedData(false);
                bars.setPointReduction(false);
                bars.setParallelImplementation(false);
                bars.setErrorStyle(ErrorStyle.NONE);
                bars.setDrawBars(true);
                bars.setShiftBar(false);
                bars.setDynamicBarWidth(false);
                yield bars;
            }
        };
    }
}
