package org.rhythmdesk.io.source.format;

import java.io.IOException;
import org.rhythmdesk.task.UserException;

/**
 * One signal of a file, not yet read.
 *
 * @param rateHz NaN if the file does not state it
 * @param unit as the file spells it, empty if it gives none
 * @param length known from the header, so that a signal that is too long is refused before it is read
 */
public record Channel(String name, double rateHz, String unit, Loader loader, Length length) {

    /** A channel whose length is only known once it has been read. */
    public Channel(String name, double rateHz, String unit, Loader loader) {
        this(name, rateHz, unit, loader, () -> 0);
    }

    /** A channel whose values are already in memory. */
    public static Channel of(String name, double rateHz, String unit, float[] values) {
        return new Channel(name, rateHz, unit, enough -> new Samples(rateHz, values.clone()), () -> values.length);
    }

    /** Tells how many samples a channel has at least, without reading them. */
    @FunctionalInterface
    public interface Length {
        long samples() throws IOException, UserException;
    }
    /** Asks a loader for every sample. */
    public static final int WHOLE = Integer.MAX_VALUE;

    /** Values in the channel's unit, NaN where missing. The array is the caller's to change. */
    public record Samples(double rateHz, float[] values) {}

    /** Reads a channel. */
    @FunctionalInterface
    public interface Loader {
        /** Reads from the start, and may stop once it has {@code enough} samples. */
        Samples load(int enough) throws IOException, UserException;

        /** Reads every sample for a user who gave the rate, so that times that contradict it are no obstacle. */
        default Samples loadAt(double givenHz) throws IOException, UserException {
            return load(WHOLE);
        }
    }
}
