package org.rhythmdesk.ui.lab;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import org.rhythmdesk.analysis.BeatsAndGaps;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.hrv.HrvFigures;
import org.rhythmdesk.hrv.Interval;
import org.rhythmdesk.hrv.RrSpectrum;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.report.HrvTable;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Trace;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Heart-rate variability from any detector's beats. */
final class HrvInspector extends Inspector<HrvInspector.Run> {
    record Run(Hrv hrv, List<String> warnings) {}

    private final ObjectProperty<String> detector = new SimpleObjectProperty<>(Detectors.AUTO);
    private final Label summary = Widgets.text("", "strong");
    private final Panel tachogram = new Panel(150).axis("s");
    private final Panel poincare = new Panel(150).axis("ms");
    private final Panel spectrum = new Panel(150).axis("Hz").x(0, 0.5);
    private final TableView<HrvFigures> table = Widgets.growing(Widgets.table(
            "Heart-rate variability",
            "",
            List.of(
                    Widgets.column(
                            "Span",
                            130,
                            row -> Words.format(
                                    "%.0f–%.0f s",
                                    row.span().startSeconds(), row.span().endSeconds())),
                    Widgets.column("Intervals", 90, row -> String.valueOf(row.kept())),
                    Widgets.column("Left out", 90, row -> String.valueOf(row.leftOut())),
                    Widgets.column("Rate (bpm)", 100, row -> Words.figure(row.heartRateBpm(), 1)),
                    Widgets.column("RMSSD (ms)", 110, row -> Words.figure(row.rmssdMs(), 1)),
                    Widgets.column("SDNN (ms)", 100, row -> Words.figure(row.sdnnMs(), 1)),
                    Widgets.column("LF (ms²)", 100, row -> Words.figure(row.lfMs2(), 0)),
                    Widgets.column("HF (ms²)", 100, row -> Words.figure(row.hfMs2(), 0)),
                    Widgets.column("LF/HF", 80, row -> Words.figure(row.lfToHf(), 2)))));

    HrvInspector(Shell shell, LabState state) {
        super("HRV", shell, state);
        GridPane plots = Panel.grid(50, 20, 30);
        plots.addRow(0, tachogram.onPick(state::goTo), poincare, spectrum);
        table.setPrefHeight(130);
        summary.setId("hrv-summary");
        tools.getChildren()
                .addAll(
                        Widgets.choice(
                                "Beats from",
                                Stream.concat(Detectors.NAMES.stream(), Stream.of(BeatsAndGaps.REFERENCE))
                                        .toList(),
                                name -> "Beats: " + name,
                                detector),
                        button("Export the table…", this::export),
                        summary);
        figure.getChildren()
                .addAll(
                        plots,
                        table,
                        Widgets.text(
                                "The first row is the whole recording. 25 s holds one to four LF cycles, so a section's LF and LF/HF are rough at best.",
                                "muted",
                                "fine"));
        detector.subscribe(this::recompute);
    }

    @Override
    Tasks.LongWork<Run> work(Recording recording) {
        String name = detector.get();
        return progress -> {
            BeatsAndGaps found = BeatsAndGaps.of(recording, name);
            return new Run(found.variability(recording.lead()), found.warnings());
        };
    }

    @Override
    void draw(Recording recording, Run run) {
        Hrv hrv = run.hrv();
        HrvFigures overall = hrv.overall();
        String figures = Double.isNaN(overall.heartRateBpm())
                ? "Too few usable intervals"
                : Words.format("%.0f bpm, RMSSD %s ms", overall.heartRateBpm(), Words.figure(overall.rmssdMs(), 0));
        summary.setText(
                Stream.concat(Stream.of(figures), run.warnings().stream()).collect(Collectors.joining(". ")));
        table.getItems()
                .setAll(Stream.concat(Stream.of(overall), hrv.sections().stream())
                        .toList());
        double[] seconds =
                hrv.intervals().stream().mapToDouble(Interval::endSeconds).toArray();
        double[] kept = hrv.intervals().stream()
                .mapToDouble(interval -> interval.kept() ? interval.milliseconds() : Double.NaN)
                .toArray();
        double[] leftOut = hrv.intervals().stream()
                .mapToDouble(interval -> interval.kept() ? Double.NaN : interval.milliseconds())
                .toArray();
        double low = Arrays.stream(kept).filter(Double::isFinite).min().orElse(600) - 30;
        double high = Arrays.stream(kept).filter(Double::isFinite).max().orElse(1000) + 30;
        // The scale fits the kept intervals, which one long gap would else flatten.
        double bottom = Math.max(0, low - (high - low) / 2);
        double top = high + (high - low) / 2;
        double[] offScale = IntStream.range(0, seconds.length)
                .filter(i -> leftOut[i] < bottom || leftOut[i] > top)
                .mapToDouble(i -> seconds[i])
                .toArray();
        tachogram
                .x(0, recording.lead().durationSeconds())
                .y(bottom, top)
                .show(new Drawing("RR interval (ms)")
                        .with(Plotted.overlay(
                                offScale.length == 0 ? "" : "off the scale",
                                "▾",
                                Ink.DANGER,
                                Layers.markers(offScale, Ink.DANGER, 0)))
                        .line("kept", seconds, kept, Ink.SERIES_1)
                        .with(Plotted.dots("", seconds, kept, Ink.SERIES_1, 1.8).decorative())
                        .dots("left out", seconds, leftOut, Ink.DANGER));
        List<double[]> pairs = hrv.successivePairsMs();
        poincare.x(low, high)
                .y(low, high)
                .show(new Drawing("Poincaré: the next RR (ms)")
                        .unit("ms")
                        .with(Plotted.line("", new double[] {low, high}, new double[] {low, high}, Ink.RULE)
                                .decorative())
                        .dots(
                                "",
                                pairs.stream().mapToDouble(pair -> pair[0]).toArray(),
                                pairs.stream().mapToDouble(pair -> pair[1]).toArray(),
                                Ink.SERIES_1));
        spectrum.show(new Drawing("Spectrum (ms²/Hz)")
                .unit("Hz")
                .with(Plotted.spans("LF", List.of(new Span(0.04, 0.15)), Ink.SERIES_5, 0.18))
                .with(Plotted.spans("HF", List.of(new Span(0.15, 0.4)), Ink.SERIES_3, 0.14))
                .trace(
                        "",
                        Trace.of(
                                overall.spectrum().densityMs2PerHz(),
                                1 / RrSpectrum.STEP_HZ,
                                RrSpectrum.frequencyHz(0),
                                Ink.SERIES_1)));
    }

    private void export() {
        Recording recording = state.recording().get();
        if (recording != null) {
            result().ifPresent(run -> shell.dialogs()
                    .saveFile(
                            "Export heart-rate variability",
                            recording.name() + "-hrv.csv",
                            file -> shell.tasks()
                                    .fetch(
                                            () -> {
                                                HrvTable.write(file, HrvTable.rows(recording.name(), run.hrv()));
                                                return file;
                                            },
                                            written -> shell.notices().say("Wrote " + written))));
        }
    }
}
