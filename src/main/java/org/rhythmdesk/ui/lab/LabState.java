package org.rhythmdesk.ui.lab;

import java.util.List;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatErrors;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.ui.chart.TimeWindow;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;

/** What the inspectors share: the recording, the stretch on screen and the cursor. */
final class LabState {
    private final ObjectProperty<@Nullable Recording> recording = new SimpleObjectProperty<>();
    private final TimeWindow window = new TimeWindow();
    private final DoubleProperty cursorSeconds = new SimpleDoubleProperty();
    private final ObjectProperty<List<Plotted>> highlights = new SimpleObjectProperty<>(List.of());

    ObjectProperty<@Nullable Recording> recording() {
        return recording;
    }

    TimeWindow window() {
        return window;
    }

    DoubleProperty cursorSeconds() {
        return cursorSeconds;
    }

    /** What the inspector in front lays over the main trace. */
    ObjectProperty<List<Plotted>> highlights() {
        return highlights;
    }

    /** Makes a panel on the shared time axis, where a click moves the cursor. */
    Panel panel(double leastHeight) {
        return new Panel(leastHeight).follow(window, cursorSeconds).onPick(cursorSeconds::set);
    }

    /** Moves the cursor, and the view if the cursor would be at its edge or beyond. */
    void goTo(double seconds) {
        Recording open = recording.get();
        double at = Math.max(0, Math.min(open == null ? 0 : open.lead().durationSeconds(), seconds));
        cursorSeconds.set(at);
        double margin = 0.1 * window.range().lengthSeconds();
        if (at < window.range().startSeconds() + margin || at > window.range().endSeconds() - margin) {
            window.centreOn(at);
        }
    }

    /**
     * Returns how near a detection must be to a reference beat to match it, as the papers set it for this kind of lead.
     */
    static double toleranceSeconds(Recording recording) {
        return recording.kind() == Kind.EAR ? 0.04 : 0.15;
    }

    static BeatErrors errors(Recording recording, Beats detected) {
        Beats reference = recording.referenceBeats();
        return reference == null ? BeatErrors.NONE : BeatErrors.of(reference, detected, toleranceSeconds(recording));
    }

    /** The count of beats, and their score if there is a reference. */
    static String summary(Recording recording, Beats detected) {
        Beats reference = recording.referenceBeats();
        if (reference == null) {
            return detected.count() + " beats";
        }
        BeatScore score = BeatScore.of(reference, detected, toleranceSeconds(recording));
        return detected.count() + " beats, " + score.missed() + " missed, " + score.invented() + " false";
    }
}
