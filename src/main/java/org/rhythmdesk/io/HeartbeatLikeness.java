package org.rhythmdesk.io;

import java.util.Arrays;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;

/** Tells an ECG from other signals when the names do not: it has sharp, lone peaks of like height at a heart's pace. */
final class HeartbeatLikeness {
    private static final double WINDOW_SECONDS = 2;
    private static final double LEAST_CREST = 5.5;
    private static final double MOST_TYPICAL_SPREAD = 3;

    private HeartbeatLikeness() {}

    static boolean holds(float[] samples, double rateHz) {
        int window = (int) (WINDOW_SECONDS * rateHz);
        if (!(rateHz >= 40) || samples.length < window) {
            return false;
        }
        float[] band = Butterworth.bandPass(2, rateHz, 5, 25).zeroPhase(Gaps.bridged(samples));
        for (int i = 0; i < band.length; i++) {
            band[i] = Math.abs(band[i]);
        }
        double[] peaks = new double[band.length / window];
        Arrays.setAll(
                peaks,
                w -> Range.of(Arrays.copyOfRange(band, w * window, (w + 1) * window))
                        .highest());
        double typicalPeak = Sample.of(peaks).median();
        return typicalPeak > LEAST_CREST * Sample.of(band).median()
                && typicalPeak < MOST_TYPICAL_SPREAD * Sample.of(peaks).quantile(0.2);
    }
}
