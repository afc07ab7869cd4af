package org.rhythmdesk.ui.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.detect.vote.Vote;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.detect.window.WindowVote;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.SimulatedEar;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Shell;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The Lab: the trace of one recording, and under it an inspector for each method. */
public final class LabView implements View {
    private static final String MENU = "Lab";
    private static final double FIRST_VIEW_SECONDS = 10;
    /** From one window to the next, for the SMF and for Deep-MF alike. */
    private static final double STEP_SECONDS = WindowVote.HOP_SAMPLES / WindowInput.RATE_HZ;
    /** The inspectors keep every intermediate signal, so a longer recording is opened in part. */
    private static final double LONGEST_SECONDS = 1900;

    private final Shell shell;
    private final LabState state = new LabState();
    private final SmfInspector smf;
    private final List<Inspector<?>> inspectors;
    private final TabPane tabs = Widgets.growing(new TabPane());
    private final Label name = Widgets.text("", "strong");
    private final Label facts = Widgets.text("", "muted");
    private final ObjectProperty<Kind> kind = new SimpleObjectProperty<>(Kind.ICM);
    private final StackPane root = Widgets.styled(new StackPane(), "lab");
    private final LabOverview overview;
    private final Node workbench;
    private final TrainingPane training;
    private @Nullable LabOpening source;
    private int openings;

    public LabView(Shell shell) {
        this.shell = shell;
        overview = new LabOverview(state, root.heightProperty().multiply(0.15));
        smf = new SmfInspector(shell, state);
        inspectors = List.of(
                new DetectorsInspector(shell, state),
                new NetworkInspector(shell, state),
                new VoteInspector(shell, state),
                new NoiseInspector(shell, state),
                smf,
                new DeepMfInspector(shell, state),
                new EarInspector(shell, state),
                new HkfInspector(shell, state),
                new HrvInspector(shell, state));
        training = new TrainingPane(shell, file -> {
            smf.use(file);
            select(smf.title());
        });
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        inspectors.forEach(inspector -> tabs.getTabs().add(new Tab(inspector.title(), inspector.node())));
        tabs.getSelectionModel().selectedIndexProperty().subscribe(index -> {
            state.highlights().set(List.of());
            inspectors.forEach(inspector -> inspector.setInFront(inspector == inFront()));
        });
        workbench = new VBox(topBar(), overview.wholeArea(), overview.figure(), tabs);
        root.getStylesheets().add(stylesheet());
        root.getChildren()
                .add(Widgets.emptyState(
                        Feather.ACTIVITY,
                        "See how a detector works",
                        "Open a recording here, or press L on any strip in Review. Every template, kernel and intermediate signal can be seen and exported.",
                        Widgets.button("Open a recording…", () -> choose(Kind.ICM), "accent"),
                        Widgets.button("Open an ear recording…", () -> choose(Kind.EAR)),
                        Widgets.button("Try a simulated ear lead", this::openSample),
                        Widgets.button("Train an SMF…", this::train)));
        kind.subscribe(this::changeKind);
    }

    /** Shows a recording, with the cursor at a time. */
    public void open(Recording recording, double atSeconds) {
        source = null;
        show(recording, atSeconds);
    }

    /** Brings the inspector with this title to the front. */
    public void select(String title) {
        tabs.getTabs().stream().filter(tab -> tab.getText().equals(title)).forEach(tabs.getSelectionModel()::select);
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public void shown() {
        overview.requestFocus();
    }

    @Override
    public List<Command> commands() {
        return List.of(
                Command.of(MENU, "Open a recording…", () -> choose(Kind.ICM), "O"),
                Command.of(MENU, "Open an ear recording…", () -> choose(Kind.EAR), "Shift+O"),
                Command.of(MENU, "Next window", () -> step(1), "Right", "J")
                        .apart()
                        .repeating(),
                Command.of(MENU, "Previous window", () -> step(-1), "Left", "K").repeating(),
                Command.of(MENU, "Next miss or false beat", () -> jump(true), "N")
                        .repeating(),
                Command.of(MENU, "Previous miss or false beat", () -> jump(false), "Shift+N")
                        .repeating(),
                Command.of(
                                MENU,
                                "Zoom in",
                                () -> state.window()
                                        .zoom(0.7, state.cursorSeconds().get()),
                                "Up")
                        .repeating(),
                Command.of(
                                MENU,
                                "Zoom out",
                                () -> state.window()
                                        .zoom(1 / 0.7, state.cursorSeconds().get()),
                                "Down")
                        .repeating(),
                Command.of(MENU, "Next inspector", () -> turn(1), "I").apart(),
                Command.of(MENU, "Previous inspector", () -> turn(-1), "Shift+I"),
                Command.of(MENU, "Export the signals as CSV…", () -> export("csv"))
                        .apart(),
                Command.of(MENU, "Export the figure as PNG…", () -> export("png")),
                Command.of(MENU, "Export the figure as PDF…", () -> export("pdf")),
                Command.of(MENU, "Train an SMF…", this::train));
    }

    private Node topBar() {
        MenuButton export = Widgets.rigid(Widgets.styled(new MenuButton("Export"), "small"));
        for (String extension : List.of("csv", "png", "pdf")) {
            var item = new MenuItem((extension.equals("csv") ? "Signals and templates as " : "Figure as ")
                    + extension.toUpperCase(Locale.ROOT) + "…");
            item.setOnAction(event -> export(extension));
            export.getItems().add(item);
        }
        return Widgets.styled(
                Widgets.row(
                        8,
                        name,
                        facts,
                        Widgets.spacer(),
                        Widgets.keyButton("Next error", "N", () -> jump(true), "small"),
                        Widgets.rigid(Widgets.choice("Kind of lead", List.of(Kind.values()), Words::kind, kind)),
                        Inspector.button("Open…", () -> choose(kind.get())),
                        Inspector.button("Train…", this::train),
                        export),
                "top-bar");
    }

    private void show(Recording recording, double atSeconds) {
        double duration = recording.lead().durationSeconds();
        double from = Math.floor(Math.max(0, Math.min(duration - LONGEST_SECONDS, atSeconds - LONGEST_SECONDS / 2)));
        int opening = ++openings;
        var span = new Span(from, Math.min(duration, from + LONGEST_SECONDS));
        shell.tasks()
                .fetch(
                        () -> new Opened(prepared(recording, span), LabOverview.wholeDrawing(recording.lead(), span)),
                        opened -> {
                            if (opening != openings) {
                                return;
                            }
                            Recording part = opened.part();
                            Widgets.show(overview.wholeArea(), duration > LONGEST_SECONDS);
                            overview.showWhole(opened.whole(), duration, seconds -> show(recording, seconds));
                            name.setText(part.name());
                            facts.setText(Words.format(
                                    "%s · %.0f Hz · %.0f s%s",
                                    part.lead().name(),
                                    part.lead().rateHz(),
                                    part.lead().durationSeconds(),
                                    duration > LONGEST_SECONDS
                                            ? Words.format(" of %.0f; time 0 is at %.0f s", duration, from)
                                            : ""));
                            state.window().limitTo(part.lead().durationSeconds());
                            state.window()
                                    .show(
                                            atSeconds - from - FIRST_VIEW_SECONDS / 2,
                                            atSeconds - from + FIRST_VIEW_SECONDS / 2);
                            state.highlights().set(List.of());
                            state.recording().set(part);
                            Panel.within(overview.figure()).forEach(Panel::resetZoom);
                            inspectors.forEach(
                                    inspector -> Panel.within(inspector.figure).forEach(Panel::resetZoom));
                            state.goTo(atSeconds - from);
                            kind.set(part.kind());
                            overview.draw();
                            root.getChildren().setAll(workbench);
                            overview.requestFocus();
                            part.warnings().forEach(shell.notices()::say);
                        });
    }

    private record Opened(Recording part, Drawing whole) {}

    /**
     * Cuts out the stretch to inspect. If the file has no annotated beats, the reference beats are found in its
     * reference lead.
     */
    private static Recording prepared(Recording all, Span part) {
        Lead reference = all.reference() == null ? null : all.reference().slice(part);
        Beats beats = all.referenceBeats() != null
                ? all.referenceBeats().within(part).shifted(-part.startSeconds())
                : reference != null ? new Vote().detect(reference) : null;
        return new Recording(
                all.name(),
                all.lead().slice(part),
                all.kind(),
                all.facts(),
                reference,
                beats,
                null,
                all.typedWarnings());
    }

    /** Changes the kind of lead. A file is read again, because the kind also decides which lead is read. */
    private void changeKind() {
        Recording recording = state.recording().get();
        if (recording == null || recording.kind() == kind.get()) {
            return;
        }
        if (source != null) {
            source.with(source.options().withKind(kind.get())).start();
        } else {
            show(recording.withKind(kind.get()), state.cursorSeconds().get());
        }
    }

    private void choose(Kind wanted) {
        shell.dialogs()
                .openFile(
                        "Open a recording",
                        file -> new LabOpening(
                                        shell, file, ReadOptions.DEFAULT.withKind(wanted), (opening, recording) -> {
                                            source = opening;
                                            show(recording, FIRST_VIEW_SECONDS / 2);
                                        })
                                .start());
    }

    private void openSample() {
        shell.tasks().fetch(() -> SimulatedEar.recording("Simulated ear lead", 1, 75, 2.5), recording -> {
            select("Deep-MF");
            open(recording, FIRST_VIEW_SECONDS / 2);
        });
    }

    private void train() {
        shell.dialogs().show("Train an SMF", training.node());
    }

    private void step(int direction) {
        state.goTo(state.cursorSeconds().get() + direction * STEP_SECONDS);
    }

    private void turn(int direction) {
        tabs.getSelectionModel()
                .select(Math.floorMod(tabs.getSelectionModel().getSelectedIndex() + direction, inspectors.size()));
    }

    private void jump(boolean forward) {
        Recording recording = state.recording().get();
        inFront()
                .errors()
                .next(state.cursorSeconds().get(), forward)
                .ifPresentOrElse(
                        state::goTo,
                        () -> shell.notices()
                                .say(
                                        recording == null || recording.referenceBeats() == null
                                                ? "There are no reference beats to compare with"
                                                : "No miss or false beat " + (forward ? "after" : "before")
                                                        + " the cursor in this tab"));
    }

    private void export(String extension) {
        Recording recording = state.recording().get();
        if (recording == null || inFront().result().isEmpty()) {
            shell.notices().say("There is nothing to export yet");
            return;
        }
        shell.dialogs()
                .saveFile(
                        "Export",
                        recording.name() + "-" + inFront().title().toLowerCase(Locale.ROOT) + "." + extension,
                        file -> exportTo(
                                FileNames.extension(file).equals(extension)
                                        ? file
                                        : file.resolveSibling(file.getFileName() + "." + extension)));
    }

    void exportTo(Path file) {
        new LabExport(shell, List.of(overview.figure(), inFront().figure)).write(file);
    }

    Inspector<?> inFront() {
        return inspectors.get(Math.max(0, tabs.getSelectionModel().getSelectedIndex()));
    }

    static String stylesheet() {
        return Objects.requireNonNull(LabView.class.getResource("/org/rhythmdesk/ui/lab.css"))
                .toExternalForm();
    }
}
