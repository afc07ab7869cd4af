package org.rhythmdesk.training.trace;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.simulation.monitor.Interference;

/**
 * Makes the grave rhythms that most resemble noise or beats, and of which the recordings hold too few: short, large
 * bursts of ventricular tachycardia or fibrillation, and a pacemaker that goes on firing without capture.
 *
 * @param hosts ordinary rhythms
 * @param ventricular traces that hold fibrillation or marked ventricular tachycardia
 */
record GraveRhythms(List<LabelledTrace> hosts, List<LabelledTrace> ventricular) {
    private static final double RATE_HZ = LabelledTrace.RATE_HZ;
    private static final double LEAST_BURST_BPM = 150;
    private static final int ATTEMPTS = 200;

    /** Returns an ordinary rhythm that is broken by a burst or two, often much taller than its beats. */
    LabelledTrace bursts(Random random, int length) {
        LabelledTrace host = Examples.cut(random, hosts, length);
        LabelledTrace original = host.cut(0, length, 1, 0);
        double[] at = original.beatTimes().seconds();
        for (int beat = random.nextInt(Math.max(1, at.length / 2)); beat < at.length; beat += random.nextInt(6, 60)) {
            double seconds = 1.2 * Math.pow(5, random.nextDouble());
            LabelledTrace burst = sustained(random, LabelledTrace.index(seconds + 1), seconds);
            if (burst == null) {
                break;
            }
            double start = at[beat] + random.nextDouble(0.25, 0.45);
            double height = Range.of(MonitorBand.filtered(burst.signal)).width();
            host.continueWith(start, burst, 0, 0.9 * Math.pow(6, random.nextDouble()) / Math.max(0.1, height));
            beat = original.beatTimes().indexFrom(start + seconds + 0.8);
            double resumed = beat < at.length ? at[beat] - 0.3 : start + seconds;
            double end = Math.min(resumed, start + seconds);
            host.continueWith(end, original, beat < at.length ? resumed : end, 1);
            Span unsure = new Span(end - 0.2, end + 0.2);
            host.set(unsure, LabelledTrace.UNKNOWN, TraceOutput.values());
            host.set(new Span(start - 1, end + 3), LabelledTrace.UNKNOWN, ReferenceLabels.RHYTHMS);
            original = host.cut(0, length, 1, 0);
            at = original.beatTimes().seconds();
            beat = original.beatTimes().indexFrom(end);
        }
        return host;
    }

    /** Returns fibrillation, ventricular tachycardia or a standstill, under the spikes of a pacemaker. */
    LabelledTrace withoutCapture(Random random, int length) {
        LabelledTrace trace =
                random.nextDouble() < 0.7 ? sustained(random, length, Math.min(4, length / RATE_HZ)) : null;
        if (trace == null) {
            trace = Examples.cut(random, hosts, length);
            new RhythmEdits(random, trace).pause();
        }
        double interval = 60 / random.nextDouble(50, 100);
        double size = 0.5 * Math.pow(10, random.nextDouble());
        double tail = random.nextDouble(-0.35, 0.2);
        double decay = random.nextDouble(0.6, 0.93);
        Beats beats = trace.beatTimes();
        for (double seconds = random.nextDouble(interval); seconds < length / RATE_HZ; seconds += interval) {
            boolean inhibited = trace.at(TraceOutput.VENTRICULAR_FIBRILLATION, seconds) != LabelledTrace.YES
                    && beats.within(new Span(seconds - 0.7, seconds + 0.3)).types().length > 0
                    && !isFastVentricular(trace, new Span(seconds - 1, seconds + 1));
            if (!inhibited) {
                new Interference(random, trace.signal).spike(seconds, size * random.nextDouble(0.8, 1.2), tail, decay);
            }
        }
        return trace;
    }

    /** Returns a stretch whose first seconds are all fibrillation or fast ventricular beats, or null if none is found. */
    private @Nullable LabelledTrace sustained(Random random, int length, double seconds) {
        for (int attempt = 0; attempt < ATTEMPTS && !ventricular.isEmpty(); attempt++) {
            LabelledTrace source = ventricular.get(random.nextInt(ventricular.size()));
            double speed = random.nextDouble(0.9, 1.35);
            int start = random.nextInt(Math.max(1, source.signal.length - (int) (length * speed)));
            Span span = new Span(start / RATE_HZ, start / RATE_HZ + seconds * speed);
            boolean fibrillates = DoubleStream.of(
                            span.startSeconds(), (span.startSeconds() + span.endSeconds()) / 2, span.endSeconds() - 0.1)
                    .allMatch(at -> source.at(TraceOutput.VENTRICULAR_FIBRILLATION, at) == LabelledTrace.YES);
            if (fibrillates || isFastVentricular(source, span)) {
                LabelledTrace cut = source.cut(start, length, speed, 0);
                cut.set(new Span(0, seconds), LabelledTrace.NO, TraceOutput.UNREADABLE, TraceOutput.LOST);
                return cut;
            }
        }
        return null;
    }

    private static boolean isFastVentricular(LabelledTrace trace, Span span) {
        return trace.beats.stream()
                        .filter(beat -> beat.type() == BeatType.VENTRICULAR && span.contains(beat.seconds()))
                        .count()
                >= LEAST_BURST_BPM / 60 * span.durationSeconds();
    }
}
