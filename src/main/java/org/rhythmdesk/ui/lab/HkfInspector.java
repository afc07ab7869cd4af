package org.rhythmdesk.ui.lab;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.denoise.Denoised;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.denoise.estimate.BeatFusion;
import org.rhythmdesk.denoise.estimate.BeatPrior;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.evaluation.denoise.AddedNoise;
import org.rhythmdesk.evaluation.denoise.NoiseTrial;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.report.Series;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Each stage of a denoiser, and its gain on added noise. */
final class HkfInspector extends Inspector<HkfInspector.Run> {
    /** @param trial null if no noise was added */
    record Run(Lead raw, Denoised denoised, @Nullable NoiseTrial trial) {}

    private static final List<Double> RATIOS_DECIBELS =
            List.of(Double.POSITIVE_INFINITY, 24.0, 18.0, 12.0, 9.0, 6.0, 3.0, 0.0, -3.0);
    private static final double LARGEST_NOVELTY = 10;

    private final ObjectProperty<DenoiseMethod> method = new SimpleObjectProperty<>(DenoiseMethod.AUTO);
    private final ObjectProperty<Double> snrDecibels = new SimpleObjectProperty<>(RATIOS_DECIBELS.get(0));
    private final ObjectProperty<AddedNoise> addedNoise = new SimpleObjectProperty<>(AddedNoise.WHITE);
    private final Label summary = Widgets.text("", "strong");
    private final Label notes = Widgets.text("", "muted");
    private final Panel traces;
    private final Panel residual;
    private final Panel prior = new Panel(96).axis("s");
    private final Panel process = new Panel(96).axis("s");
    private final Panel gain = new Panel(96).axis("s").y(0, 1.1);
    private final Panel novelty = new Panel(96).axis("s");

    HkfInspector(Shell shell, LabState state) {
        super("HKF", shell, state);
        traces = state.panel(170);
        residual = state.panel(76).axis("s");
        residual.setMaxHeight(130);
        GridPane lower = Panel.grid(22, 22, 28, 28);
        lower.addRow(0, prior, process, gain.onPick(state::goTo), novelty.onPick(state::goTo));
        ComboBox<Double> noise = Widgets.choice(
                "Added noise",
                RATIOS_DECIBELS,
                ratio -> ratio.isInfinite() ? "No added noise" : Words.format("Add noise at %.0f dB SNR", ratio),
                snrDecibels);
        noise.setId("hkf-noise");
        ComboBox<AddedNoise> kind = Widgets.choice(
                "Kind of noise", List.of(AddedNoise.values()), each -> "simulated " + each.id(), addedNoise);
        kind.setId("hkf-noise-kind");
        kind.disableProperty().bind(snrDecibels.map(ratio -> ratio.isInfinite()));
        summary.setId("hkf-summary");
        tools.getChildren()
                .addAll(
                        Widgets.choice(
                                "Method",
                                List.of(DenoiseMethod.values()),
                                each -> each.id() + ": " + each.description(),
                                method),
                        noise,
                        kind,
                        summary,
                        notes);
        figure.getChildren().addAll(traces, residual, lower);
        method.subscribe(this::recompute);
        snrDecibels.subscribe(this::recompute);
        addedNoise.subscribe(this::recompute);
    }

    @Override
    Tasks.LongWork<Run> work(Recording recording) {
        DenoiseMethod chosen = method.get();
        double ratio = snrDecibels.get();
        AddedNoise.Source source = addedNoise.get().simulated();
        return progress -> {
            NoiseTrial trial =
                    Double.isInfinite(ratio) ? null : NoiseTrial.of(List.of(recording.lead()), source, ratio, 1);
            Lead raw = trial == null ? recording.lead() : trial.noisy().get(0);
            return new Run(
                    raw,
                    Denoiser.denoise(
                            List.of(raw),
                            Signals.reading(
                                    raw,
                                    Corrections.NONE,
                                    Detectors.named(Detectors.AUTO, recording.kind()),
                                    warning -> {}),
                            chosen),
                    trial);
        };
    }

    @Override
    void draw(Recording recording, Run run) {
        Denoised denoised = run.denoised();
        NoiseTrial trial = run.trial();
        long fused = denoised.beats().stream().filter(beat -> beat.kind() > 0).count();
        summary.setText((trial == null
                        ? ""
                        : Words.format(
                                "Gain %.1f dB (intra-beat alone %.1f) · ",
                                trial.gainDecibels(denoised.leads()), trial.gainDecibels(denoised.intraBeat())))
                + fused + " of " + denoised.beats().size() + " beats fused");
        notes.setText(String.join(". ", denoised.notes()));
        float[] raw = run.raw().millivolts();
        float[] result = denoised.lead().millivolts();
        float[] deviation = denoised.deviationMillivolts().get(0);
        double rateHz = run.raw().rateHz();
        var drawing = new Drawing("Processed (mV)")
                .trace(
                        trial == null ? "raw" : "with noise",
                        Trace.of(run.raw(), Ink.UNLABELLED).withLineWidth(1))
                .with(Plotted.backdrop("2 SD band", Ink.SERIES_6, band(result, deviation, rateHz)))
                .data(new Series("SD", "s", raw.length, i -> i / rateHz, i -> deviation[i]))
                .trace(
                        "intra-beat",
                        Trace.of(denoised.intraBeat().get(0), Ink.SERIES_5).withLineWidth(1));
        traces.show(
                drawing.trace("final", Trace.of(denoised.lead(), Ink.DENOISED).withLineWidth(1.5)));
        residual.show(new Drawing("Residual: what was taken out (mV)")
                .trace("", new Trace(i -> raw[i] - result[i], raw.length, rateHz, 0, Ink.MUTED, 1)));
        BeatPrior learned = denoised.prior();
        double end = learned.startSeconds() + learned.millivolts().length / rateHz;
        prior.x(learned.startSeconds(), end)
                .show(new Drawing("Learned prior (mV)")
                        .trace("", Trace.of(learned.millivolts(), rateHz, learned.startSeconds(), Ink.SERIES_1)));
        process.x(learned.startSeconds(), end)
                .show(new Drawing("Process noise, SD (mV)")
                        .trace(
                                "",
                                Trace.of(
                                        learned.processNoiseMillivolts(),
                                        rateHz,
                                        learned.startSeconds(),
                                        Ink.SERIES_2)));
        drawBeats(gain, "Beat gain", denoised.beats(), BeatFusion::gain, recording);
        drawBeats(novelty, "Novelty", denoised.beats(), BeatFusion::novelty, recording);
        novelty.y(
                0,
                1.15
                        * Math.min(
                                LARGEST_NOVELTY,
                                denoised.beats().stream()
                                        .mapToDouble(BeatFusion::novelty)
                                        .filter(Double::isFinite)
                                        .reduce(2, Math::max)));
    }

    private static void drawBeats(
            Panel panel,
            String title,
            List<BeatFusion> beats,
            ToDoubleFunction<BeatFusion> value,
            Recording recording) {
        var drawing = new Drawing(title);
        Map<String, List<BeatFusion>> groups = beats.stream()
                .collect(Collectors.groupingBy(
                        beat -> beat.kind() == 0 ? "only smoothed" : beat.kind() == 1 ? "kind 1" : "others",
                        TreeMap::new,
                        Collectors.toList()));
        groups.forEach((name, group) -> drawing.dots(
                name,
                group.stream().mapToDouble(BeatFusion::seconds).toArray(),
                group.stream().mapToDouble(value).toArray(),
                Ink.series(Math.min(2, group.get(0).kind()) + 1)));
        // A beat off the scale is the one most worth seeing.
        drawing.with(Plotted.overlay(
                "",
                "",
                Ink.DANGER,
                plot -> Layers.markers(
                                beats.stream()
                                        .filter(beat -> value.applyAsDouble(beat) > plot.top())
                                        .mapToDouble(BeatFusion::seconds)
                                        .toArray(),
                                Ink.DANGER,
                                0)
                        .paint(plot)));
        panel.x(0, recording.lead().durationSeconds()).show(drawing);
    }

    private static Layer band(float[] centre, float[] deviation, double rateHz) {
        return plot -> {
            for (int x = 0; x < plot.width(); x++) {
                int i = (int) Math.max(0, Math.min(centre.length - 1, Math.round(plot.valueAtX(x) * rateHz)));
                if (!Float.isNaN(centre[i])) {
                    plot.vertical(
                            x,
                            plot.y(centre[i] + 2 * deviation[i]),
                            plot.y(centre[i] - 2 * deviation[i]),
                            plot.color(Ink.SERIES_6, 0.45));
                }
            }
        };
    }
}
