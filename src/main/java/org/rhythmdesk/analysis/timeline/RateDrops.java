package org.rhythmdesk.analysis.timeline;

import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Measures sudden falls in the heart rate. */
public record RateDrops(MeasuredLead measured) {
    private static final int INTERVALS_BEFORE = 10;
    private static final int INTERVALS_AFTER = 6;
    /** The fall itself may take this many beats, which count on neither side. */
    private static final int FALLING_BEATS = 3;

    /** Returns by what share the rate after a beat lies below the rate before it. One long gap or bigeminy is no drop. */
    double shareAt(int beat) {
        double[] at = measured.beats().seconds();
        int settled = beat - FALLING_BEATS;
        if (settled < INTERVALS_BEFORE || beat + INTERVALS_AFTER >= at.length) {
            return 0;
        }
        double before = (at[settled] - at[settled - INTERVALS_BEFORE]) / INTERVALS_BEFORE;
        double mean = (at[beat + INTERVALS_AFTER] - at[beat]) / INTERVALS_AFTER;
        if (mean < 1.1 * before || measured.noSignal().overlapSeconds(spanAfter(beat)) > 0) {
            return 0;
        }
        return 1
                - before
                        / Math.min(
                                mean,
                                Sample.of(beat, beat + INTERVALS_AFTER, i -> at[i + 1] - at[i])
                                        .median());
    }

    Span spanAfter(int beat) {
        return new Span(measured.beats().seconds()[beat], measured.beats().seconds()[beat + INTERVALS_AFTER]);
    }

    public double largestShare() {
        return IntStream.range(0, measured.beats().count())
                .mapToDouble(this::shareAt)
                .max()
                .orElse(0);
    }
}
