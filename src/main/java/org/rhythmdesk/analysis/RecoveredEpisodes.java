package org.rhythmdesk.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Trigger;

/** What the analysis does differently for an episode that came out of a document. */
final class RecoveredEpisodes {
    private RecoveredEpisodes() {}

    /** A picture rounds off every peak and can hide small waves, so its episode is always looked at on its own. */
    static Alert guarded(Alert alert, @Nullable Provenance provenance) {
        return provenance != null && provenance.medium() == Provenance.Medium.PICTURE
                ? new Alert(alert.trigger(), alert.opinion(), alert.grounds(), alert.cause(), false)
                : alert;
    }

    /** Without a trace there is nothing to measure, so an alert stays uncertain. */
    static Analysis withoutTrace(Recording recording, String modelVersion) {
        Trigger trigger = recording.facts().trigger();
        Alert alert = trigger == null ? null : new Alert(trigger, Opinion.UNCERTAIN, "No trace to check it against");
        return new Analysis(modelVersion, Beats.NONE, List.of(), List.of(), List.of(), alert, recording.warnings());
    }
}
