package org.rhythmdesk.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file's ECG, as read.
 *
 * @param name the file's name without its extension
 * @param lead the lead that is analysed
 * @param kind where that lead was recorded
 * @param facts what the file says about the patient and the episode
 * @param reference null, or the clean lead beside an ear lead, for display, training and scoring only
 * @param referenceBeats null, or the beats annotated beside the file, for display, training and scoring only
 * @param provenance null, unless the episode came out of a report, a picture or a message
 * @param typedWarnings what the reader wants the user to know
 */
public record Recording(
        String name,
        Lead lead,
        Kind kind,
        EpisodeFacts facts,
        @Nullable Lead reference,
        @Nullable Beats referenceBeats,
        @Nullable Provenance provenance,
        List<Warning> typedWarnings) {
    /** Makes a recording whose warnings are sentences alone, of the kind {@link Warning.Kind#UNSPECIFIED}. */
    public Recording(
            String name,
            Lead lead,
            Kind kind,
            EpisodeFacts facts,
            @Nullable Lead reference,
            @Nullable Beats referenceBeats,
            List<String> warnings,
            @Nullable Provenance provenance) {
        this(
                name,
                lead,
                kind,
                facts,
                reference,
                referenceBeats,
                provenance,
                warnings.stream().map(Warning.Kind.UNSPECIFIED::because).toList());
    }

    /** Makes a recording whose samples were read as such, and not recovered from a document. */
    public Recording(
            String name,
            Lead lead,
            Kind kind,
            EpisodeFacts facts,
            @Nullable Lead reference,
            @Nullable Beats referenceBeats,
            List<String> warnings) {
        this(name, lead, kind, facts, reference, referenceBeats, warnings, null);
    }

    /** Copies the warnings. */
    public Recording {
        typedWarnings = List.copyOf(typedWarnings);
    }

    /**
     * Returns a recording of kind {@link Kind#ICM} with no facts, reference or warnings.
     *
     * @param name what to call the episode
     * @param lead the signal to analyse
     */
    public static Recording of(String name, Lead lead) {
        return new Recording(name, lead, Kind.ICM, EpisodeFacts.NONE, null, null, List.of());
    }

    /** Returns the warnings as sentences to show. */
    public List<String> warnings() {
        return typedWarnings.stream().map(Warning::text).toList();
    }

    /** Returns true if any warning is of the given kind. */
    public boolean hasWarning(Warning.Kind wanted) {
        return typedWarnings.stream().anyMatch(warning -> warning.kind() == wanted);
    }

    /** Returns false for an episode whose trace could not be had. Its lead is empty, and a warning says why. */
    public boolean hasTrace() {
        return lead.length() > 0;
    }

    /** Returns a copy with another provenance, or with none if that is null. */
    public Recording withProvenance(@Nullable Provenance other) {
        return new Recording(name, lead, kind, facts, reference, referenceBeats, other, typedWarnings);
    }

    /** Returns a copy with another lead. The reference beats and the trigger's time are not moved to fit it. */
    public Recording withLead(Lead other) {
        return new Recording(name, other, kind, facts, reference, referenceBeats, provenance, typedWarnings);
    }

    /** Returns a copy with another kind of lead, which changes the default detector but not the samples. */
    public Recording withKind(Kind other) {
        return new Recording(name, lead, other, facts, reference, referenceBeats, provenance, typedWarnings);
    }

    /** Returns a copy in which the given facts replace all of the present ones. */
    public Recording withFacts(EpisodeFacts other) {
        return new Recording(name, lead, kind, other, reference, referenceBeats, provenance, typedWarnings);
    }

    /** Returns a copy with other warnings. */
    public Recording withWarnings(List<Warning> others) {
        return new Recording(name, lead, kind, facts, reference, referenceBeats, provenance, others);
    }

    /** Returns a copy with other reference beats, or with none if they are null. */
    public Recording withReferenceBeats(@Nullable Beats other) {
        return new Recording(name, lead, kind, facts, reference, other, provenance, typedWarnings);
    }
}
