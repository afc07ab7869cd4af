package org.rhythmdesk.ui.review.episode;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import org.rhythmdesk.dsp.DisplayFilter;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Outbox;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.review.state.TimelineModel;
import org.rhythmdesk.ui.review.zoom.ZoomModel;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.LabelChip;

/** The menus and keys while an episode is on screen. */
public record EpisodeCommands(
        ReviewModel model,
        Deciding deciding,
        EpisodeActions actions,
        EpisodePane episode,
        Display display,
        Detours detours) {
    /** The callbacks that leave the episode, or change the view around it. */
    public record Detours(
            Runnable day,
            Runnable patient,
            Runnable gallery,
            Runnable beats,
            Runnable summary,
            Runnable lab,
            Runnable worklist) {}

    public List<Command> all() {
        return Stream.of(
                        decisions(),
                        rhythms(episode.timeline),
                        going(),
                        looking(),
                        episode.zoomed.get() ? measuring(episode.zoom) : List.<Command>of(),
                        episode.zoomed.get() ? retyping(episode.zoom) : List.<Command>of())
                .flatMap(List::stream)
                .toList();
    }

    private List<Command> decisions() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Decide", "Confirm all, sign off, next", episode::finish, "Shift+Enter"),
                Command.of("Decide", "Confirm the strip", deciding::confirm, "Enter")));
        for (var label : Label.values()) {
            commands.add(Command.of(
                    "Decide", "Label: " + label.title(), () -> deciding.relabel(label), LabelChip.keyOf(label)));
        }
        for (Verdict verdict : Verdict.values()) {
            int digit = verdict.ordinal() + 1;
            commands.add(Command.of(
                    "Decide",
                    "Verdict: " + verdict.title(),
                    () -> deciding.toggleVerdict(verdict),
                    Integer.toString(digit),
                    "Numpad " + digit));
        }
        commands.addAll(List.of(
                Command.of("Decide", "Verdict: false, with the next cause", deciding::stepCause, "4", "Numpad 4"),
                Command.of("Decide", "Write a note, or on a signed episode the interpretation", this::write, "W")
                        .apart(),
                Command.of("Decide", "Word the conclusion…", actions::wordConclusion, "Shift+L"),
                Command.of("Decide", "Contact the patient, or close that…", actions::followUp, "Shift+F"),
                Command.of("Decide", "Flag for the physician", deciding::toggleFlag, "F"),
                Command.of("Decide", "Sign off as it stands…", actions::signOffAsItStands)
                        .apart(),
                Command.of("Decide", "Reopen…", actions::reopen, "R"),
                Command.of("Decide", "Countersign", deciding::countersign).apart(),
                Command.of("Decide", "Send back to the reviewer…", actions::sendBack, "Shift+R"),
                Command.of("Episode", "Save report as PDF…", () -> actions.report(display.filters.get()), "Shortcut+P"),
                Command.of("Episode", "Save result as HL7…", () -> actions.message(Outbox.Format.HL7)),
                Command.of("Episode", "Save result as FHIR…", () -> actions.message(Outbox.Format.FHIR)),
                Command.of("Episode", "Patient's day", detours.day, "Shift+G").apart(),
                Command.of("Episode", "Patient's indication…", actions.patient::editIndication, "Shift+H"),
                Command.of("Episode", "Patient's background…", actions.patient::editBackground, "Shift+I"),
                Command.of("Episode", "Patient's period report…", actions.patient::periodReport),
                Command.of("Episode", "Patient's history", detours.patient, "H"),
                Command.of("Episode", "Beats by shape", detours.beats, "O"),
                Command.of("Episode", "Summary of a long recording", detours.summary, "U"),
                Command.of("Episode", "Open in Lab", detours.lab, "L"),
                Command.of("Episode", "Audit trail…", actions::showAuditTrail),
                Command.of("Episode", "Export beats…", actions::exportBeats),
                Command.of("Episode", "Change kind…", actions::changeKind).apart(),
                Command.of("Episode", "Move to another patient…", actions.identity::moveEpisode),
                Command.of("Episode", "Merge this patient into another…", actions.identity::mergePatient),
                Command.of("Episode", "Settle the identity conflict…", actions.identity::settleConflict),
                Command.of("Episode", "Delete episode…", actions::deleteEpisode)));
        return commands;
    }

    private void write() {
        if (model.episode().get().filter(open -> open.summary().isSignedOff()).isPresent()) {
            actions.interpret();
        } else {
            episode.evidenceShown.set(true);
            episode.finishing.editNote();
        }
    }

    private List<Command> rhythms(TimelineModel timeline) {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Rhythm", "Next span", () -> timeline.step(1), "'.'").repeating(),
                Command.of("Rhythm", "Previous span", () -> timeline.step(-1), "','")
                        .repeating(),
                Command.of("Rhythm", "Accept it", timeline::accept, "Y").apart(),
                Command.of("Rhythm", "Reject it", timeline::reject, "Shift+Y"),
                Command.of("Rhythm", "Rename it, or name the calipers' stretch…", episode::nameRhythm, "Q")));
        if (episode.zoomed.get()) {
            commands.add(Command.of(
                    "Rhythm",
                    "Move its start to the cursor",
                    () -> timeline.moveStart(episode.zoom.cursor.get()),
                    "Home"));
            commands.add(Command.of(
                    "Rhythm", "Move its end to the cursor", () -> timeline.moveEnd(episode.zoom.cursor.get()), "End"));
            commands.add(Command.of("Rhythm", "Keep the calipers' reading…", episode.enlarged::keepReading, "Shift+C"));
        }
        return commands;
    }

    private List<Command> going() {
        List<Command> commands = new ArrayList<>(List.of(
                Command.of("Go", "Next strip", () -> model.moveSelection(1), "Down")
                        .repeating(),
                Command.of("Go", "Previous strip", () -> model.moveSelection(-1), "Up")
                        .repeating(),
                Command.of("Go", "Next episode", () -> model.step(1), "J", "Page Down")
                        .apart()
                        .repeating(),
                Command.of("Go", "Previous episode", () -> model.step(-1), "K", "Page Up")
                        .repeating(),
                Command.of("Go", "Next finding in the recording", model::selectNextFinding, "S"),
                Command.of("Go", "Gallery of likely false alerts", detours.gallery, "G")));
        if (!episode.zoomed.get()) {
            commands.add(Command.of("Go", "Next minute", () -> episode.turnPage(1), "Right")
                    .repeating());
            commands.add(Command.of("Go", "Previous minute", () -> episode.turnPage(-1), "Left")
                    .repeating());
        }
        return commands;
    }

    private Command filter(DisplayFilter filter, String key) {
        return Command.of(
                "View",
                "Filter: " + filter.title(),
                toggle(Objects.requireNonNull(display.filtering.get(filter))),
                key);
    }

    private List<Command> looking() {
        return List.of(
                Command.of(
                        "View",
                        "Enlarge, measure and correct",
                        () -> model.withTrace(open -> episode.zoomed.set(!episode.zoomed.get())),
                        "Z"),
                Command.of("View", "Source document", toggle(episode.sourceShown), "V"),
                Command.of("View", "Denoised overlay", toggle(display.denoised), "D"),
                Command.of("View", "Swap the raw and denoised traces", display::swapTraces, "Shift+D"),
                filter(DisplayFilter.BASELINE, "Shortcut+Shift+B"),
                filter(DisplayFilter.MAINS, "Shortcut+Shift+H"),
                filter(DisplayFilter.MUSCLE, "Shortcut+Shift+M"),
                Command.of("View", "Invert", toggle(display.inverted), "I"),
                Command.of("View", "More gain", () -> display.stepGain(1), "'+'", "'='")
                        .apart(),
                Command.of("View", "Less gain", () -> display.stepGain(-1), "'-'"),
                Command.of("View", "Automatic gain", () -> display.gain.set(Display.AUTOMATIC), "0"),
                Command.of("View", "Beat markers", toggle(display.marks), "Shift+B")
                        .apart(),
                Command.of("View", "P-wave ticks", toggle(display.pWaves), "Shift+W"),
                Command.of("View", "Evidence panel", toggle(episode.evidenceShown), "E"),
                Command.of("View", "Worklist panel", detours.worklist, "Shift+E"));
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
                Command.of("Measure", "Calipers: first leg, second leg", zoom::toggleMeasuring, "C")
                        .apart(),
                Command.of("Measure", "March out", toggle(zoom.marching), "M"),
                Command.of("Measure", "Zoom in", () -> zoom.zoomBy(0.7), "Shift+Up")
                        .repeating(),
                Command.of("Measure", "Zoom out", () -> zoom.zoomBy(1 / 0.7), "Shift+Down")
                        .repeating(),
                Command.of("Measure", "Add a beat", zoom::addBeat, "B").apart(),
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
                Command.of("Measure", "Back to the strips", () -> episode.zoomed.set(false), "Esc")
                        .apart());
    }

    private static List<Command> retyping(ZoomModel zoom) {
        return Stream.of(BeatType.values())
                .map(type -> Command.of(
                        "Measure",
                        "Type the beat: " + type.title(),
                        () -> zoom.retypeBeat(type),
                        "Shift+" + type.letter()))
                .toList();
    }

    private static Runnable toggle(BooleanProperty state) {
        return () -> state.set(!state.get());
    }
}
