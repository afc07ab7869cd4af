package org.rhythmdesk.ui.lab;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.CurvePoint;
import org.rhythmdesk.training.smf.Reward;
import org.rhythmdesk.training.smf.SmfData;
import org.rhythmdesk.training.smf.SmfPlan;
import org.rhythmdesk.training.smf.SmfTraining;
import org.rhythmdesk.training.window.WindowSet;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.shell.Job;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** Trains an SMF, with a live learning curve. The run goes on if the pane is closed, and resumes if it is cancelled. */
final class TrainingPane {
    private final Shell shell;
    private final Consumer<Path> onTrained;
    private final TextField data = field("training-data", "", "A window table, or a folder of recordings");
    private final TextField out = field(
            "training-out",
            Path.of(System.getProperty("user.home"), "my-smf.rdm").toString(),
            "The model file");
    private final TextField steps = field("training-steps", "100000", "Training steps");
    private final TextField filterSteps = field("training-filter-steps", "3", "Filter steps");
    private final TextField taps = field("training-taps", "8", "Taps");
    private final TextField seed = field("training-seed", "1", "Seed");
    private final ObjectProperty<SmfPlan.Algorithm> algorithm = new SimpleObjectProperty<>(SmfPlan.Algorithm.PPO);
    private final ObjectProperty<Reward> reward = new SimpleObjectProperty<>(Reward.RATES);
    private final ObjectProperty<Kind> kind = new SimpleObjectProperty<>(Kind.ICM);
    private final Button start = Widgets.button("Start", this::start, "accent");
    private final Button cancel = Widgets.button("Cancel training", this::cancel);
    private final Label status =
            Widgets.paragraph("For whole recordings, a supervised run gives the best model soonest.", "muted");
    private final Panel curve = new Panel(190).axis("steps").y(0, 1).show(new Drawing("Validation F1"));
    private final VBox root;
    private @Nullable Job job;

    TrainingPane(Shell shell, Consumer<Path> onTrained) {
        this.shell = shell;
        this.onTrained = onTrained;
        GridPane form = Widgets.styled(new GridPane(), "training-form");
        form.add(new Label("Data"), 0, 0);
        form.add(
                Widgets.row(
                        6,
                        Widgets.growing(data),
                        Inspector.button(
                                "Table…",
                                () -> shell.dialogs()
                                        .openFile("Choose a window table", file -> data.setText(file.toString()))),
                        Inspector.button(
                                "Folder…",
                                () -> shell.dialogs()
                                        .openFolder(
                                                "Choose recordings with reference beats",
                                                folder -> data.setText(folder.toString())))),
                1,
                0,
                3,
                1);
        form.addRow(
                1,
                new Label("Algorithm"),
                Widgets.choice(
                        "Algorithm",
                        List.of(SmfPlan.Algorithm.values()),
                        each -> each == SmfPlan.Algorithm.SUPERVISED ? "Supervised" : each.name(),
                        algorithm),
                new Label("Training steps"),
                steps);
        form.addRow(
                2,
                new Label("Reward"),
                Widgets.choice(
                        "Reward",
                        List.of(Reward.values()),
                        each -> each == Reward.F1 ? "F1" : each.name().toLowerCase(Locale.ROOT),
                        reward),
                new Label("Filter steps"),
                filterSteps);
        form.addRow(
                3,
                new Label("Leads"),
                Widgets.choice("Kind of lead", List.of(Kind.values()), Words::kind, kind),
                new Label("Taps"),
                taps);
        form.addRow(4, new Label("Seed"), seed);
        form.add(new Label("Save as"), 0, 5);
        form.add(
                Widgets.row(
                        6,
                        Widgets.growing(out),
                        Inspector.button(
                                "Choose…",
                                () -> shell.dialogs()
                                        .saveFile(
                                                "Save the model", "my-smf.rdm", file -> out.setText(file.toString())))),
                1,
                5,
                3,
                1);
        GridPane.setHgrow(steps, Priority.ALWAYS);
        form.disableProperty().bind(start.disableProperty());
        cancel.disableProperty().bind(start.disableProperty().not());
        algorithm.subscribe(chosen -> steps.setText(String.valueOf(chosen.usualSteps())));
        start.setId("training-start");
        cancel.setId("training-cancel");
        status.setId("training-status");
        curve.setId("training-curve");
        root = new VBox(12, form, Widgets.row(8, start, cancel), status, curve.x(0, 100_000));
        root.setPrefWidth(620);
        root.getStylesheets().add(LabView.stylesheet());
    }

    Node node() {
        return root;
    }

    private void start() {
        try {
            var plan = new SmfPlan(
                            algorithm.get(),
                            number(filterSteps),
                            number(taps),
                            reward.get(),
                            number(steps),
                            number(seed),
                            false)
                    .checked();
            Path source = path(data);
            Path file = path(out);
            Runnable begin = () -> run(plan, source, file, ReadOptions.DEFAULT.withKind(kind.get()));
            if (Files.exists(file)) {
                shell.dialogs()
                        .confirm(
                                "Replace the model?",
                                file + " exists, and will be replaced when the training ends.",
                                "Replace",
                                begin);
            } else {
                begin.run();
            }
        } catch (UserException wrong) {
            status.setText(wrong.getMessage());
        }
    }

    private void run(SmfPlan plan, Path source, Path file, ReadOptions options) {
        start.setDisable(true);
        curve.x(0, plan.trainingSteps()).show(new Drawing("Validation F1"));
        Job started = shell.tasks()
                .start("Training an SMF", progress -> train(plan, source, file, options, progress), Runnable::run);
        job = started;
        started.running().subscribe(running -> start.setDisable(running));
    }

    /** Returns what to do on the UI thread afterwards. */
    private Runnable train(SmfPlan plan, Path source, Path file, ReadOptions options, Progress progress) {
        try {
            WindowSet windows =
                    SmfData.read(List.of(source), List.of(), options, true, plan.seed(), progress.stage(0, 0));
            long startNanos = System.nanoTime();
            Weights model = new SmfTraining(plan, windows, null)
                    .trainTo(
                            file,
                            (fraction, message) -> {
                                long left =
                                        Math.round((System.nanoTime() - startNanos) / 1e9 * (1 - fraction) / fraction);
                                String text = Words.format("%s, %d:%02d left", message, left / 60, left % 60);
                                progress.report(fraction, text);
                                shell.tasks().onUiThread(() -> status.setText(text));
                            },
                            points -> shell.tasks().onUiThread(() -> draw(points)))
                    .model();
            return () -> {
                status.setText(Words.format(
                        "Saved %s, with a validation F1 of %.4f. The SMF tab now shows it.",
                        file.getFileName(), model.number("validationF1")));
                onTrained.accept(file);
            };
        } catch (CancellationException cancelled) {
            return () -> status.setText("Cancelled. Start again with the same settings to go on from here.");
        } catch (UserException refused) {
            return () -> {
                status.setText(refused.getMessage());
                shell.notices().say("The training did not finish: " + refused.getMessage());
            };
        }
    }

    private void draw(List<CurvePoint> points) {
        double[] xs = points.stream().mapToDouble(CurvePoint::steps).toArray();
        double[] ys = points.stream().mapToDouble(CurvePoint::validationScore).toArray();
        curve.y(Math.max(0, Arrays.stream(ys).min().orElse(0) - 0.05), 1)
                .show(new Drawing("Validation F1")
                        .unit("step")
                        .line("", xs, ys, Ink.SERIES_1)
                        .with(Plotted.dots("", xs, ys, Ink.SERIES_1, 2.5).decorative()));
    }

    private void cancel() {
        if (job != null) {
            job.cancel();
        }
    }

    private static TextField field(String id, String text, String name) {
        TextField field = Widgets.named(Widgets.styled(new TextField(text), "small"), name);
        field.setId(id);
        field.setPromptText(name);
        return field;
    }

    private static int number(TextField field) throws UserException {
        if (!field.getText().strip().matches("\\d{1,9}")) {
            throw new UserException(field.getPromptText() + " must be a whole number");
        }
        return Integer.parseInt(field.getText().strip());
    }

    private static Path path(TextField field) throws UserException {
        try {
            if (field.getText().isBlank()) {
                throw new UserException("Fill in: " + field.getPromptText().toLowerCase(Locale.ROOT));
            }
            return Path.of(field.getText().strip());
        } catch (InvalidPathException wrong) {
            throw new UserException(field.getText() + " is no valid path", wrong);
        }
    }
}
