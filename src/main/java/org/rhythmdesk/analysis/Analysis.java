package org.rhythmdesk.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;

/**
 * Everything that is derived from a recording.
 *
 * @param modelVersion names the atlas and detector that gave it, and changes whenever they do
 * @param beats the detected beats, or the reviewer's if they were corrected
 * @param noise the stretches that cannot be trusted
 * @param subEpisodes consecutive, covering the whole recording; there is at least one
 * @param events the pauses and runs, in order of onset; they may overlap
 * @param alert the opinion on the trigger, or null if the recording has no trigger
 * @param warnings sentences for the user, from reading the file and from analysing it
 */
public record Analysis(
        String modelVersion,
        Beats beats,
        List<NoiseSpan> noise,
        List<SubEpisode> subEpisodes,
        List<RhythmEvent> events,
        @Nullable Alert alert,
        List<String> warnings) {
    public Analysis {
        noise = List.copyOf(noise);
        subEpisodes = List.copyOf(subEpisodes);
        events = List.copyOf(events);
        warnings = List.copyOf(warnings);
    }
}
