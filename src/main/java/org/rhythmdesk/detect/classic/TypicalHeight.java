package org.rhythmdesk.detect.classic;

import java.util.Arrays;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Quantiles;

/** The height of a usual beat in a detection signal, before any beat is known. */
final class TypicalHeight {
    /** Anything lower is rounding error on a flat lead. */
    static final double NEGLIGIBLE = 1e-9;

    private static final int OPENING_WINDOWS = 8;

    private TypicalHeight() {}

    /** The most that one beat may raise a detector's level to, so that a burst of artefacts cannot blind it for good. */
    static double ceiling(float[] signal, WorkingLead lead) {
        return 1.5 * Quantiles.of(Peaks.perWindow(signal, lead.samples(2)), 0.8);
    }

    /** The median peak of the first 2 s windows, but not far below the recording's, which may open with a pause. */
    static double atStart(float[] signal, WorkingLead lead) {
        double[] peaks = Peaks.perWindow(signal, lead.samples(2));
        return Math.max(
                Quantiles.median(Arrays.copyOf(peaks, Math.min(OPENING_WINDOWS, peaks.length))),
                0.4 * Quantiles.of(peaks, 0.7));
    }
}
