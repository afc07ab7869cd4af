package org.rhythmdesk.recording;

import org.jspecify.annotations.Nullable;

/**
 * What a user says about the strips of a report or a picture. Each value outranks the document.
 *
 * @param mmPerSecond the paper speed, or null to take it from the document
 * @param mmPerMillivolt the gain, or null to take it from the document
 * @param channels how many rows are printed together as simultaneous channels: 1 if each row follows the one before,
 *     and 0 to let the reader judge
 * @param channel which of those channels to read, from 1 at the top
 * @param bottomFirst whether time runs from the lowest row of a page to the highest
 */
public record PaperSettings(
        @Nullable Double mmPerSecond, @Nullable Double mmPerMillivolt, int channels, int channel, boolean bottomFirst) {
    /** Leaves everything to the document. */
    public static final PaperSettings NONE = new PaperSettings(null, null, 0, 1, false);

    /**
     * Checks the values.
     *
     * @throws IllegalArgumentException if the speed or the gain is beyond any paper's, or there is no such channel
     */
    public PaperSettings {
        if (mmPerSecond != null && !(mmPerSecond >= 1 && mmPerSecond <= 400)) {
            throw new IllegalArgumentException("The speed must be from 1 to 400 mm/s");
        }
        if (mmPerMillivolt != null && !(mmPerMillivolt >= 0.1 && mmPerMillivolt <= 2000)) {
            throw new IllegalArgumentException("The gain must be from 0.1 to 2000 mm/mV");
        }
        if (channels < 0 || channel < 1 || channel > Math.max(1, channels)) {
            throw new IllegalArgumentException("There is no channel " + channel + " of " + channels);
        }
    }
}
