package org.rhythmdesk.ui.lab;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Label;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.quality.NoiseDetector;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Shows the CEEMD noise detector's intermediate signals for the sub-episode at the cursor and its neighbours. */
final class NoiseInspector extends Inspector<List<NoiseDetector.Inspection>> {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double CONTEXT_SECONDS = 10;

    private final ObjectProperty<NoiseDetector> detector = new SimpleObjectProperty<>(NoiseDetector.STANDARD);
    private final Label summary = Widgets.text("", "muted");
    private final List<Panel> modes;
    private final Panel sum;
    private final Panel crossings;
    private Span asked = new Span(0, 0);

    NoiseInspector(Shell shell, LabState state) {
        super("Noise", shell, state);
        modes = Stream.generate(() -> state.panel(56))
                .limit(NoiseDetector.MODES)
                .toList();
        sum = state.panel(80);
        crossings = state.panel(80).axis("s");
        tools.getChildren()
                .addAll(
                        Widgets.choice(
                                "Noise detector",
                                List.of(NoiseDetector.STANDARD, NoiseDetector.PUBLISHED),
                                each -> each.guarded() ? "Standard" : "As published",
                                detector),
                        summary);
        figure.getChildren().addAll(modes);
        figure.getChildren().addAll(sum, crossings);
        detector.subscribe(this::recompute);
        state.cursorSeconds().subscribe(() -> {
            if (!asked.contains(state.cursorSeconds().get())) {
                recompute();
            }
        });
    }

    @Override
    Tasks.LongWork<List<NoiseDetector.Inspection>> work(Recording recording) {
        NoiseDetector chosen = detector.get();
        List<Span> spans = Span.subEpisodes(recording.lead().durationSeconds());
        int own = (int) Math.min(spans.size() - 1, state.cursorSeconds().get() / Span.SUB_EPISODE_SECONDS);
        asked = spans.get(own);
        List<Span> shown = spans.subList(Math.max(0, own - 1), Math.min(spans.size(), own + 2));
        return progress -> {
            var around = new Span(
                    Math.max(0, shown.get(0).startSeconds() - CONTEXT_SECONDS),
                    shown.get(shown.size() - 1).endSeconds() + CONTEXT_SECONDS);
            Beats beats = Detectors.named(Detectors.AUTO, recording.kind())
                    .detect(recording.lead().slice(around))
                    .shifted(around.startSeconds());
            return shown.stream()
                    .map(span -> chosen.inspect(recording.lead(), beats, span))
                    .toList();
        };
    }

    @Override
    void draw(Recording recording, List<NoiseDetector.Inspection> parts) {
        List<Span> found = parts.stream().flatMap(part -> part.noise().stream()).toList();
        Plotted noise = Plotted.spans("noise", found, Ink.NOISE_SHADE, 0.25);
        state.highlights().set(List.of(noise));
        summary.setText(Words.format(
                "Around the cursor, from %.0f to %.0f s: %.1f s of high-frequency noise",
                parts.get(0).span().startSeconds(),
                parts.get(parts.size() - 1).span().endSeconds(),
                found.stream().mapToDouble(Span::durationSeconds).sum()));
        IntStream.range(0, modes.size())
                .forEach(mode -> modes.get(mode)
                        .show(new Drawing("Mode " + (mode + 1))
                                .trace("", joined(parts, part -> i -> part.modes()[mode][i], Ink.SERIES_1))));
        sum.show(new Drawing("Their sum")
                .with(noise)
                .trace("", joined(parts, part -> i -> part.gate().sum()[i], Ink.TRACE))
                .trace("threshold", joined(parts, part -> i -> part.gate().threshold(), Ink.SERIES_5))
                .with(Plotted.trace("", joined(parts, part -> i -> -part.gate().threshold(), Ink.SERIES_5))
                        .decorative()));
        crossings.show(new Drawing("Zero crossings where the sum is large")
                .with(noise)
                .trace("crossings", joined(parts, part -> i -> part.gate().zeroCrossings()[i], Ink.SERIES_2))
                .trace(
                        "gate open",
                        joined(parts, part -> i -> part.gate().open()[i] ? -2 : Double.NaN, Ink.SERIES_3)
                                .withLineWidth(4)));
    }

    private static Trace joined(
            List<NoiseDetector.Inspection> parts,
            Function<NoiseDetector.Inspection, IntToDoubleFunction> signal,
            Ink ink) {
        return Trace.of(
                parts.stream()
                        .flatMapToDouble(
                                part -> IntStream.range(0, part.signal().length).mapToDouble(signal.apply(part)))
                        .toArray(),
                RATE_HZ,
                parts.get(0).span().startSeconds(),
                ink);
    }
}
