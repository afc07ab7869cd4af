package org.rhythmdesk.ui.review;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.TextInputControl;
import javafx.scene.layout.BorderPane;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.store.PatientHistory;
import org.rhythmdesk.ui.review.bulk.FalseAlertsModel;
import org.rhythmdesk.ui.review.bulk.FindingsModel;
import org.rhythmdesk.ui.review.bulk.PatientDayModel;
import org.rhythmdesk.ui.review.bulk.ShelfPane;
import org.rhythmdesk.ui.review.episode.DenoisedOverlay;
import org.rhythmdesk.ui.review.episode.EpisodeActions;
import org.rhythmdesk.ui.review.episode.EpisodeCommands;
import org.rhythmdesk.ui.review.episode.EpisodePane;
import org.rhythmdesk.ui.review.episode.SummaryPane;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.patient.PatientPane;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.worklist.WorklistPane;
import org.rhythmdesk.ui.review.zoom.BeatsPane;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Turns;
import org.rhythmdesk.ui.shell.View;
import org.rhythmdesk.ui.shell.Widgets;

/** The worklist beside the open episode, the gallery of likely false alerts, or a patient's day or history. */
public final class ReviewView implements View {
    private enum Mode {
        EPISODE,
        GALLERY,
        DAY,
        FINDINGS,
        BEATS,
        SUMMARY,
        PATIENT
    }

    private final Session session;
    private final ReviewModel model;
    private final Exits exits;
    private final Deciding deciding;
    private final EpisodeCommands episodeCommands;
    private final EpisodeActions actions;
    private final BorderPane root = new BorderPane();
    private final WorklistPane worklist;
    private final EpisodePane episode;
    private final ObjectProperty<Mode> mode = new SimpleObjectProperty<>(Mode.EPISODE);
    private final BooleanProperty worklistShown = new SimpleBooleanProperty(true);
    private final FalseAlertsModel gallery;
    private final PatientDayModel day;
    private final FindingsModel findings;
    private final Map<Mode, ShelfPane> shelves = new EnumMap<>(Mode.class);
    private @Nullable PatientPane patient;
    private @Nullable BeatsPane beats;
    private @Nullable SummaryPane summary;
    private Runnable onCommandsChanged = () -> {};

    /** The callbacks by which this view reaches the rest of the window. */
    public record Exits(
            Runnable importFiles, Runnable importSamples, Runnable dayReport, ObjDoubleConsumer<Recording> openInLab) {}

    public ReviewView(Session session, Exits exits) {
        this.session = session;
        this.exits = exits;
        model = new ReviewModel(session);
        model.setOnceDrawn(Widgets::onceDrawn);
        deciding = new Deciding(model, session);
        gallery = new FalseAlertsModel(session, card -> open(card.episode().id(), -1));
        day = new PatientDayModel(
                session, model.turns, card -> open(card.episode().id(), -1), signed -> {
                    back();
                    model.moveOnFrom(signed);
                });
        findings = new FindingsModel(session, model, card -> {
            back();
            model.selectTime(card.span().startSeconds() + card.span().durationSeconds() / 2);
        });
        Display display = new Display(session.desk().settings());
        actions = new EpisodeActions(model, deciding, session);
        DenoisedOverlay.attach(model, session, display);
        Button summarise = Widgets.keyButton("Summary", "U", this::showSummary, "small");
        model.traced()
                .subscribe(open -> Widgets.show(
                        summarise,
                        open.filter(one ->
                                        RecordingSummary.existsFor(one.summary().durationSeconds()))
                                .isPresent()));
        episode = new EpisodePane(
                model,
                deciding,
                session,
                display,
                new EpisodePane.Detours(
                        actions::reopen,
                        actions::sendBack,
                        this::showDay,
                        actions::interpret,
                        actions::wordConclusion,
                        actions::followUp,
                        actions.patient::editBackground),
                List.of(
                        summarise,
                        Widgets.iconButton(Feather.LAYERS, "Beats by shape (O)", this::showBeats),
                        Widgets.iconButton(Feather.USER, "The patient's history (H)", this::showPatient),
                        Widgets.iconButton(
                                Feather.FILE_TEXT,
                                "Save the report as PDF (Ctrl+P)",
                                () -> actions.report(display.filters.get()))));
        episodeCommands = new EpisodeCommands(
                model,
                deciding,
                actions,
                episode,
                display,
                new EpisodeCommands.Detours(
                        this::showDay,
                        this::showPatient,
                        this::showGallery,
                        this::showBeats,
                        this::showSummary,
                        this::openInLab,
                        () -> worklistShown.set(!worklistShown.get())));
        worklist = new WorklistPane(model, session, this::showGallery, this::back);
        worklist.prefWidthProperty()
                .bind(Bindings.min(340, Bindings.max(252, root.widthProperty().multiply(0.16))));
        worklist.minWidthProperty().bind(worklist.prefWidthProperty());
        worklistShown.subscribe(shown -> root.setLeft(shown ? worklist : null));
        Runnable readAhead = Widgets.afterDrawing(model::readAhead);
        model.episode().map(open -> open.map(Episode::id).orElse(-1L)).subscribe((before, after) -> {
            readAhead.run();
            // Inversion ends with the episode, or the next patient's trace would seem to have that polarity.
            display.inverted.set(false);
            if (mode.get() == Mode.BEATS || mode.get() == Mode.SUMMARY || mode.get() == Mode.FINDINGS) {
                mode.set(Mode.EPISODE);
            }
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

    public Deciding deciding() {
        return deciding;
    }

    @Override
    public Turns turns() {
        return model.turns;
    }

    /**
     * Sets a listener for changes of the commands, which differ between the strips, the enlarged strip and the gallery.
     */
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
        if (mode.get() == Mode.GALLERY) {
            commands.addAll(gallery.commands());
        }
        if (mode.get() == Mode.DAY) {
            commands.addAll(day.commands());
        }
        if (mode.get() == Mode.FINDINGS) {
            commands.addAll(findings.commands());
        }
        if (mode.get() == Mode.BEATS && beats != null) {
            commands.addAll(beats.commands());
        }
        if (mode.get() == Mode.SUMMARY && summary != null) {
            commands.addAll(summary.commands());
        }
        if (mode.get() == Mode.PATIENT && patient != null) {
            commands.add(Command.of("Go", "Open the selected episode", patient::openSelected, "Enter"));
        }
        if (mode.get() == Mode.EPISODE) {
            commands.addAll(episodeCommands.all());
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

    private void back() {
        mode.set(Mode.EPISODE);
        shown();
    }

    private void showGallery() {
        if (session.blind().get()) {
            return;
        }
        showShelf(Mode.GALLERY, () -> new ShelfPane(gallery, "gallery", this::back));
        gallery.open(model.worklist().filter());
    }

    private void showDay() {
        model.leave(() -> {
            EpisodeSummary open = model.episode().get().map(Episode::summary).orElse(null);
            if (open == null || open.patientId() == null || session.blind().get()) {
                session.shell()
                        .notices()
                        .say(
                                session.blind().get()
                                        ? "A patient's day is hidden in blind mode"
                                        : "This episode names no patient");
                return;
            }
            showShelf(
                    Mode.DAY,
                    () -> new ShelfPane(
                            day,
                            "patient-day",
                            this::back,
                            Widgets.iconButton(Feather.CHEVRON_LEFT, "Previous screen (Left)", () -> day.turnPage(-1)),
                            Widgets.iconButton(Feather.CHEVRON_RIGHT, "Next screen (Right)", () -> day.turnPage(1))));
            day.open(open);
        });
    }

    private void showShelf(Mode wanted, Supplier<ShelfPane> pane) {
        shelves.computeIfAbsent(wanted, absent -> pane.get()).fitTo(root.getHeight());
        mode.set(wanted);
    }

    private void showBeats() {
        if (model.isBlind() || model.traced().get().isEmpty()) {
            session.shell()
                    .notices()
                    .say(
                            model.isBlind()
                                    ? "Beat types are hidden in blind mode"
                                    : "Open an episode with a trace first");
            return;
        }
        if (beats == null) {
            beats = new BeatsPane(
                    model,
                    deciding,
                    session,
                    seconds -> {
                        back();
                        model.selectTime(seconds);
                        episode.enlargeAt(seconds);
                    },
                    this::back);
        }
        beats.open();
        mode.set(Mode.BEATS);
    }

    private void showSummary() {
        Episode open = model.traced()
                .get()
                .filter(one -> RecordingSummary.existsFor(one.summary().durationSeconds()))
                .orElse(null);
        if (open == null || model.isBlind()) {
            session.shell()
                    .notices()
                    .say(
                            model.isBlind()
                                    ? "The summary is hidden in blind mode"
                                    : "Only a recording of five minutes or more has a summary");
            return;
        }
        session.tasks()
                .fetch(
                        () -> RecordingSummary.of(open),
                        found -> found.filter(any -> !model.isBlind()
                                        && model.traced()
                                                .get()
                                                .filter(now -> now.id() == open.id())
                                                .isPresent())
                                .ifPresent(whole -> {
                                    if (summary == null) {
                                        summary = new SummaryPane(
                                                ordinal -> {
                                                    back();
                                                    model.select(ordinal);
                                                },
                                                this::showFindings,
                                                this::back);
                                    }
                                    summary.show(open, whole);
                                    mode.set(Mode.SUMMARY);
                                }));
    }

    private void showFindings(ReviewedFinding kind) {
        model.traced().get().ifPresent(open -> {
            showShelf(
                    Mode.FINDINGS,
                    () -> new ShelfPane(
                            findings,
                            "findings",
                            this::back,
                            Widgets.oncePerClick(
                                    Widgets.keyButton("Reject the ticked", "Shift+Y", findings::reject, "small"))));
            findings.open(open, kind);
        });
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
                        session,
                        actions.patient,
                        id -> open(id, -1),
                        () -> actions.deletePatient(this::back),
                        this::back);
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
                        model.selectedSpan(open).startSeconds()
                                + model.selectedSpan(open).durationSeconds() / 2));
    }

    private void fillCentre() {
        Node wanted = switch (mode.get()) {
            case GALLERY, DAY, FINDINGS -> shelves.get(mode.get());
            case PATIENT -> patient;
            case BEATS -> beats;
            case SUMMARY -> summary;
            case EPISODE -> model.episode().get().isPresent() ? episode : NothingOpen.of(model.worklist(), exits);
        };
        if (wanted != null && wanted != root.getCenter()) {
            root.setCenter(wanted);
            if (root.getScene() != null && !(root.getScene().getFocusOwner() instanceof TextInputControl)) {
                wanted.requestFocus();
            }
        }
    }
}
