package org.rhythmdesk.analysis.signals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.timeline.VentricularFibrillation;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.quality.Rails;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Joins what the lead's faults, the trace network, the CEEMD detector and a reviewer say about a lead's quality. */
final class NoiseMarks {
    /**
     * The levels at which the trace network's readings are shaded. They were picked on the held-out training patients. A
     * stretch lasts while a probability stays above the one level, and counts if it reaches the other.
     *
     * @param bridgedSeconds stretches this close together are one
     */
    private record Thresholds(
            double lostStaysAbove,
            double lostReaches,
            double leastLostSeconds,
            double unreadableStaysAbove,
            double unreadableReaches,
            double bridgedSeconds) {}

    private static final Thresholds THRESHOLDS = new Thresholds(0.35, 0.85, 0.5, 0.4, 0.6, 0.3);
    /** A beat and its T wave last about this long, and may touch the rail without any loss. */
    private static final double BEAT_SECONDS = 0.5;

    private static final double LEAST_GAP_SECONDS = 1.2;
    /** An amplifier's high-pass filter brings it back from its rail within this time. */
    private static final double LONGEST_RECOVERY_SECONDS = 6;

    private final List<NoiseSpan> faults = new ArrayList<>();
    private final SpanSet saturated;
    private final SpanSet unreadable;
    private final SpanSet fibrillation;

    NoiseMarks(Lead lead, List<NoiseSpan> leadFaults, TraceReading reading) {
        Span whole = new Span(0, lead.durationSeconds());
        SpanSet dead = SpanSet.of(leadFaults, fault -> fault.cause().isDead());
        fibrillation = VentricularFibrillation.waves(reading);
        List<Span> lost = SpanSet.of(
                        reading
                                .track(TraceOutput.LOST)
                                .stretches(THRESHOLDS.lostStaysAbove, THRESHOLDS.lostReaches)
                                .stream(),
                        THRESHOLDS.bridgedSeconds)
                .inside(whole)
                .stream()
                .filter(span -> span.durationSeconds() >= THRESHOLDS.leastLostSeconds)
                .toList();
        saturated = withRecovery(lead, reading, SpanSet.of(lost.stream(), 0)).without(fibrillation);
        SpanSet clipped = SpanSet.of(
                Stream.concat(
                        saturated.spans().stream(),
                        SpanSet.of(leadFaults, fault -> !fault.cause().isDead()).spans().stream()),
                0);
        leadFaults.stream().filter(fault -> fault.cause().isDead()).forEach(faults::add);
        clipped.without(dead).spans().forEach(span -> faults.add(new NoiseSpan(span, NoiseSpan.Cause.CLIPPED)));
        unreadable = SpanSet.of(
                SpanSet.of(
                                reading
                                        .track(TraceOutput.UNREADABLE)
                                        .stretches(THRESHOLDS.unreadableStaysAbove, THRESHOLDS.unreadableReaches)
                                        .stream(),
                                0)
                        .inside(whole)
                        .stream()
                        .filter(span -> !Stretch.repeatCleanly(reading.details(span), span)),
                0);
    }

    /**
     * Adds to the saturated stretches what else is lost between two clear beats: everything from the amplifier's first
     * swing to its rail until it has recovered from the last. What lies before the first swing can still be a pause.
     */
    private static SpanSet withRecovery(Lead lead, TraceReading reading, SpanSet read) {
        Beats beats = reading.beats();
        Beats clear = beats.keeping(i -> beats.confidence()[i] >= Stretch.CLEAR
                && read.overlapSeconds(new Span(beats.seconds()[i], beats.seconds()[i] + 0.01)) == 0);
        double[] at = clear.seconds();
        LossEvidence evidence = new LossEvidence(lead, clear);
        SpanSet lost = SpanSet.of(read.spans().stream().flatMap(span -> evidence.borneOut(span).stream()), 0);
        List<Span> gaps = IntStream.rangeClosed(0, at.length)
                .mapToObj(i -> new Span(
                        i == 0 ? 0 : at[i - 1] + BEAT_SECONDS,
                        i == at.length ? lead.durationSeconds() : at[i] - BEAT_SECONDS / 2))
                .filter(gap -> gap.durationSeconds() >= LEAST_GAP_SECONDS)
                .toList();
        if (gaps.isEmpty()) {
            return lost;
        }
        SpanSet swings = SpanSet.of(Stream.concat(lost.spans().stream(), Rails.find(lead).spans().stream()), 0);
        Track likely = reading.track(TraceOutput.LOST);
        List<Span> recovering = new ArrayList<>();
        for (Span gap : gaps) {
            List<Span> inside = swings.inside(gap);
            inside.forEach(swing -> recovering.add(new Span(
                    swing.startSeconds(), Math.min(gap.endSeconds(), swing.endSeconds() + LONGEST_RECOVERY_SECONDS))));
            // The network is least sure far from the jumps, where it sees only a still line, so a whole gap is judged
            // at once.
            List<Span> likelyLost = SpanSet.of(
                            Stream.concat(inside.stream(), likely.stretchesIn(gap, THRESHOLDS.lostStaysAbove).stream()),
                            0)
                    .inside(gap);
            if (!likelyLost.isEmpty()
                    && likelyLost.get(0).startSeconds() - gap.startSeconds() < LEAST_GAP_SECONDS
                    && gap.endSeconds() - likelyLost.get(likelyLost.size() - 1).endSeconds() < LEAST_GAP_SECONDS
                    && likely.within(gap).mean() > THRESHOLDS.lostStaysAbove) {
                evidence.borneOut(gap).ifPresent(recovering::add);
            }
        }
        return SpanSet.of(Stream.concat(lost.spans().stream(), recovering.stream()), 0);
    }

    /** Returns where the lead is flat, missing or saturated, so that a beat found there is none. */
    SpanSet withoutEcg() {
        return SpanSet.of(
                Stream.concat(
                        saturated.spans().stream(),
                        SpanSet.of(faults, fault -> fault.cause().isDead()).spans().stream()),
                0);
    }

    /** Returns where no rhythm can be read at all. Even a few missing samples can have held a beat. */
    SpanSet noSignal(List<Span> declared) {
        return SpanSet.of(
                Stream.of(
                                SpanSet.of(
                                                faults,
                                                fault -> fault.hidesBeats() || fault.cause() == NoiseSpan.Cause.MISSING)
                                        .spans(),
                                saturated.spans(),
                                declared)
                        .flatMap(List::stream),
                0);
    }

    /**
     * Returns everything to shade, in order of time. Ventricular fibrillation looks like noise to the CEEMD detector,
     * and is shaded only if a reviewer says so.
     */
    List<NoiseSpan> all(SpanSet gated, List<Span> declared) {
        SpanSet found = SpanSet.of(
                        Stream.concat(gated.spans().stream(), unreadable.spans().stream()), THRESHOLDS.bridgedSeconds)
                .without(fibrillation);
        Stream<NoiseSpan> noise = SpanSet.of(Stream.concat(found.spans().stream(), declared.stream()), 0)
                .without(SpanSet.unreadable(faults))
                .spans()
                .stream()
                .map(span -> new NoiseSpan(span, NoiseSpan.Cause.HIGH_FREQUENCY));
        return Stream.concat(faults.stream(), noise)
                .sorted(Comparator.comparingDouble(span -> span.span().startSeconds()))
                .toList();
    }
}
