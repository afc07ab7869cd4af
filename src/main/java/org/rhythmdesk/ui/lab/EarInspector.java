package org.rhythmdesk.ui.lab;

import java.util.List;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.ear.EarResult;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.HilbertMatchedFilter;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The default ear detector with its confidence, and MF-HT with a template that the user may pick. */
final class EarInspector extends Inspector<EarInspector.Runs> {
    record Runs(EarResult tracked, HilbertMatchedFilter.Result hilbert) {}

    private final Label summary = Widgets.text("", "strong");
    private final Button automatic = button("Pick it automatically", () -> setTemplate(null));
    private final Panel likelihood;
    private final Panel envelope;
    private final Panel confidence = new Panel(90).axis("s").y(0, 1.1);
    private final Panel template = new Panel(90).axis("ms");
    private @Nullable Double templateSeconds;

    EarInspector(Shell shell, LabState state) {
        super("Ear", shell, state);
        likelihood = state.panel(100);
        envelope = state.panel(100).axis("s");
        GridPane lower = Panel.grid(75, 25);
        lower.addRow(0, confidence.onPick(state::goTo), template);
        tools.getChildren()
                .addAll(
                        button(
                                "Use the beat at the cursor as MF-HT's template",
                                () -> setTemplate(state.cursorSeconds().get())),
                        automatic,
                        summary);
        figure.getChildren().addAll(likelihood, envelope, lower);
        state.recording().subscribe(() -> {
            if (templateSeconds != null) {
                setTemplate(null);
            }
        });
    }

    private void setTemplate(@Nullable Double seconds) {
        templateSeconds = seconds;
        recompute();
    }

    @Override
    Tasks.LongWork<Runs> work(Recording recording) {
        var hilbert = new HilbertMatchedFilter(templateSeconds);
        return progress ->
                new Runs(Detectors.earTracker().inspect(recording.lead()), hilbert.inspect(recording.lead()));
    }

    @Override
    void draw(Recording recording, Runs runs) {
        EarResult tracked = runs.tracked();
        HilbertMatchedFilter.Result hilbert = runs.hilbert();
        automatic.setDisable(templateSeconds == null);
        summary.setText(tracked.warning().orElse("A heartbeat can be followed throughout"));
        Plotted unusable = Plotted.spans(
                tracked.unusable().isEmpty() ? "" : "no usable heartbeat", tracked.unusable(), Ink.NOISE_SHADE, 0.18);
        var chosen = new Span(hilbert.templateSeconds() - 0.06, hilbert.templateSeconds() + 0.06);
        state.highlights()
                .set(List.of(unusable, Plotted.spans("MF-HT's template", List.of(chosen), Ink.SERIES_2, 0.25)));
        likelihood.show(
                new Drawing("Tracker: log-likelihood ratio of a beat · " + LabState.summary(recording, tracked.beats()))
                        .with(unusable)
                        .trace("", Trace.of(tracked.logRatio(), EarSignal.RATE_HZ, 0, Ink.SERIES_1))
                        .beats("beats", tracked.beats(), Ink.ACCENT, 0)
                        .errors(errors(recording, runs), 15));
        envelope.show(new Drawing("MF-HT: envelope · " + LabState.summary(recording, hilbert.beats()))
                .trace("", Trace.of(hilbert.envelope(), EarSignal.RATE_HZ, 0, Ink.SERIES_2))
                .beats("beats", hilbert.beats(), Ink.ACCENT, 0)
                .errors(LabState.errors(recording, hilbert.beats()), 15));
        double[] middles = tracked.stretches().stream()
                .mapToDouble(stretch ->
                        stretch.span().startSeconds() + stretch.span().durationSeconds() / 2)
                .toArray();
        double[] values = tracked.stretches().stream()
                .mapToDouble(EarResult.Stretch::confidence)
                .toArray();
        confidence
                .x(0, recording.lead().durationSeconds())
                .show(new Drawing("Tracker: confidence of each stretch")
                        .with(unusable)
                        .with(Plotted.bars("", middles, values, 0.6 * Span.SUB_EPISODE_SECONDS, Ink.SERIES_6))
                        .with(Plotted.level(EarResult.USABLE_CONFIDENCE, "usable", Ink.TEXT)));
        double halfMs = 500.0 * (hilbert.template().length - 1) / EarSignal.RATE_HZ;
        template.x(-halfMs, halfMs)
                .show(new Drawing(Words.format("MF-HT: template from %.2f s", hilbert.templateSeconds()))
                        .unit("ms")
                        .trace("", Trace.of(hilbert.template(), EarSignal.RATE_HZ / 1000, -halfMs, Ink.SERIES_2)));
    }

    @Override
    BeatErrors errors(Recording recording, Runs runs) {
        return LabState.errors(recording, runs.tracked().beats());
    }
}
