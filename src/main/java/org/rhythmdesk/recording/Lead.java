package org.rhythmdesk.recording;

import java.util.Arrays;

/**
 * One evenly sampled signal. Sample {@code i} lies at {@code i / rateHz} seconds, and a missing sample is NaN.
 *
 * <p>The array is shared, not copied, because a week of signal fills most of a gigabyte: never write to it.
 *
 * @param name the lead's name in its file
 * @param rateHz the number of samples in a second
 * @param millivolts the samples, of which there may be none
 * @param calibrated false when the file fixes no unit, so that the values are in arbitrary units
 */
public record Lead(String name, double rateHz, float[] millivolts, boolean calibrated) {
    /**
     * Checks the rate.
     *
     * @throws IllegalArgumentException unless the rate is positive and finite
     */
    public Lead {
        if (!(rateHz > 0) || Double.isInfinite(rateHz)) {
            throw new IllegalArgumentException("The rate must be positive, not " + rateHz);
        }
    }

    /**
     * Makes a calibrated lead, whose samples really are in millivolts.
     *
     * @throws IllegalArgumentException unless the rate is positive and finite
     */
    public Lead(String name, double rateHz, float[] millivolts) {
        this(name, rateHz, millivolts, true);
    }

    /** Returns the number of samples, missing ones included. */
    public int length() {
        return millivolts.length;
    }

    /** Returns the number of samples divided by the rate. */
    public double durationSeconds() {
        return millivolts.length / rateHz;
    }

    /**
     * Finds the sample nearest to a time.
     *
     * @param seconds any time; one outside the lead is moved to the nearer end
     * @return an index from 0 to {@link #length()} inclusive, so it can be one past the last sample
     */
    public int indexAt(double seconds) {
        return (int) Math.max(0, Math.min(millivolts.length, Math.round(seconds * rateHz)));
    }

    /**
     * Returns a copy of a stretch of this lead, whose time starts again at zero.
     *
     * @param span the stretch; whatever lies outside the lead is left out, so the copy can be empty
     * @throws IllegalArgumentException if the span's end falls on an earlier sample than its start
     */
    public Lead slice(Span span) {
        return withMillivolts(Arrays.copyOfRange(millivolts, indexAt(span.startSeconds()), indexAt(span.endSeconds())));
    }

    /**
     * Returns a lead with the same name, rate and calibration, but other samples.
     *
     * @param samples of any length; the array is not copied
     */
    public Lead withMillivolts(float[] samples) {
        return new Lead(name, rateHz, samples, calibrated);
    }
}
