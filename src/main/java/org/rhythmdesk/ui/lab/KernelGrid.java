package org.rhythmdesk.ui.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javafx.geometry.Insets;
import javafx.scene.Cursor;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.Kernel;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Widgets;

/** One layer's kernels, a row for each input and a column for each output. The kernels of a row share a scale. */
final class KernelGrid {
    private static final int COLUMNS = DeepMfNetwork.CHANNELS;

    private final GridPane grid = Panel.grid(
            DoubleStream.generate(() -> 100.0 / COLUMNS).limit(COLUMNS).toArray());
    private final Label legend = Widgets.text("", "muted", "fine");
    private final VBox root = new VBox(2, grid, legend);
    private final List<Panel> panels = new ArrayList<>();
    private final Consumer<Kernel> onSelect;

    KernelGrid(Consumer<Kernel> onSelect) {
        this.onSelect = onSelect;
        root.setPadding(new Insets(0, 0, 0, Panel.TIME_GUTTER));
    }

    Node node() {
        return root;
    }

    void show(int layer, Weights model, @Nullable Weights other, @Nullable Kernel selected, boolean muted) {
        List<Kernel> kernels = Kernel.ofLayer(model, layer);
        List<Kernel> rivals = other == null ? List.of() : Kernel.ofLayer(other, layer);
        if (panels.size() != kernels.size()) {
            arrange(kernels);
        }
        for (int i = 0; i < kernels.size(); i++) {
            Kernel kernel = kernels.get(i);
            boolean chosen = selected != null && selected.name().equals(kernel.name());
            double reach = 1.1
                    * Stream.concat(kernels.stream(), rivals.stream())
                            .filter(each -> each.input() == kernel.input())
                            .flatMap(each -> Stream.of(each.taps(), each.initial()))
                            .flatMapToDouble(taps -> Arrays.stream(Drawing.doubles(taps)))
                            .map(Math::abs)
                            .max()
                            .orElse(1);
            Panel panel = panels.get(i);
            panel.setSelected(chosen);
            panel.onPick(x -> onSelect.accept(kernel))
                    .x(0, kernel.taps().length - 1)
                    .y(-reach, reach)
                    .show(drawing(kernel, rivals.isEmpty() ? null : rivals.get(i), chosen && muted));
        }
        legend.setText(
                (layer == 1 ? "0.8 s each. Blue: trained. Grey: before training. " : "0.2 s each. Blue: trained. ")
                        + (other == null ? "" : "Green: the second model. ")
                        + "Click a kernel to see where it responds.");
    }

    private static Drawing drawing(Kernel kernel, @Nullable Kernel rival, boolean muted) {

        var drawing = new Drawing("L" + kernel.layer() + "." + (kernel.output() + 1) + " on " + kernel.source()
                        + (muted ? ", muted" : ""))
                .unit("tap");
        kernel.marks()
                .forEach((wave, tap) -> drawing.with(Plotted.backdrop("", Ink.RULE, plot -> {
                    plot.vertical(plot.x(tap), 0, plot.height() - 11, plot.color(Ink.RULE));
                    plot.text(wave, plot.x(tap), plot.height() - 3, Ink.MUTED, TextAlignment.CENTER);
                })));
        add(drawing, "initial", kernel.initial(), Ink.REFERENCE);
        if (rival != null) {
            add(drawing, "second model", rival.taps(), Ink.SERIES_3);
        }
        add(drawing, "trained", kernel.taps(), Ink.SERIES_1);
        return drawing;
    }

    /** Adds a kernel's taps without a legend, for which there is no room. */
    private static void add(Drawing drawing, String name, float[] taps, Ink ink) {
        drawing.with(Plotted.trace(name, Trace.of(taps, 1, 0, ink)).unlisted());
    }

    private void arrange(List<Kernel> kernels) {
        panels.clear();
        grid.getChildren().clear();
        for (Kernel kernel : kernels) {
            Panel panel = new Panel(kernel.layer() == 1 ? 64 : 38).bare();
            panel.setId("kernel-" + panels.size());
            panel.setCursor(Cursor.HAND);
            panels.add(panel);
            grid.add(panel, kernel.output(), kernel.input());
        }
    }
}
