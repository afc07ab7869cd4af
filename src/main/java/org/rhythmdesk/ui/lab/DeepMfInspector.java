package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.StackPane;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.deepmf.DeepMfDetector;
import org.rhythmdesk.detect.deepmf.DeepMfInput;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.DeepMfResult;
import org.rhythmdesk.detect.deepmf.Kernel;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.evaluation.ear.PrecisionRecall;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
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

/** Deep-MF's output along the recording, its kernels, and one window's way through it, for one model or two. */
final class DeepMfInspector extends Inspector<DeepMfInspector.Runs> {
    /** One model's result on the recording. The precision-recall curve is empty if there are no reference beats. */
    record Run(DeepMfDetector detector, DeepMfResult result, List<PrecisionRecall> curve) {}

    /**
     * @param response the selected kernel's response along the recording
     * @param muted the main model without the selected kernel
     */
    record Runs(
            Run main,
            @Nullable Run other,
            @Nullable Kernel kernel,
            float[] response,
            @Nullable Run muted) {}

    private static final double HIGHEST_THRESHOLD = 0.6;
    private static final double LIT_DEVIATIONS = 2.5;
    private static final String PATH = "Signal path";
    private static final List<String> PAGES =
            List.of("Layer 1 kernels", "Layer 2 kernels", "Layer 3 kernels", "Layer 4 kernels", PATH);

    private final ObjectProperty<String> page = new SimpleObjectProperty<>(PAGES.get(0));
    private final Slider threshold = Widgets.named(new Slider(0, HIGHEST_THRESHOLD, 0), "Threshold");
    private final ToggleButton mute = Widgets.styled(new ToggleButton("Mute kernel"), "small");
    private final ToggleButton rhythm = Widgets.named(
            Widgets.styled(new ToggleButton("Use the rhythm"), "small"),
            "Lets the rhythm choose among the peaks. The paper takes them all.");
    private final Button compare = button("Compare with…", this::toggleComparison);
    private final Label summary = Widgets.text("", "muted");
    private final Panel output;
    private final Panel response;
    private final Panel curve = new Panel(150).axis("recall").x(0, 1.03).y(0, 1.05);
    private final KernelGrid kernels = new KernelGrid(this::select);
    private final DeepMfPathView path = new DeepMfPathView();
    private final StackPane body = new StackPane();
    private @Nullable Path mainFile;
    private @Nullable Path otherFile;
    private @Nullable Kernel selected;
    private boolean modelChanged = true;

    DeepMfInspector(Shell shell, LabState state) {
        super("Deep-MF", shell, state);
        output = state.panel(74);
        response = state.panel(54);
        output.setMaxHeight(130);
        response.setMaxHeight(90);
        threshold.setId("deep-mf-threshold");
        output.setId("deep-mf-output");
        curve.setId("deep-mf-curve");
        mute.setId("deep-mf-mute");
        GridPane lower = Panel.grid(80, 20);
        lower.addRow(0, body, curve);
        tools.getChildren()
                .addAll(
                        Widgets.choice("What to show", PAGES, name -> name, page),
                        mute,
                        new Label("Threshold"),
                        threshold,
                        rhythm,
                        button("Open a model…", () -> shell.dialogs().openFile("Open a Deep-MF model", this::use)),
                        compare,
                        summary);
        figure.getChildren().addAll(output, response, lower);
        page.subscribe(this::redraw);
        threshold.valueProperty().subscribe(this::redraw);
        state.cursorSeconds().subscribe(this::redraw);
        mute.setOnAction(event -> recompute());
        rhythm.setId("deep-mf-rhythm");
        rhythm.setSelected(true);
        rhythm.setOnAction(event -> {
            modelChanged = true;
            recompute();
        });
    }

    private void use(Path file) {
        mainFile = file;
        selected = null;
        modelChanged = true;
        recompute();
    }

    void compareWith(@Nullable Path file) {
        otherFile = file;
        compare.setText(file == null ? "Compare with…" : "Stop comparing");
        recompute();
    }

    private void toggleComparison() {
        if (otherFile == null) {
            shell.dialogs().openFile("Open a second Deep-MF model", this::compareWith);
        } else {
            compareWith(null);
        }
    }

    private void select(Kernel kernel) {
        selected = selected != null && selected.name().equals(kernel.name()) ? null : kernel;
        recompute();
    }

    @Override
    Tasks.LongWork<Runs> work(Recording recording) {
        Path main = mainFile;
        Path other = otherFile;
        Kernel kernel = selected;
        boolean muting = mute.isSelected();
        boolean byRhythm = rhythm.isSelected();
        return progress -> {
            DeepMfDetector detector = main == null
                    ? Detectors.deepMf()
                    : new DeepMfDetector(WeightsFile.read(main, DeepMfNetwork.MODEL_KIND));
            Run first = run(detector, detector.inspect(recording.lead()), byRhythm, recording);
            progress.report(0.4, "Running Deep-MF");
            Run second = null;
            if (other != null) {
                var rival = new DeepMfDetector(WeightsFile.read(other, DeepMfNetwork.MODEL_KIND));
                second = run(rival, rival.inspect(recording.lead()), byRhythm, recording);
            }
            Run muted = null;
            if (kernel != null && muting) {
                var without = new DeepMfDetector(kernel.mutedIn(detector.model()));
                muted = run(
                        without,
                        without.inspect(first.result().input(), first.result().inverted()),
                        byRhythm,
                        recording);
            }
            return new Runs(
                    first,
                    second,
                    kernel,
                    kernel == null
                            ? new float[0]
                            : detector.response(kernel, first.result().input()),
                    muted);
        };
    }

    private static Run run(DeepMfDetector detector, DeepMfResult found, boolean byRhythm, Recording recording) {
        DeepMfResult result = byRhythm ? found : detector.asPublished(found);
        Beats reference = recording.referenceBeats();
        return new Run(
                detector,
                result,
                reference == null
                        ? List.of()
                        : PrecisionRecall.curve(
                                HIGHEST_THRESHOLD,
                                reference,
                                recording.lead().durationSeconds(),
                                value -> result.withThreshold(value).beats()));
    }

    @Override
    void draw(Recording recording, Runs runs) {
        if (modelChanged) {
            modelChanged = false;
            threshold.setValue(runs.main().result().threshold());
        }
        Run active = active(runs);
        Beats beats = beats(runs);
        mute.setDisable(runs.kernel() == null);
        summary.setText(Words.format(
                "Threshold %.3f · %s%s%s",
                threshold.getValue(),
                LabState.summary(recording, beats),
                runs.main().result().inverted() ? " · lead turned over" : "",
                recording.kind() == Kind.EAR ? "" : " · trained on ear leads"));
        var drawing = new Drawing("Output");
        if (runs.other() != null) {
            drawing.trace("second model", trace(runs.other().result().output(), Ink.SERIES_3))
                    .beats("its beats", runs.other().result().beats(), Ink.SERIES_3, 1);
        }
        if (runs.muted() != null) {
            drawing.trace("with the kernel", trace(runs.main().result().output(), Ink.REFERENCE));
        }
        output.show(drawing.trace(
                        runs.muted() == null ? "" : "muted",
                        trace(active.result().output(), Ink.SERIES_1))
                .with(Plotted.level(threshold.getValue(), "threshold", Ink.MUTED))
                .beats("beats", beats, Ink.ACCENT, 0)
                .errors(errors(recording, runs), 15));
        drawResponse(runs);
        drawCurve(recording, runs, beats);
        if (page.get().equals(PATH)) {
            int window = (int) Math.round(state.cursorSeconds().get() * EarSignal.RATE_HZ / DeepMfInput.HOP_SAMPLES);
            Span span = path.show(
                    active.detector().path(active.result().input(), window),
                    DeepMfInput.names(active.detector().model()),
                    active.result().withThreshold(threshold.getValue()),
                    recording);
            state.highlights()
                    .set(Stream.concat(
                                    state.highlights().get().stream(),
                                    Stream.of(Plotted.spans("", List.of(span), Ink.ACCENT, 0.12)))
                            .toList());
        } else {
            kernels.show(
                    PAGES.indexOf(page.get()) + 1,
                    runs.main().detector().model(),
                    runs.other() == null ? null : runs.other().detector().model(),
                    runs.kernel(),
                    runs.muted() != null);
        }
        Node shown = page.get().equals(PATH) ? path.node() : kernels.node();
        if (!body.getChildren().contains(shown)) {
            body.getChildren().setAll(shown);
        }
    }

    private void drawResponse(Runs runs) {
        Kernel kernel = runs.kernel();
        Widgets.show(response, kernel != null);
        float[] values = runs.response();
        double level = LIT_DEVIATIONS * EarSignal.rms(values, 0, values.length);
        int[] peaks = LocalMaxima.find(values, level, 12);
        Plotted lit = Plotted.spans(
                kernel == null ? "" : "strongest",
                Arrays.stream(peaks)
                        .mapToObj(peak -> new Span(peak / EarSignal.RATE_HZ - 0.04, peak / EarSignal.RATE_HZ + 0.04))
                        .toList(),
                Ink.SERIES_5,
                0.3);
        state.highlights().set(List.of(lit));
        response.show(
                kernel == null
                        ? new Drawing("")
                        : new Drawing(kernel.name() + ": response").with(lit).trace("", trace(values, Ink.SERIES_2)));
    }

    private void drawCurve(Recording recording, Runs runs, Beats beats) {
        Beats reference = recording.referenceBeats();
        if (reference == null) {
            curve.show(new Drawing("Precision needs a reference"));
            return;
        }
        List<PrecisionRecall> points = active(runs).curve();
        var drawing = new Drawing(Words.format("Precision, area %.3f", PrecisionRecall.area(points))).unit("recall");
        if (runs.other() != null) {
            line(drawing, "second", runs.other().curve(), Ink.SERIES_3);
        }
        PrecisionRecall now = PrecisionRecall.at(
                threshold.getValue(), reference, beats, recording.lead().durationSeconds());
        double[] recall = {now.recall()};
        double[] precision = {now.precision()};
        curve.show(line(drawing, "", points, Ink.SERIES_1)
                .with(Plotted.dots("at the threshold", recall, precision, Ink.SERIES_2, 5)
                        .unlisted()));
    }

    private static Drawing line(Drawing drawing, String name, List<PrecisionRecall> points, Ink ink) {
        return drawing.line(
                name,
                points.stream().mapToDouble(PrecisionRecall::recall).toArray(),
                points.stream().mapToDouble(PrecisionRecall::precision).toArray(),
                ink);
    }

    private static Trace trace(float[] values, Ink ink) {
        return Trace.of(values, EarSignal.RATE_HZ, 0, ink);
    }

    private static Run active(Runs runs) {
        return runs.muted() != null ? runs.muted() : runs.main();
    }

    private Beats beats(Runs runs) {
        return active(runs).result().withThreshold(threshold.getValue()).beats();
    }

    @Override
    BeatErrors errors(Recording recording, Runs runs) {
        return LabState.errors(recording, beats(runs));
    }
}
