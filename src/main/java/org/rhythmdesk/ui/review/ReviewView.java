package org.rhythmdesk.ui.review;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextInputControl;
import javafx.scene.layout.BorderPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.PatientHistory;
import org.rhythmdesk.review.store.Worklist;
import org.rhythmdesk.review.store.WorklistFilter;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.LabelChip;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;
import org.rhythmdesk.ui.shell.Words;

/** The worklist beside the open episode, the gallery of likely false alerts, or a patient's history. */
public final class ReviewView implements View {
    private enum Mode {
        EPISODE,
        GALLERY,
        PATIENT
    }

    private final Session session;
    private final ReviewModel model;
    private final Exits exits;
    private final Display display;
    private final EpisodeActions actions;
    private final BorderPane root = new BorderPane();
    private final WorklistPane worklist;
    private final EpisodePane episode;
    private final ObjectProperty<Mode> mode = new SimpleObjectProperty<>(Mode.EPISODE);
    private final BooleanProperty worklistShown = new SimpleBooleanProperty(true);
    private @Nullable FalseAlertGallery gallery;
    private @Nullable PatientPane patient;
    private Runnable onCommandsChanged = () -> {};

    /** What the view asks of the window around it. */
    public record Exits(
            Runnable importFiles, Runnable importSamples, Runnable dayReport, ObjDoubleConsumer<Recording> openInLab) {}

    public ReviewView(Session session, Exits exits) {
        this.session = session;
        this.exits = exits;
        model = new ReviewModel(session);
        display = new Display(session.desk().settings());
        actions = new EpisodeActions(model, session);
        DenoisedOverlay.attach(model, session, display);
        episode = new EpisodePane(
                model,
                session,
                display,
                actions::reopen,
                List.of(
                        Widgets.iconButton(Feather.USER, "The patient's history (H)", this::showPatient),
                        Widgets.iconButton(Feather.FILE_TEXT, "Save the report as PDF (Ctrl+P)", actions::report)));
        worklist = new WorklistPane(model, session, this::showGallery, this::back);
        worklist.prefWidthProperty()
                .bind(Bindings.min(340, Bindings.max(252, root.widthProperty().multiply(0.16))));
        worklist.minWidthProperty().bind(worklist.prefWidthProperty());
        worklistShown.subscribe(shown -> root.setLeft(shown ? worklist : null));
        model.episode().map(open -> open.map(Episode::id).orElse(-1L)).subscribe((before, after) -> {
            // An inverted trace must not be taken for the next patient's own polarity.
            display.inverted.set(false);
            fillCentre();
        });
        model.worklist().page().subscribe(page -> fillCentre());
        mode.subscribe((before, after) -> {
            fillCentre();
            onCommandsChanged.run();
        });
        episode.zoomed.subscribe((before, after) -> onCommandsChanged.run());
        session.blind().subscribe((before, after) -> mode.set(Mode.EPISODE));
    }

    public ReviewModel model() {
        return model;
    }

    /** The keys differ between the strips, the enlarged strip and the gallery. */
    public void setOnCommandsChanged(Runnable listener) {
        onCommandsChanged = listener;
    }

    public void open(long episodeId, int ordinal) {
        model.open(episodeId, ordinal);
        back();
    }

    @Override
    public Node node() {
        return root;
    }

    @Override
    public void shown() {
        root.getCenter().requestFocus();
    }

    @Override
    public List<Command> commands() {
        List<Command> commands = new ArrayList<>();
        if (mode.get() == Mode.GALLERY && gallery != null) {
            FalseAlertGallery cards = gallery;
            commands.addAll(List.of(
                    Command.of("Gallery", "Sign off the ticked alerts as false", cards::dismissTicked, "Shift+Enter"),
                    Command.of("Gallery", "Tick or untick", cards::toggleSelected, "Space"),
                    Command.of("Gallery", "Open the selected alert", cards::openSelected, "Enter"),
                    Command.of("Gallery", "Next alert", () -> cards.moveSelection(1), "Down")
                            .repeating(),
                    Command.of("Gallery", "Previous alert", () -> cards.moveSelection(-1), "Up")
                            .repeating()));
        }
        if (mode.get() == Mode.EPISODE) {
            commands.addAll(deciding());
            commands.addAll(going());
            commands.addAll(looking());
            commands.addAll(episode.zoomed.get() ? measuring(episode.zoom) : List.of());
        } else {
            commands.add(Command.of("Go", "Back to the episode", this::back, "Esc"));
        }
        commands.add(Command.of(
                "Go",
                "Search the worklist",
                () -> {
                    worklistShown.set(true);
                    worklist.focusSearch();
                },
                "Shortcut+F"));
        return commands;
    }

    private List<Command> deciding() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Decide", "Confirm all, sign off, next", episode::finish, "Shift+Enter"),
                Command.of("Decide", "Confirm the strip", model::confirm, "Enter")));
        for (var label : org.rhythmdesk.recording.Label.values()) {
            commands.add(Command.of(
                    "Decide", "Label: " + label.title(), () -> model.relabel(label), LabelChip.keyOf(label)));
        }
        for (Verdict verdict : Verdict.values()) {
            int digit = verdict.ordinal() + 1;
            commands.add(Command.of(
                    "Decide",
                    "Verdict: " + verdict.title(),
                    () -> model.toggleVerdict(verdict),
                    Integer.toString(digit),
                    "Numpad " + digit));
        }
        commands.addAll(List.of(
                Command.of(
                        "Decide",
                        "Write a note",
                        () -> {
                            episode.evidenceShown.set(true);
                            episode.finishing.editNote();
                        },
                        "W"),
                Command.of("Decide", "Flag for the physician", model::toggleFlag, "F"),
                Command.of("Decide", "Sign off as it stands…", actions::signOffAsItStands),
                Command.of("Decide", "Reopen…", actions::reopen, "R"),
                Command.of("Episode", "Save report as PDF…", actions::report, "Shortcut+P"),
                Command.of("Episode", "Patient's history", this::showPatient, "H"),
                Command.of("Episode", "Open in Lab", this::openInLab, "L"),
                Command.of("Episode", "Audit trail…", actions::showAuditTrail),
                Command.of("Episode", "Export beats…", actions::exportBeats),
                Command.of("Episode", "Change kind…", actions::changeKind),
                Command.of("Episode", "Delete episode…", actions::deleteEpisode)));
        return commands;
    }

    private List<Command> going() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Go", "Next strip", () -> model.moveSelection(1), "Down")
                        .repeating(),
                Command.of("Go", "Previous strip", () -> model.moveSelection(-1), "Up")
                        .repeating(),
                Command.of("Go", "Next episode", () -> model.step(1), "J", "Page Down")
                        .repeating(),
                Command.of("Go", "Previous episode", () -> model.step(-1), "K", "Page Up")
                        .repeating(),
                Command.of("Go", "Next finding in the recording", model::selectNextFinding, "S"),
                Command.of("Go", "Gallery of likely false alerts", this::showGallery, "G")));
        if (!episode.zoomed.get()) {
            commands.add(Command.of("Go", "Next minute", () -> model.turnPage(1), "Right")
                    .repeating());
            commands.add(Command.of("Go", "Previous minute", () -> model.turnPage(-1), "Left")
                    .repeating());
        }
        return commands;
    }

    private List<Command> looking() {
        return List.of(
                Command.of("View", "Enlarge, measure and correct", toggle(episode.zoomed), "Z"),
                Command.of("View", "Denoised overlay", toggle(display.denoised), "D"),
                Command.of("View", "Invert", toggle(display.inverted), "I"),
                Command.of("View", "More gain", () -> display.stepGain(1), "'+'", "'='"),
                Command.of("View", "Less gain", () -> display.stepGain(-1), "'-'"),
                Command.of("View", "Automatic gain", () -> display.gain.set(Display.AUTOMATIC), "0"),
                Command.of("View", "Beat markers", toggle(display.marks), "Shift+B"),
                Command.of("View", "Evidence panel", toggle(episode.evidenceShown), "E"),
                Command.of("View", "Worklist panel", toggle(worklistShown), "Shift+E"));
    }

    private List<Command> measuring(ZoomModel zoom) {
        return List.of(
                Command.of("Measure", "Cursor to the next beat", () -> zoom.stepCursor(1), "Right")
                        .repeating(),
                Command.of("Measure", "Cursor to the previous beat", () -> zoom.stepCursor(-1), "Left")
                        .repeating(),
                Command.of(
                                "Measure",
                                "Cursor on by 10 ms",
                                () -> zoom.moveCursorTo(zoom.cursor.get() + 0.01),
                                "Shift+Right")
                        .repeating(),
                Command.of(
                                "Measure",
                                "Cursor back by 10 ms",
                                () -> zoom.moveCursorTo(zoom.cursor.get() - 0.01),
                                "Shift+Left")
                        .repeating(),
                Command.of("Measure", "Calipers: first leg, second leg", zoom::toggleMeasuring, "C"),
                Command.of("Measure", "March out", toggle(zoom.marching), "M"),
                Command.of("Measure", "Zoom in", () -> zoom.zoomBy(0.7), "Shift+Up")
                        .repeating(),
                Command.of("Measure", "Zoom out", () -> zoom.zoomBy(1 / 0.7), "Shift+Down")
                        .repeating(),
                Command.of("Measure", "Add a beat", zoom::addBeat, "B"),
                Command.of("Measure", "Delete the beat", zoom::deleteBeat, "Delete", "Backspace"),
                Command.of(
                        "Measure",
                        "Move the beat later",
                        () -> zoom.moveBeat(zoom.cursor.get(), zoom.cursor.get() + 0.01),
                        "Shortcut+Right"),
                Command.of(
                        "Measure",
                        "Move the beat earlier",
                        () -> zoom.moveBeat(zoom.cursor.get(), zoom.cursor.get() - 0.01),
                        "Shortcut+Left"),
                Command.of("Measure", "Mark or unmark noise", zoom::toggleNoise, "Shift+X"),
                Command.of("Measure", "Back to the strips", () -> episode.zoomed.set(false), "Esc"));
    }

    private void back() {
        mode.set(Mode.EPISODE);
        shown();
    }

    private void showGallery() {
        if (session.blind().get()) {
            return;
        }
        if (gallery == null) {
            gallery = new FalseAlertGallery(session, id -> open(id, -1), this::back);
        }
        gallery.open(model.worklist().filter(), root.getHeight());
        mode.set(Mode.GALLERY);
    }

    private void showPatient() {
        Episode open = model.episode().get().orElse(null);
        String patientId = open == null ? null : open.summary().patientId();
        if (open == null || patientId == null || session.blind().get()) {
            session.shell()
                    .notices()
                    .say(
                            session.blind().get()
                                    ? "A patient's history is hidden in blind mode"
                                    : "This episode names no patient");
            return;
        }
        int ordinal = model.selected().get();
        session.tasks().queue(() -> PatientHistory.of(session.workspace(), patientId), history -> {
            if (patient == null) {
                patient = new PatientPane(
                        session, id -> open(id, -1), () -> actions.deletePatient(this::back), this::back);
            }
            patient.show(open, ordinal, history);
            mode.set(Mode.PATIENT);
        });
    }

    private void openInLab() {
        model.episode()
                .get()
                .ifPresent(open -> exits.openInLab.accept(
                        open.recording(),
                        open.analysis()
                                .subEpisodes()
                                .get(model.selected().get())
                                .span()
                                .startSeconds()));
    }

    private void fillCentre() {
        Node wanted = switch (mode.get()) {
            case GALLERY -> gallery;
            case PATIENT -> patient;
            case EPISODE ->
                model.episode().get().isPresent()
                        ? episode
                        : nothingOpen(model.worklist().page().get());
        };
        if (wanted != null && wanted != root.getCenter()) {
            root.setCenter(wanted);
            if (root.getScene() != null && !(root.getScene().getFocusOwner() instanceof TextInputControl)) {
                wanted.requestFocus();
            }
        }
    }

    private Node nothingOpen(Worklist.Page page) {
        if (page == Worklist.Page.UNKNOWN || !page.episodes().isEmpty()) {
            return new Label();
        }
        if (page.total() == 0) {
            Button samples = Widgets.button("Try the simulated samples", exits.importSamples);
            samples.setId("samples");
            return Widgets.emptyState(
                    Feather.ACTIVITY,
                    "No episodes yet",
                    "Drop ECG files or folders on this window, or import them from the File menu. "
                            + "Every 10 s strip arrives with a suggested label, for you to confirm or change.",
                    Widgets.button("Import files…", exits.importFiles, "accent"),
                    samples);
        }
        if (page.open() == 0 && model.worklist().status.get() == WorklistFilter.Status.TO_REVIEW) {
            return Widgets.emptyState(
                    Feather.CHECK_CIRCLE,
                    "All reviewed",
                    Words.count(page.signedOffToday(), "episode") + " signed off today.",
                    Widgets.button("Save the day's report…", exits.dayReport, "accent"),
                    Widgets.button(
                            "Show signed off", () -> model.worklist().status.set(WorklistFilter.Status.SIGNED_OFF)));
        }
        return Widgets.emptyState(
                Feather.SEARCH,
                "No episode matches",
                "Change the search or the filters.",
                Widgets.button("Show all to review", model.worklist()::clearFilter));
    }

    private static Runnable toggle(BooleanProperty state) {
        return () -> state.set(!state.get());
    }
}
