package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfDetector;
import org.rhythmdesk.detect.smf.SmfResult;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.neural.WeightsFile;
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

/** The chain of templates for the window at the cursor, and each step's templates over the whole recording. */
final class SmfInspector extends Inspector<SmfInspector.Run> {
    record Run(SmfDetector detector, SmfResult result) {}

    private static final List<String> SHIPPED = List.of("smf-ppo", "smf-sac");

    private final ObjectProperty<String> model = new SimpleObjectProperty<>(SHIPPED.get(0));
    private final ComboBox<String> models = Widgets.choice(
            "Model", SHIPPED, name -> String.valueOf(Path.of(name).getFileName()), model);
    private final Button restore = button("Restore the taps", this::dropEdit);
    private final Label summary = Widgets.text("", "muted");
    private final Panel joined;
    private final SmfChainView chain;
    private @Nullable SmfChain edited;
    private int window = -1;

    SmfInspector(Shell shell, LabState state) {
        super("SMF", shell, state);
        joined = state.panel(70).y(-1.05, 2.1);
        joined.setMaxHeight(80);
        chain = new SmfChainView(this::setTap, state::goTo);
        tools.getChildren()
                .addAll(
                        models,
                        button("Open a model…", () -> shell.dialogs().openFile("Open an SMF model", this::use)),
                        restore,
                        summary);
        figure.getChildren().addAll(joined, chain.node());
        model.subscribe(this::recompute);
        state.cursorSeconds().subscribe(this::redraw);
    }

    void use(Path file) {
        String name = file.toAbsolutePath().toString();
        if (!models.getItems().contains(name)) {
            models.getItems().add(name);
        }
        if (name.equals(model.get())) {
            recompute();
        }
        model.set(name);
    }

    @Override
    Tasks.LongWork<Run> work(Recording recording) {
        String name = model.get();
        window = -1;
        return progress -> {
            SmfDetector detector = SHIPPED.contains(name)
                    ? Detectors.smf(name, recording.kind())
                    : new SmfDetector(WeightsFile.read(Path.of(name), SmfDesign.MODEL_KIND));
            return new Run(detector, detector.inspect(recording.lead()));
        };
    }

    @Override
    void draw(Recording recording, Run run) {
        SmfResult result = run.result();
        int wanted = result.windowAt(state.cursorSeconds().get());
        if (wanted != window) {
            window = wanted;
            edited = null;
        }
        Span span = result.span(window);
        Plotted here = Plotted.spans("", List.of(span), Ink.ACCENT, 0.12);
        state.highlights().set(List.of(here));
        restore.setDisable(edited == null);
        summary.setText(Words.format(
                "Window %d of %d · %s · %s",
                window + 1,
                result.chains().size(),
                LabState.summary(recording, result.beats()),
                edited == null ? "drag a tap to change it" : "edited: this window only, and not the model's own"));
        joined.show(new Drawing("All windows joined")
                .with(here)
                .trace("", Trace.of(result.vote().evidence(), WindowInput.RATE_HZ, 0, Ink.SERIES_1))
                .with(Plotted.level(result.threshold(), "threshold", Ink.MUTED))
                .beats("beats", result.beats(), Ink.ACCENT, 0)
                .errors(errors(recording, run), 13));
        chain.show(edited != null ? edited : result.chains().get(window), result, window, recording.referenceBeats());
    }

    private void setTap(SmfChainView.TapChange change) {
        result().ifPresent(run -> {
            SmfChain before = edited != null ? edited : run.result().chains().get(window);
            float[] template = before.templates().get(change.step()).clone();
            template[change.tap()] = change.value();
            edited = run.detector().policy().withTemplate(before, change.step(), template);
            redraw();
        });
    }

    private void dropEdit() {
        edited = null;
        redraw();
    }

    @Override
    BeatErrors errors(Recording recording, Run run) {
        return LabState.errors(recording, run.result().beats());
    }
}
