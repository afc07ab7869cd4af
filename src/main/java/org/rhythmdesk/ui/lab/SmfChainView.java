package org.rhythmdesk.ui.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import javafx.geometry.Insets;
import javafx.scene.Cursor;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfResult;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Widgets;

/** A row for each step: the signal, the template that the agent chose for it, its response, and its history. */
final class SmfChainView {
    record TapChange(int step, int tap, float value) {}

    private record Row(Panel signal, Panel taps, Panel response, Panel history) {}

    private static final double RATE_HZ = WindowInput.RATE_HZ;
    private static final double[] FREQUENCIES_HZ =
            IntStream.rangeClosed(0, 100).asDoubleStream().toArray();

    private final GridPane grid = Panel.grid(38, 17, 15, 30);
    private final List<Row> rows = new ArrayList<>();
    private final Panel output = new Panel(84).axis("s").y(-1.1, 1.9);
    private final Label caption = Widgets.paragraph("", "muted", "fine");
    private final Consumer<TapChange> onTap;
    private final DoubleConsumer onJump;
    private int taps;
    private int draggedTap;

    SmfChainView(Consumer<TapChange> onTap, DoubleConsumer onJump) {
        this.onTap = onTap;
        this.onJump = onJump;
        output.setId("smf-output");
    }

    Node node() {
        return grid;
    }

    /** @param chain the window's own, or an edited one */
    void show(SmfChain chain, SmfResult result, int window, @Nullable Beats reference) {
        arrange(chain.steps());
        taps = chain.templates().get(0).length;
        Span span = result.span(window);
        for (int step = 0; step < chain.steps(); step++) {
            Row row = rows.get(step);
            float[] template = chain.templates().get(step);
            String name = "Template " + (step + 1);
            row.signal()
                    .x(span.startSeconds(), span.endSeconds())
                    .show(new Drawing(step == 0 ? "Input" : "Output of step " + step)
                            .trace("", Trace.of(chain.signals().get(step), RATE_HZ, span.startSeconds(), Ink.TRACE)));
            // The scale is set by the model's unedited taps, so that it does not move while a tap is dragged.
            double reach = 1.3
                    * Math.max(
                            0.8, largest(result.chains().get(window).templates().get(step)));
            row.taps().x(-0.6, taps - 0.4).y(-reach, reach).show(tapDrawing(name, template));
            double[] gains = Arrays.stream(FREQUENCIES_HZ)
                    .map(hertz -> SlidingDot.gainAt(template, hertz, RATE_HZ))
                    .toArray();
            row.response().show(new Drawing(name + ", gain").unit("Hz").trace("", Trace.of(gains, 1, 0, Ink.SERIES_3)));
            row.history()
                    .x(0, result.vote().evidence().length / RATE_HZ)
                    .show(history(name + " over the recording", result, step)
                            .with(Plotted.overlay(
                                    "",
                                    "",
                                    Ink.TEXT,
                                    Layers.moment((span.startSeconds() + span.endSeconds()) / 2, "", Ink.TEXT))));
        }
        output.x(span.startSeconds(), span.endSeconds())
                .show(new Drawing("Output of step " + chain.steps())
                        .trace("", Trace.of(chain.output(), RATE_HZ, span.startSeconds(), Ink.TRACE))
                        .with(Plotted.level(SmfChain.PEAK_HEIGHT, "threshold", Ink.MUTED))
                        .beats("reference", reference == null ? null : reference.within(span), Ink.REFERENCE, 0)
                        .beats(
                                "peaks",
                                Beats.atSamples(chain.peaks(), RATE_HZ).shifted(span.startSeconds()),
                                Ink.ACCENT,
                                1));
        caption.setText(
                "Each output is the signal above it, correlated with the template beside that signal and then "
                        + chain.scaling().description()
                        + ". Over the recording, tap 0 is the top row; positive taps are orange and negative ones blue. Click there to go to a window.");
    }

    private static Drawing tapDrawing(String name, float[] template) {
        double[] positions =
                IntStream.range(0, template.length).asDoubleStream().toArray();
        return new Drawing(name)
                .unit("tap")
                .with(Plotted.bars("", positions, Drawing.doubles(template), 0.3, Ink.SERIES_1))
                .with(Plotted.dots("", positions, Drawing.doubles(template), Ink.SERIES_1, 4)
                        .decorative());
    }

    private static Drawing history(String title, SmfResult result, int step) {
        List<float[]> templates = result.chains().stream()
                .map(chain -> chain.templates().get(step))
                .toList();
        int taps = templates.get(0).length;
        double scale = Math.max(
                1e-9,
                templates.stream().mapToDouble(SmfChainView::largest).average().orElse(1));
        var drawing = new Drawing(title)
                .with(Plotted.backdrop("", Ink.SERIES_2, plot -> paintHistory(plot, templates, scale)));
        IntStream.range(0, taps)
                .forEach(tap -> drawing.data(new Series(
                        "tap " + tap,
                        "s",
                        templates.size(),
                        window -> window * WindowVote.HOP_SAMPLES / RATE_HZ,
                        window -> templates.get(window)[tap])));
        return drawing;
    }

    /** Paints a cell for each tap of each template in view, or of the mean of those that share a pixel. */
    private static void paintHistory(Plot plot, List<float[]> templates, double scale) {
        double hopSeconds = WindowVote.HOP_SAMPLES / RATE_HZ;
        int taps = templates.get(0).length;
        int perCell = (int) Math.ceil((plot.right() - plot.left()) / hopSeconds / plot.width());
        int end = (int) Math.min(templates.size(), Math.ceil(plot.right() / hopSeconds) + 1);
        for (int first = (int) Math.max(0, plot.left() / hopSeconds); first < end; first += perCell) {
            List<float[]> cell = templates.subList(first, Math.min(end, first + perCell));
            double x = Math.floor(plot.x((first - 0.5) * hopSeconds));
            double width = Math.floor(plot.x((first + perCell - 0.5) * hopSeconds)) - x;
            for (int tap = 0; tap < taps; tap++) {
                int own = tap;
                double value = cell.stream()
                                .mapToDouble(template -> template[own])
                                .average()
                                .orElse(0)
                        / scale;
                plot.pen().setFill(plot.color(value > 0 ? Ink.SERIES_2 : Ink.SERIES_1, Math.min(1, Math.abs(value))));
                plot.pen().fillRect(x, tap * plot.height() / taps, width, plot.height() / taps);
            }
        }
    }

    private void arrange(int steps) {
        if (rows.size() == steps) {
            return;
        }
        rows.clear();
        grid.getChildren().clear();
        for (int step = 0; step < steps; step++) {
            var row = new Row(
                    new Panel(72).y(-1.1, 1.1),
                    tapPanel(step),
                    new Panel(72).axis("Hz").x(0, RATE_HZ / 2),
                    new Panel(72).bare().axis("s").onPick(onJump));
            row.signal().setId("smf-signal-" + step);
            rows.add(row);
            grid.addRow(step, row.signal(), row.taps(), row.response(), row.history());
        }
        grid.add(output, 0, steps);
        grid.add(caption, 1, steps, 3, 1);
        GridPane.setMargin(caption, new Insets(0, 0, 0, Panel.GUTTER));
    }

    private Panel tapPanel(int step) {
        Panel panel = new Panel(72).axis("tap");
        panel.setId("smf-template-" + step);
        panel.setCursor(Cursor.V_RESIZE);
        return panel.onEdit(
                point -> draggedTap = (int) Math.max(0, Math.min(taps - 1, Math.round(point.getX()))),
                point -> onTap.accept(new TapChange(step, draggedTap, (float) point.getY())));
    }

    private static double largest(float[] template) {
        return Arrays.stream(Drawing.doubles(template)).map(Math::abs).max().orElse(0);
    }
}
