package org.rhythmdesk.analysis;

import java.util.List;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;

/** The analysis of an episode whose document gave no trace. */
final class RecoveredEpisodes {
    private RecoveredEpisodes() {}

    /** Without a trace there is nothing to measure, so an alert stays uncertain. */
    static Analysis withoutTrace(Recording recording, String modelVersion) {
        Trigger trigger = recording.facts().trigger();
        Alert alert = trigger == null ? null : new Alert(trigger, Opinion.UNCERTAIN, "No trace to check it against");
        return new Analysis(modelVersion, Beats.NONE, List.of(), List.of(), List.of(), alert, recording.warnings());
    }
}
