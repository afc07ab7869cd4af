package org.rhythmdesk.io;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;

/**
 * What the user says about a file that the file may not say itself. Nothing is checked until a file is read.
 *
 * @param kind the kind of lead to look for
 * @param channel a lead's name or 0-based index; null for the first ECG lead
 * @param reference the name or index of the clean lead beside an ear lead; null to let the reader choose
 * @param rateHz the sampling rate, or null. It wins over a file's own, with a warning if they differ.
 * @param unit {@code V}, {@code mV} or {@code uV}, or null. It is used where a file states no unit, or one that gives
 *     no plausible ECG.
 * @param part which episode, from 1, of a file that holds several; null for all of them, or for the first where only
 *     one can be read
 * @param paper what the user has said about printed strips, by {@link Provenance#layout()}. The entry under {@link
 *     #EVERY_LAYOUT} outranks the others.
 */
public record ReadOptions(
        Kind kind,
        @Nullable String channel,
        @Nullable String reference,
        @Nullable Double rateHz,
        @Nullable String unit,
        @Nullable Integer part,
        Map<String, PaperSettings> paper) {
    /** The key in {@link #paper()} of settings for documents of any layout. */
    public static final String EVERY_LAYOUT = "";

    /** Copies the settings. */
    public ReadOptions {
        paper = Map.copyOf(paper);
    }
    /** Makes options that name no part. */
    public ReadOptions(
            Kind kind,
            @Nullable String channel,
            @Nullable String reference,
            @Nullable Double rateHz,
            @Nullable String unit) {
        this(kind, channel, reference, rateHz, unit, null, Map.of());
    }
    /** Reads the first ECG lead as a monitor's, with the file's own rate and unit. */
    public static final ReadOptions DEFAULT = new ReadOptions(Kind.ICM, null, null, null, null);

    /** Returns a copy that reads only the given episode of a file, counted from 1; null lifts that. */
    public ReadOptions withPart(@Nullable Integer other) {
        return new ReadOptions(kind, channel, reference, rateHz, unit, other, paper);
    }

    /** Returns a copy with these settings for printed strips added to the present ones. */
    public ReadOptions withPaper(Map<String, PaperSettings> more) {
        Map<String, PaperSettings> all = new HashMap<>(more);
        all.putAll(paper);
        return new ReadOptions(kind, channel, reference, rateHz, unit, part, all);
    }

    PaperSettings paperFor(String layout) {
        return paper.getOrDefault(EVERY_LAYOUT, paper.getOrDefault(layout, PaperSettings.NONE));
    }

    /** Returns a copy that looks for the given kind of lead. */
    public ReadOptions withKind(Kind other) {
        return new ReadOptions(other, channel, reference, rateHz, unit, part, paper);
    }

    /**
     * Returns a copy that reads the lead with the given name or 0-based index, or the first ECG lead if that is null.
     */
    public ReadOptions withChannel(@Nullable String other) {
        return new ReadOptions(kind, other, reference, rateHz, unit, part, paper);
    }

    /** Returns a copy with the given name or index for the reference lead; null lets the reader choose. */
    public ReadOptions withReference(@Nullable String other) {
        return new ReadOptions(kind, channel, other, rateHz, unit, part, paper);
    }

    /** Returns a copy with the given rate in place of the file's own; with null, a file that states none is refused. */
    public ReadOptions withRateHz(@Nullable Double other) {
        return new ReadOptions(kind, channel, reference, other, unit, part, paper);
    }

    /** Returns a copy with the given unit for files that state none; with null, such files are read as uncalibrated. */
    public ReadOptions withUnit(@Nullable String other) {
        return new ReadOptions(kind, channel, reference, rateHz, other, part, paper);
    }
}
