package org.rhythmdesk.dsp;

import org.rhythmdesk.recording.Lead;

/** A lead as an implanted monitor would store it: 128 Hz, from 0.5 to 40 Hz, with gaps bridged. */
public final class MonitorBand {
    public static final double RATE_HZ = 128;

    private static final Butterworth HIGH_PASS = Butterworth.highPass(2, RATE_HZ, 0.5);
    private static final Butterworth LOW_PASS = Butterworth.lowPass(4, RATE_HZ, 40);

    /**
     * The least height that is assumed of a beat, so that a calibrated lead's quiet baseline is never scaled up to look
     * like beats.
     */
    private static final double LEAST_HEIGHT_MILLIVOLTS = 0.05;

    private MonitorBand() {}

    public static float[] of(Lead lead) {
        return filtered(Resampling.resample(Gaps.bridged(lead.millivolts()), lead.rateHz(), RATE_HZ));
    }

    public static float[] filtered(float[] at128Hz) {
        return LOW_PASS.zeroPhase(HIGH_PASS.zeroPhase(at128Hz));
    }

    /**
     * The height of a usual beat: a high quantile of the peaks of 2 s windows. It stays near the beats when a long pause
     * fills most windows, and when a brief artefact towers over them.
     */
    public static double typicalHeight(float[] band, boolean calibrated) {
        double[] peaks = Peaks.perWindow(band, (int) (2 * RATE_HZ));
        double usual = Sample.of(peaks).quantile(0.6);
        double high = Math.min(0.4 * Sample.of(peaks).quantile(0.9), 8 * usual);
        return Math.max(Math.max(usual, high), calibrated ? LEAST_HEIGHT_MILLIVOLTS : 1e-9);
    }
}
