package org.rhythmdesk.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file's ECG, as read.
 *
 * @param name the file's name without its extension
 * @param reference the clean lead beside an ear lead, for display, training and scoring only
 * @param referenceBeats the beats annotated beside the file, for display, training and scoring only
 * @param warnings what the reader wants the user to know
 */
public record Recording(
        String name,
        Lead lead,
        Kind kind,
        EpisodeFacts facts,
        @Nullable Lead reference,
        @Nullable Beats referenceBeats,
        List<String> warnings) {
    public Recording {
        warnings = List.copyOf(warnings);
    }

    /** A monitor's lead about which nothing else is known. */
    public static Recording of(String name, Lead lead) {
        return new Recording(name, lead, Kind.ICM, EpisodeFacts.NONE, null, null, List.of());
    }

    public Recording withLead(Lead other) {
        return new Recording(name, other, kind, facts, reference, referenceBeats, warnings);
    }

    public Recording withKind(Kind other) {
        return new Recording(name, lead, other, facts, reference, referenceBeats, warnings);
    }

    public Recording withFacts(EpisodeFacts other) {
        return new Recording(name, lead, kind, other, reference, referenceBeats, warnings);
    }

    public Recording withReferenceBeats(@Nullable Beats other) {
        return new Recording(name, lead, kind, facts, reference, other, warnings);
    }
}
