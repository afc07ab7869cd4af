package org.rhythmdesk.recording;

import java.util.Arrays;

/**
 * One evenly sampled signal. Sample {@code i} lies at {@code i / rateHz} seconds, and a missing sample is NaN.
 *
 * <p>The array is shared, not copied, because a week of signal fills most of a gigabyte: never write to it.
 *
 * @param calibrated false when the file fixes no unit, so that the values are in arbitrary units
 */
public record Lead(String name, double rateHz, float[] millivolts, boolean calibrated) {
    public Lead {
        if (!(rateHz > 0) || Double.isInfinite(rateHz)) {
            throw new IllegalArgumentException("The rate must be positive, not " + rateHz);
        }
    }

    /** A calibrated lead. */
    public Lead(String name, double rateHz, float[] millivolts) {
        this(name, rateHz, millivolts, true);
    }

    public int length() {
        return millivolts.length;
    }

    public double durationSeconds() {
        return millivolts.length / rateHz;
    }

    /** The index nearest to a time, from 0 to {@link #length()} inclusive. */
    public int indexAt(double seconds) {
        return (int) Math.max(0, Math.min(millivolts.length, Math.round(seconds * rateHz)));
    }

    /** A copy of a stretch, whose time starts at zero. */
    public Lead slice(Span span) {
        return withMillivolts(Arrays.copyOfRange(millivolts, indexAt(span.startSeconds()), indexAt(span.endSeconds())));
    }

    public Lead withMillivolts(float[] samples) {
        return new Lead(name, rateHz, samples, calibrated);
    }
}
