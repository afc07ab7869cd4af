package org.rhythmdesk.analysis;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * What a reviewer has corrected in a recording, which an analysis then takes as given.
 *
 * @param beats the times of all the recording's beats, or null to detect them; their types are read anew
 * @param noise the spans that the reviewer marked as noise
 * @param retyped the beats whose type the reviewer set; one that lies on no beat has no effect
 */
public record Corrections(@Nullable Beats beats, List<Span> noise, Beats retyped) {
    /** No corrections, so that everything is detected. */
    public static final Corrections NONE = new Corrections(null, List.of());

    /** Copies the spans. Corrections that the first release stored have no retyped beats. */
    public Corrections {
        noise = List.copyOf(noise);
        retyped = Objects.requireNonNullElse(retyped, Beats.NONE);
    }

    /**
     * Makes corrections that leave every beat's type to the analysis.
     *
     * @param beats all the recording's beats, or null to detect them
     * @param noise the spans that the reviewer marked as noise
     */
    public Corrections(@Nullable Beats beats, List<Span> noise) {
        this(beats, noise, Beats.NONE);
    }

    /** Returns whether nothing has been corrected. */
    public boolean isEmpty() {
        return beats == null && noise.isEmpty() && retyped.count() == 0;
    }
}
