package org.rhythmdesk.detect.trace;

import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;

/** Puts a beat's mark where reference annotations stand, which is the R wave even beside a deeper S wave. */
final class MarkPlacing {
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final int REACH_SAMPLES = 11;
    private static final int EARLIER_SAMPLES = 7;
    private static final int LATER_SAMPLES = 2;
    private static final double TALL_SHARE = 0.5;
    private static final double LOG_ODDS_SLACK = 2.5;

    private MarkPlacing() {}

    /** Returns the first tall deflection on which the network puts any weight, or else the network's own position. */
    static double placed(TraceFrames frames, double seconds) {
        float[] band = frames.band();
        double centre = seconds * RATE_HZ;
        double tall = TALL_SHARE * Peaks.magnitude(band, (int) centre - REACH_SAMPLES, (int) centre + REACH_SAMPLES);
        double least = Math.min(0, frames.logitAt(TraceOutput.QRS, seconds)) - LOG_ODDS_SLACK;
        int last = (int) Math.min(band.length - 2, centre + LATER_SAMPLES);
        for (int i = (int) Math.max(1, Math.ceil(centre - EARLIER_SAMPLES)); i <= last; i++) {
            boolean turns = band[i] > 0
                    ? band[i] >= Math.max(band[i - 1], band[i + 1])
                    : band[i] <= Math.min(band[i - 1], band[i + 1]);
            if (turns && Math.abs(band[i]) > tall && frames.logitAt(TraceOutput.QRS, i / RATE_HZ) > least) {
                return Peaks.refined(band, i) / RATE_HZ;
            }
        }
        return seconds;
    }
}
