package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javafx.geometry.Insets;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Any detectors side by side, against the reference. */
final class DetectorsInspector extends Inspector<List<DetectorsInspector.Run>> {
    /** @param problem why the detector could not run; empty if it did */
    record Run(String name, Beats beats, @Nullable BeatScore score, double milliseconds, String problem) {
        String figure(ToDoubleFunction<BeatScore> figure, int decimals) {
            return Words.figure(score == null ? Double.NaN : figure.applyAsDouble(score), decimals);
        }
    }

    private static final double ROW_PIXELS = 26;
    private static final List<String> AT_FIRST = List.of(Detectors.AUTO, "vote", "pan-tompkins", "smf-ppo");

    private final Map<String, ToggleButton> choices = new LinkedHashMap<>();
    private final Panel lanes;
    private final Panel intervals;
    private final TableColumn<Run, String> problems = Widgets.column("Problem", 300, Run::problem);
    private final TableView<Run> table = Widgets.table(
            "Scores",
            "Choose detectors above",
            List.of(
                    Widgets.column("Detector", 150, Run::name),
                    Widgets.column(
                            "Beats",
                            70,
                            run -> run.problem().isEmpty()
                                    ? String.valueOf(run.beats().count())
                                    : "–"),
                    Widgets.column("Missed", 70, run -> run.figure(BeatScore::missed, 0)),
                    Widgets.column("False", 70, run -> run.figure(BeatScore::invented, 0)),
                    Widgets.column("Recall", 70, run -> run.figure(BeatScore::recall, 3)),
                    Widgets.column("Precision", 80, run -> run.figure(BeatScore::precision, 3)),
                    Widgets.column("F1", 70, run -> run.figure(BeatScore::f1, 3)),
                    Widgets.column("Time (ms)", 90, run -> Words.figure(run.milliseconds(), 0)),
                    problems));

    DetectorsInspector(Shell shell, LabState state) {
        super("Detectors", shell, state);
        tools.getChildren()
                .add(button(
                        "Add a model…",
                        () -> shell.dialogs().openFile("Open a model file", file -> {
                            choose(file.toString(), String.valueOf(file.getFileName()), file.toString(), true);
                            recompute();
                        })));
        Detectors.ALL.forEach(detector ->
                choose(detector.name(), detector.name(), detector.summary(), AT_FIRST.contains(detector.name())));
        lanes = state.panel(60);
        intervals = state.panel(110).axis("s");
        table.setFixedCellSize(ROW_PIXELS);
        table.minHeightProperty().bind(table.prefHeightProperty());
        VBox.setMargin(table, new Insets(0, 0, 0, Panel.TIME_GUTTER));
        figure.getChildren().addAll(lanes, intervals, table);
    }

    private void choose(String detector, String label, String summary, boolean selected) {
        ToggleButton toggle = choices.computeIfAbsent(detector, key -> {
            ToggleButton added = Widgets.styled(new ToggleButton(label), "small");
            added.setMnemonicParsing(false);
            added.setTooltip(new Tooltip(summary));
            added.setOnAction(event -> recompute());
            tools.getChildren().add(tools.getChildren().size() - 1, added);
            return added;
        });
        toggle.setSelected(selected);
    }

    @Override
    Tasks.LongWork<List<Run>> work(Recording recording) {
        List<String> names = choices.entrySet().stream()
                .filter(choice -> choice.getValue().isSelected())
                .map(Map.Entry::getKey)
                .toList();
        return progress -> IntStream.range(0, names.size())
                .mapToObj(i -> {
                    progress.report((double) i / names.size(), "Running " + names.get(i));
                    return run(names.get(i), recording);
                })
                .toList();
    }

    private static Run run(String name, Recording recording) {
        String label = String.valueOf(Path.of(name).getFileName());
        try {
            BeatDetector detector = Detectors.named(name, recording.kind());
            long start = System.nanoTime();
            Beats beats = detector.detect(recording.lead());
            double milliseconds = (System.nanoTime() - start) / 1e6;
            Beats reference = recording.referenceBeats();
            return new Run(
                    label,
                    beats,
                    reference == null ? null : BeatScore.of(reference, beats, LabState.toleranceSeconds(recording)),
                    milliseconds,
                    "");
        } catch (UserException refused) {
            return new Run(label, Beats.NONE, null, Double.NaN, String.valueOf(refused.getMessage()));
        }
    }

    @Override
    void draw(Recording recording, List<Run> runs) {
        Map<String, Beats> detected = new LinkedHashMap<>();
        runs.stream().filter(run -> run.problem().isEmpty()).forEach(run -> detected.put(run.name(), run.beats()));
        Lanes.show(
                lanes,
                recording.referenceBeats() == null
                        ? "Beats (this recording has no reference)"
                        : Words.format("Beats, matched within %.0f ms", 1000 * LabState.toleranceSeconds(recording)),
                recording,
                detected);
        var drawing = new Drawing("RR interval (ms)");
        int lane = 0;
        for (Map.Entry<String, Beats> entry :
                Lanes.withReference(recording, detected).entrySet()) {
            double[] seconds = entry.getValue().seconds();
            drawing.line(
                    entry.getKey(),
                    Arrays.stream(seconds).skip(1).toArray(),
                    Arrays.stream(entry.getValue().intervalsSeconds())
                            .map(interval -> 1000 * interval)
                            .toArray(),
                    Lanes.ink(recording, lane++));
        }
        intervals.show(drawing);
        table.setPrefHeight(ROW_PIXELS * Math.max(1, runs.size()) + 36);
        problems.setVisible(runs.stream().anyMatch(run -> !run.problem().isEmpty()));
        table.getItems().setAll(runs);
    }

    @Override
    BeatErrors errors(Recording recording, List<Run> runs) {
        List<BeatErrors> all = runs.stream()
                .filter(run -> run.problem().isEmpty())
                .map(run -> LabState.errors(recording, run.beats()))
                .toList();
        return new BeatErrors(
                all.stream()
                        .flatMapToDouble(errors -> Arrays.stream(errors.missedSeconds()))
                        .toArray(),
                all.stream()
                        .flatMapToDouble(errors -> Arrays.stream(errors.inventedSeconds()))
                        .toArray());
    }
}
