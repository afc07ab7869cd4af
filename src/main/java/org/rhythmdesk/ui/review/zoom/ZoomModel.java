package org.rhythmdesk.ui.review.zoom;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.BeatEdits;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.timeline.ReviewedSpan;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.review.paper.Display;
import org.rhythmdesk.ui.review.state.Deciding;
import org.rhythmdesk.ui.review.state.ReviewModel;
import org.rhythmdesk.ui.shell.Notices;

/** The enlarged strip's window, cursor and calipers, and the corrections made with them. */
public final class ZoomModel {
    private static final double OPENING_PAPER_MM = 150;
    private static final double LONGEST_SECONDS = 60;
    private static final double AROUND_PAUSE_SECONDS = 1;
    private static final double ON_BEAT_SECONDS = 0.04;

    public final TimeWindow window = new TimeWindow();
    public final DoubleProperty cursor = new SimpleDoubleProperty();
    final ObjectProperty<Optional<Calipers>> calipers = new SimpleObjectProperty<>(Optional.empty());
    public final BooleanProperty marching = new SimpleBooleanProperty();

    private final ReviewModel model;
    private final Deciding deciding;
    private final Display display;
    private final Notices notices;
    private boolean measuring;

    public ZoomModel(ReviewModel model, Deciding deciding, Display display, Notices notices) {
        this.model = model;
        this.deciding = deciding;
        this.display = display;
        this.notices = notices;
        marching.subscribe(on -> calipers.set(calipers.get().map(set -> set.withMarching(on))));
        // The paper keeps its size, so twice the speed shows half the time.
        display.speed.subscribe((before, after) -> window.zoom(before / after, cursor.get()));
    }

    public void openAt(double seconds) {
        window.limitTo(duration());
        window.show(0, OPENING_PAPER_MM / display.speed.get());
        window.centreOn(seconds);
        // A pause can only be judged and measured with the beats at both its ends in view.
        model.traced().get().stream()
                .flatMap(episode -> episode.timeline().spans().stream())
                .filter(span -> span.rhythm() == Rhythm.PAUSE)
                .map(ReviewedSpan::span)
                .filter(pause ->
                        pause.contains(seconds) && pause.durationSeconds() < LONGEST_SECONDS - 2 * AROUND_PAUSE_SECONDS)
                .findFirst()
                .ifPresent(pause -> {
                    window.show(
                            0,
                            Math.max(
                                    window.range().lengthSeconds(),
                                    pause.durationSeconds() + 2 * AROUND_PAUSE_SECONDS));
                    window.centreOn(pause.startSeconds() + pause.durationSeconds() / 2);
                });
        cursor.set(seconds);
        clearCalipers();
    }

    /** Opens on the selected strip: in its pause if it has one, else in its middle. */
    public void openOnSelection() {
        model.traced().get().ifPresent(episode -> {
            Span strip = model.selectedSpan(episode);
            Span wanted = episode.timeline().spans().stream()
                    .filter(span -> span.rhythm() == Rhythm.PAUSE)
                    .map(ReviewedSpan::span)
                    .filter(pause -> pause.overlapSeconds(strip) > 0)
                    .max(Comparator.comparingDouble(strip::overlapSeconds))
                    .orElse(strip);
            openAt(Math.max(wanted.startSeconds(), strip.startSeconds()) + wanted.overlapSeconds(strip) / 2);
        });
    }

    public void zoomBy(double factor) {
        zoomBy(factor, cursor.get());
    }

    public void zoomBy(double factor, double anchorSeconds) {
        window.zoom(Math.min(LONGEST_SECONDS / window.range().lengthSeconds(), factor), anchorSeconds);
    }

    /** Brings the selected strip into view, if the cursor is not in it already. */
    public void followSelection() {
        model.traced()
                .get()
                .map(model::selectedSpan)
                .filter(span -> !span.contains(cursor.get()))
                .ifPresent(span -> {
                    cursor.set((span.startSeconds() + span.endSeconds()) / 2);
                    window.centreOn(cursor.get());
                });
    }

    public void moveCursorTo(double seconds) {
        double inside = Math.max(0, Math.min(duration() - 1e-3, seconds));
        cursor.set(inside);
        if (measuring) {
            calipers.set(calipers.get().map(set -> set.withSecondLeg(inside)));
        }
        if (inside < window.range().startSeconds() || inside > window.range().endSeconds()) {
            window.centreOn(inside);
        }
        model.selectTime(inside);
    }

    /** Moves the cursor to the next beat in the given direction, or by one second if there is none. */
    public void stepCursor(int direction) {
        int index = direction > 0 ? beats().indexFrom(cursor.get() + 1e-3) : beats().indexFrom(cursor.get() - 1e-3) - 1;
        moveCursorTo(index >= 0 && index < beats().count() ? beats().seconds()[index] : cursor.get() + direction);
    }

    /** Returns the time of a nearby beat if there is one, and otherwise the given time. */
    double snapped(double seconds, double reachSeconds) {
        OptionalInt beat = BeatEdits.nearest(beats(), seconds, reachSeconds);
        return beat.isPresent() ? beats().seconds()[beat.getAsInt()] : seconds;
    }

    /** The first press sets a leg at the cursor, and the other follows the cursor until the second press. */
    public void toggleMeasuring() {
        measuring = !measuring;
        if (measuring) {
            calipers.set(Optional.of(new Calipers(cursor.get(), cursor.get(), marching.get())));
        }
    }

    void measure(double fromSeconds, double toSeconds) {
        measuring = false;
        calipers.set(Optional.of(
                new Calipers(Math.max(0, fromSeconds), Math.max(0, Math.min(duration(), toSeconds)), marching.get())));
    }

    void clearCalipers() {
        measuring = false;
        calipers.set(Optional.empty());
    }

    public void addBeat() {
        double seconds = cursor.get();
        deciding.correct("Add beat", episode -> BeatEdits.add(episode, seconds));
    }

    public void deleteBeat() {
        onBeatAt(cursor.get(), "Delete beat", BeatEdits::delete);
    }

    public void retypeBeat(BeatType type) {
        onBeatAt(
                cursor.get(),
                "Retype beat",
                (episode, beat) ->
                        BeatEdits.retype(episode, episode.analysis().beats().keeping(index -> index == beat), type));
    }

    public void moveBeat(double fromSeconds, double toSeconds) {
        if (onBeatAt(fromSeconds, "Move beat", (episode, beat) -> BeatEdits.move(episode, beat, toSeconds))) {
            cursor.set(toSeconds);
        }
    }

    /** Returns the stretch that the calipers span, if they are set. */
    public Optional<Span> measured() {
        return calipers.get().map(Calipers::span).filter(span -> span.durationSeconds() > 0);
    }

    public void toggleNoise() {
        Span span = measured().orElse(null);
        if (span == null) {
            notices.say("Span the stretch with the calipers first: drag across it, or press C");
        } else {
            deciding.correct("Mark noise", episode -> BeatEdits.toggleNoise(episode, span));
            clearCalipers();
        }
    }

    private boolean onBeatAt(double seconds, String title, BiFunction<Episode, Integer, Corrections> edit) {
        if (BeatEdits.nearest(beats(), seconds, ON_BEAT_SECONDS).isEmpty()) {
            notices.say("Put the cursor on a beat first");
            return false;
        }
        deciding.correct(title, episode -> {
            // Looked up again, as an edit made meanwhile may have shifted the beats' numbers.
            OptionalInt beat = BeatEdits.nearest(episode.analysis().beats(), seconds, ON_BEAT_SECONDS);
            return beat.isPresent() ? edit.apply(episode, beat.getAsInt()) : episode.corrections();
        });
        return true;
    }

    private Beats beats() {
        return model.traced().get().map(episode -> episode.analysis().beats()).orElse(Beats.NONE);
    }

    private double duration() {
        return model.traced()
                .get()
                .map(episode -> episode.summary().durationSeconds())
                .orElse(1.0);
    }
}
