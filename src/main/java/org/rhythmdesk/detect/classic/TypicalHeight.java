package org.rhythmdesk.detect.classic;

import java.util.Arrays;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;

/** The height of a usual beat in a detection signal, before any beat is known. */
final class TypicalHeight {
    /** Anything lower is rounding error on a flat lead. */
    static final double NEGLIGIBLE = 1e-9;

    private static final int OPENING_WINDOWS = 8;

    private TypicalHeight() {}

    /**
     * The most that one beat may raise a detector's level to, so that a burst of artefacts cannot make it miss every
     * later beat.
     */
    static double ceiling(float[] signal, WorkingLead lead) {
        return 1.5 * Sample.of(Peaks.perWindow(signal, lead.samples(2))).quantile(0.8);
    }

    /**
     * Returns the median peak of the first few 2 s windows. It is never far below that of the whole recording, which
     * may start with a pause.
     */
    static double atStart(float[] signal, WorkingLead lead) {
        double[] peaks = Peaks.perWindow(signal, lead.samples(2));
        return Math.max(
                Sample.of(Arrays.copyOf(peaks, Math.min(OPENING_WINDOWS, peaks.length)))
                        .median(),
                0.4 * Sample.of(peaks).quantile(0.7));
    }
}
