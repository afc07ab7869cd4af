package org.rhythmdesk.ui.lab;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javafx.scene.Node;
import javafx.scene.layout.GridPane;
import org.rhythmdesk.detect.deepmf.DeepMfInput;
import org.rhythmdesk.detect.deepmf.DeepMfPath;
import org.rhythmdesk.detect.deepmf.DeepMfResult;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;

/** One window's way through Deep-MF, down the first column and then the second. */
final class DeepMfPathView {
    private static final double RATE_HZ = EarSignal.RATE_HZ;
    private static final int ROWS = 4;

    private final GridPane grid = Panel.grid(50, 50);
    private final List<Panel> panels = new ArrayList<>();

    DeepMfPathView() {
        for (int i = 0; i < 2 * ROWS; i++) {
            panels.add(i % ROWS == ROWS - 1 ? new Panel(70).axis("s") : new Panel(56));
            grid.add(panels.get(i), i / ROWS, i % ROWS);
        }
    }

    Node node() {
        return grid;
    }

    /** Returns the window's span. */
    Span show(DeepMfPath path, List<String> inputNames, DeepMfResult result, Recording recording) {
        double start = path.startSample() / RATE_HZ;
        var span = new Span(start, start + DeepMfInput.WINDOW_SAMPLES / RATE_HZ);
        List<Drawing> drawings = new ArrayList<>();
        var inputs = new Drawing("Inputs");
        for (int i = path.inputs().length - 1; i >= 0; i--) {
            inputs.trace(inputNames.get(i), Trace.of(path.inputs()[i], RATE_HZ, start, Ink.series(i)));
        }
        drawings.add(inputs);
        for (float[][] layer : path.layers()) {
            var drawing = new Drawing(drawings.size() == path.layers().size() ? "Latent" : "Layer " + drawings.size());
            for (int channel = 0; channel < layer.length; channel++) {
                double centred = start + (DeepMfInput.WINDOW_SAMPLES - layer[channel].length) / 2.0 / RATE_HZ;
                drawing.trace(
                        String.valueOf(channel + 1), Trace.of(layer[channel], RATE_HZ, centred, Ink.series(channel)));
            }
            drawings.add(drawing);
        }
        drawings.add(new Drawing("Decoded ECG").trace("", Trace.of(path.decoded(), RATE_HZ, start, Ink.TRACE)));
        drawings.add(new Drawing("Output")
                .trace("this window", Trace.of(path.output(), RATE_HZ, start, Ink.REFERENCE))
                .trace("averaged", Trace.of(result.output(), RATE_HZ, 0, Ink.SERIES_1))
                .with(Plotted.level(result.threshold(), "threshold", Ink.MUTED))
                .beats("beats", result.beats().within(span), Ink.ACCENT, 0));
        Lead reference = recording.reference();
        drawings.add((reference == null
                        ? new Drawing("No reference lead")
                        : new Drawing("Reference lead").trace("", Trace.of(reference, Ink.TRACE)))
                .beats("reference", recording.referenceBeats(), Ink.REFERENCE, 0));
        IntStream.range(0, panels.size())
                .forEach(i ->
                        panels.get(i).x(span.startSeconds(), span.endSeconds()).show(drawings.get(i)));
        return span;
    }
}
