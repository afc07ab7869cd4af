package org.rhythmdesk.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;

/**
 * Everything that is derived from a recording.
 *
 * @param modelVersion names the atlas and detector that gave it, and changes whenever they do
 * @param alert null without a trigger
 * @param warnings the reader's and the analysis's own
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
