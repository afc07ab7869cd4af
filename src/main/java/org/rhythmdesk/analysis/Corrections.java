package org.rhythmdesk.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * What a reviewer has corrected in a recording, which an analysis then takes as given.
 *
 * @param beats all of the recording's beats, or null to detect them
 * @param noise the spans that the reviewer marked as noise
 */
public record Corrections(@Nullable Beats beats, List<Span> noise) {
    /** No corrections: the beats are detected, and no noise is marked. */
    public static final Corrections NONE = new Corrections(null, List.of());

    /** Copies the noise spans, which may overlap and be in any order. */
    public Corrections {
        noise = List.copyOf(noise);
    }
}
