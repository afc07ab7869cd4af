package org.rhythmdesk.evaluation.denoise;

import java.util.stream.DoubleStream;
import org.rhythmdesk.recording.Beats;

/** How far the heart rate of some beats lies from that of the reference beats. */
public final class HeartRateError {
    private static final double STEP_SECONDS = 0.25;

    private HeartRateError() {}

    /**
     * Returns the mean absolute difference in beats a minute, over time, between the two beat-to-beat rates. Where there
     * is no interval among the found beats, their rate counts as zero.
     *
     * @param reference at least two beats
     */
    public static double bpm(Beats found, Beats reference) {
        double last = reference.seconds()[reference.count() - 1];
        return DoubleStream.iterate(
                        reference.seconds()[0] + STEP_SECONDS / 2,
                        seconds -> seconds < last,
                        seconds -> seconds + STEP_SECONDS)
                .map(seconds -> Math.abs(rateAt(found, seconds) - rateAt(reference, seconds)))
                .average()
                .orElse(0);
    }

    private static double rateAt(Beats beats, double seconds) {
        int next = beats.indexFrom(seconds);
        return next == 0 || next == beats.count() ? 0 : 60 / (beats.seconds()[next] - beats.seconds()[next - 1]);
    }
}
