package org.rhythmdesk.ui.lab;

import java.util.List;
import java.util.function.DoubleConsumer;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Insets;
import javafx.scene.Node;
import javafx.scene.layout.VBox;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Widgets;

/** The traces above the Lab's inspectors: the whole of a long recording, the reference lead, and the lead itself. */
final class LabOverview {
    private final LabState state;
    private final Panel trace;
    private final Panel referenceTrace;
    private final VBox figure;
    private final Panel whole = new Panel(84).unscaled().axis("min");
    private final VBox wholeArea = Widgets.styled(new VBox(whole), "figure-area", "overview");

    LabOverview(LabState state, ObservableValue<? extends Number> traceHeight) {
        this.state = state;
        trace = state.panel(104).axis("s");
        referenceTrace = state.panel(46).unscaled();
        figure = Widgets.styled(new VBox(referenceTrace, trace), "figure-area", "overview");
        trace.prefHeightProperty().bind(traceHeight);
        trace.setId("lab-trace");
        whole.setId("whole-recording");
        VBox.setMargin(whole, new Insets(0, 0, 0, Panel.TIME_GUTTER - Panel.GUTTER));
        state.highlights().subscribe(this::draw);
    }

    /** All of a recording that is opened only in part. It has its own time axis, and is not exported. */
    Node wholeArea() {
        return wholeArea;
    }

    /** The traces on the shared time axis, which are exported with an inspector's figure. */
    Node figure() {
        return figure;
    }

    void requestFocus() {
        trace.requestFocus();
    }

    /** Draws a whole lead with the stretch of it that is open. Call it off the UI thread. */
    static Drawing wholeDrawing(Lead lead, Span part) {
        return new Drawing("The whole recording: click to open another stretch")
                .unit("min")
                .with(Plotted.spans(
                        "open", List.of(new Span(part.startSeconds() / 60, part.endSeconds() / 60)), Ink.ACCENT, 0.25))
                .with(Plotted.trace(
                                "",
                                Trace.of(lead.millivolts(), 60 * lead.rateHz(), 0, Ink.REFERENCE)
                                        .withLineWidth(1))
                        .prepared());
    }

    /** Shows a {@link #wholeDrawing}. The listener is given the time of a click on it, in seconds. */
    void showWhole(Drawing drawing, double durationSeconds, DoubleConsumer onPick) {
        whole.x(0, durationSeconds / 60)
                .onPick(minutes -> onPick.accept(60 * minutes))
                .show(drawing);
    }

    /** Draws the open recording's lead under the highlights, and its reference lead if it has one. */
    void draw() {
        Recording recording = state.recording().get();
        if (recording == null) {
            return;
        }
        var drawing =
                new Drawing(recording.lead().name() + (recording.lead().calibrated() ? " (mV)" : " (uncalibrated)"));
        state.highlights().get().forEach(drawing::with);
        trace.show(drawing.trace("", Trace.of(recording.lead(), Ink.TRACE))
                .beats("reference", recording.referenceBeats(), Ink.REFERENCE, 0));
        Lead reference = recording.reference();
        Widgets.show(referenceTrace, reference != null);
        referenceTrace.show(
                reference == null
                        ? new Drawing("")
                        : new Drawing("Reference: " + reference.name()).trace("", Trace.of(reference, Ink.REFERENCE)));
    }
}
