package org.rhythmdesk.analysis.findings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * Finds AV block of the second or third degree: P waves that keep the sinus node's time and that no beat answers. An
 * early P wave that is not conducted is no block, and nor is one that follows a premature ventricular beat.
 */
record AvBlock(MeasuredLead measured) {
    /** A beat within this time of a P wave may have been conducted from it. */
    private static final double LONGEST_PR_SECONDS = 0.45;
    /** A P wave this soon after a beat meets a refractory AV node, or is the beat's own T wave. */
    private static final double REFRACTORY_SECONDS = 0.3;

    private static final double SHORTEST_CYCLE_SECONDS = 0.4;
    private static final double LONGEST_CYCLE_SECONDS = 1.8;
    /** Cycles that differ by more than this ratio are not the sinus node's steady beat. */
    private static final double STEADY_RATIO = 1.25;

    private static final double BRIDGED_SECONDS = 6;
    /** The probabilities of a stretch's blocked P waves must add up to this for a finding, and to that for a sure one. */
    private static final double LEAST_EVIDENCE = 0.6;

    private static final double CONFIDENT_EVIDENCE = 1.6;

    List<Finding> find() {
        Beats pWaves = measured.reading().pWaves();
        Beats blocked = pWaves.keeping(p -> isBlocked(pWaves, p));
        Stream<Span> intervals = Arrays.stream(blocked.seconds()).mapToObj(this::intervalAround);
        List<Finding> found = new ArrayList<>();
        for (Span span : SpanSet.of(intervals, BRIDGED_SECONDS)
                .without(measured.noSignal())
                .spans()) {
            float[] probabilities = blocked.within(span).confidence();
            double evidence = IntStream.range(0, probabilities.length)
                    .mapToDouble(i -> probabilities[i])
                    .sum();
            Stretch stretch = measured.stretch(new Span(span.startSeconds(), Math.nextUp(span.endSeconds())));
            int beats = stretch.beats().size();
            if (evidence >= LEAST_EVIDENCE) {
                found.add(new Finding(
                        Finding.Kind.AV_BLOCK,
                        span,
                        beats,
                        beats > 2 ? stretch.rateBpm() : Double.NaN,
                        evidence >= CONFIDENT_EVIDENCE));
            }
        }
        return found;
    }

    private boolean isBlocked(Beats pWaves, int p) {
        double[] at = pWaves.seconds();
        Span interval = intervalAround(at[p]);
        if (p == 0
                || p == at.length - 1
                || interval.endSeconds() - at[p] < LONGEST_PR_SECONDS
                || at[p] - interval.startSeconds() < REFRACTORY_SECONDS
                || followsPrematureVentricularBeat(at[p])) {
            return false;
        }
        Span cycles = new Span(at[p - 1], at[p + 1]);
        double cycle = Math.min(at[p] - at[p - 1], at[p + 1] - at[p]);
        double other = cycles.durationSeconds() - cycle;
        // In complete block, a P wave next to this one may lie hidden in a QRS complex.
        double skipped = other == at[p] - at[p - 1] ? at[p] - cycle : at[p] + cycle;
        boolean steady = other / cycle < STEADY_RATIO
                || Math.abs(other / cycle - 2) < STEADY_RATIO - 1
                        && measured.beats().nearest(skipped - 0.1, 0.25) >= 0;
        return steady
                && cycle >= SHORTEST_CYCLE_SECONDS
                && cycle <= LONGEST_CYCLE_SECONDS
                && measured.noSignal().overlapSeconds(cycles) == 0
                && measured.stretch(cycles).track(TraceOutput.UNREADABLE).mean() < 0.5;
    }

    private boolean followsPrematureVentricularBeat(double seconds) {
        double[] at = measured.beats().seconds();
        int last = measured.beats().indexFrom(seconds) - 1;
        return last >= 0
                && measured.beats().types()[last] == BeatType.VENTRICULAR
                && seconds - at[last] < 1
                && (last == 0 || at[last] - at[last - 1] < 1);
    }

    /** Returns the span from the beat before a time to the beat after it, or to the lead's ends. */
    private Span intervalAround(double seconds) {
        double[] at = measured.beats().seconds();
        int next = measured.beats().indexFrom(seconds);
        return new Span(
                next == 0 ? 0 : at[next - 1],
                next == at.length ? measured.whole().endSeconds() : at[next]);
    }
}
