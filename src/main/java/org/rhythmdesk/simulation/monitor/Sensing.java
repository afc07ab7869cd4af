package org.rhythmdesk.simulation.monitor;

import java.util.stream.DoubleStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.recording.Beats;

/**
 * How a monitor senses, after Medtronic's description of the Reveal LINQ. After each sensed beat it is blind for a moment;
 * its threshold then falls from a share of that beat's height toward a programmed floor.
 *
 * @param floorMillivolts the programmed sensitivity
 */
public record Sensing(double floorMillivolts) {
    public static final Sensing USUAL = new Sensing(0.035);

    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final Butterworth FILTER = Butterworth.bandPass(2, RATE_HZ, 8, 36);
    private static final double BLIND_SECONDS = 0.15;
    private static final double HIGHEST_THRESHOLD_MILLIVOLTS = 0.65;

    /** Returns the times at which it senses a beat in a signal at 128 Hz, in millivolts. */
    public Beats sense(float[] signal) {
        float[] band = FILTER.zeroPhase(signal);
        DoubleStream.Builder sensed = DoubleStream.builder();
        int blind = (int) (BLIND_SECONDS * RATE_HZ);
        int last = -10 * (int) RATE_HZ;
        double height = 0;
        for (int i = 0; i < band.length; i++) {
            if (Math.abs(band[i]) > threshold(height, (i - last) / RATE_HZ)) {
                sensed.add(i / RATE_HZ);
                height = Peaks.magnitude(band, i, i + blind);
                last = i;
                i += blind;
            }
        }
        return Beats.of(sensed.build().toArray());
    }

    /** Returns the threshold some seconds after a beat of some height. */
    double threshold(double heightMillivolts, double seconds) {
        double share = seconds < 0.3
                ? 0.65
                : seconds < 1.3
                        ? 0.65 - 0.35 * (seconds - 0.3)
                        : seconds < 1.5 ? 0.3 : 0.3 * Math.exp(-4 * (seconds - 1.5));
        return Math.max(floorMillivolts, share * Math.min(heightMillivolts, HIGHEST_THRESHOLD_MILLIVOLTS / 0.65));
    }
}
