package org.rhythmdesk.detect;

import java.util.List;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * A detector's beats, with what it learned about the lead's quality while finding them.
 *
 * @param beats the beats that were found
 * @param unreadable the spans in which the detector could not follow a heartbeat; no pause is reported there
 * @param warnings sentences to show to the user
 */
public record Detection(Beats beats, List<Span> unreadable, List<String> warnings) {
    /** Copies the lists. */
    public Detection {
        unreadable = List.copyOf(unreadable);
        warnings = List.copyOf(warnings);
    }

    /** Returns the given beats with no unreadable spans and no warnings. */
    public static Detection of(Beats beats) {
        return new Detection(beats, List.of(), List.of());
    }
}
