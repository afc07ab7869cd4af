package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/**
 * Where a lead may hold waves that no other beat predicts. There, the frequencies of such waves pass untouched, however
 * much they look like noise.
 */
final class ExpectedWaves {
    /** An interval this long has room for a blocked P wave or a missed beat. */
    private static final double PAUSE_SECONDS = 1.4;

    private static final double CONDUCTED_SECONDS = 0.42;

    private record Opening(Span span, double fromHz, double toHz) {}

    private final List<Opening> openings = new ArrayList<>();
    private final double rateHz;
    private final int length;

    /** @param fused for each beat, whether others of its kind predict it */
    ExpectedWaves(TraceReading reading, boolean[] fused, double rateHz, int length) {
        this.rateHz = rateHz;
        this.length = length;
        double[] at = reading.beats().seconds();
        double[] intervals = reading.beats().intervalsSeconds();
        for (int i = 0; i <= at.length; i++) {
            Span interval = new Span(i == 0 ? -0.55 : at[i - 1], i == at.length ? length / rateHz + 0.25 : at[i]);
            if (interval.durationSeconds() > PAUSE_SECONDS + (i == 0 || i == at.length ? 0.3 : 0)) {
                open(interval.startSeconds() + 0.5, interval.endSeconds() - 0.2, 1, 22);
            }
            if (i < at.length && !fused[i]) {
                open(at[i] - 0.28, at[i] + 0.5, 0.5, 40);
            }
            if (i < at.length && hasAtrialWaves(reading.details().get(i), BeatZones.timing(intervals, i - 1))) {
                open(interval.startSeconds(), at[i] + 0.3, 2.5, 11);
            }
        }
        for (double seconds : reading.pWaves().seconds()) {
            int next = reading.beats().indexFrom(seconds + 0.05);
            boolean conducted = next < at.length && at[next] - seconds < CONDUCTED_SECONDS;
            if (!conducted || reading.beats().types()[next] != BeatType.NORMAL) {
                open(seconds - 0.16, seconds + 0.16, 1, 22);
            }
        }
        reading.track(TraceOutput.VENTRICULAR_FIBRILLATION)
                .stretches(0.2, 0.4)
                .forEach(span -> open(span.startSeconds() - 0.5, span.endSeconds() + 0.5, 0.5, 22));
    }

    /** Returns for each sample how much of a band must pass, from 0 to 1. */
    float[] of(Band band) {
        float[] open = new float[length];
        for (Opening opening : openings) {
            if (band.isWithin(opening.fromHz, opening.toHz)) {
                int from = (int) Math.max(0, opening.span.startSeconds() * rateHz);
                Arrays.fill(
                        open,
                        Math.min(length, from),
                        (int) Math.min(length, Math.max(from, opening.span.endSeconds() * rateHz)),
                        1);
            }
        }
        return Windows.mean(open, (int) (0.03 * rateHz));
    }

    /**
     * Whether the atria keep their own time, as they may beside a pacemaker too. Where the networks have not read them,
     * an irregular rhythm is taken for AF.
     */
    private static boolean hasAtrialWaves(ReadBeat beat, BeatZones.Timing timing) {
        if (beat.type() == BeatType.PACED) {
            return true;
        }
        return Float.isNaN(beat.fibrillation())
                ? timing == BeatZones.Timing.IRREGULAR
                : beat.fibrillation() + beat.flutter() >= 0.4;
    }

    private void open(double fromSeconds, double toSeconds, double fromHz, double toHz) {
        openings.add(new Opening(new Span(fromSeconds, toSeconds), fromHz, toHz));
    }
}
