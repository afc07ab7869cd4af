package org.rhythmdesk.io;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Kind;

/**
 * What the user says about a file that the file may not say itself.
 *
 * @param channel a lead's name or 0-based index; null for the first ECG lead
 * @param reference the name or index of the clean lead beside an ear lead
 * @param rateHz the rate, for files that don't state it
 * @param unit {@code V}, {@code mV} or {@code uV}, for files that don't state it
 */
public record ReadOptions(
        Kind kind,
        @Nullable String channel,
        @Nullable String reference,
        @Nullable Double rateHz,
        @Nullable String unit) {
    public static final ReadOptions DEFAULT = new ReadOptions(Kind.ICM, null, null, null, null);

    public ReadOptions withKind(Kind other) {
        return new ReadOptions(other, channel, reference, rateHz, unit);
    }

    public ReadOptions withChannel(@Nullable String other) {
        return new ReadOptions(kind, other, reference, rateHz, unit);
    }

    public ReadOptions withReference(@Nullable String other) {
        return new ReadOptions(kind, channel, other, rateHz, unit);
    }

    public ReadOptions withRateHz(@Nullable Double other) {
        return new ReadOptions(kind, channel, reference, other, unit);
    }

    public ReadOptions withUnit(@Nullable String other) {
        return new ReadOptions(kind, channel, reference, rateHz, other);
    }
}
