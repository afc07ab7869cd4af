package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.findings.VentricularFibrillation;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.Rails;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Joins what the lead's faults, the trace network, the CEEMD detector and a reviewer say about a lead's quality. */
final class NoiseMarks {
    private static final double LOST_STAYS_ABOVE = 0.35;
    private static final double LOST_REACHES = 0.85;
    private static final double LEAST_LOST_SECONDS = 0.5;
    private static final double UNREADABLE_STAYS_ABOVE = 0.4;
    private static final double UNREADABLE_REACHES = 0.6;
    private static final double BRIDGED_SECONDS = 0.3;
    /** A beat and its T wave last about this long, and may touch the rail without any loss. */
    private static final double BEAT_SECONDS = 0.5;

    private static final double CLEAN_LIKENESS = 0.95;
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
        fibrillation = VentricularFibrillation.withBursts(reading);
        List<Span> lost = SpanSet.of(
                        reading.track(TraceOutput.LOST).stretches(LOST_STAYS_ABOVE, LOST_REACHES).stream(),
                        BRIDGED_SECONDS)
                .inside(whole)
                .stream()
                .filter(span -> span.durationSeconds() >= LEAST_LOST_SECONDS)
                .toList();
        saturated = withRecovery(lead, reading.beats(), SpanSet.of(lost.stream(), 0))
                .without(fibrillation);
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
                                        .stretches(UNREADABLE_STAYS_ABOVE, UNREADABLE_REACHES)
                                        .stream(),
                                0)
                        .inside(whole)
                        .stream()
                        .filter(span -> !repeatsCleanly(reading.details(span), span)),
                0);
    }

    /**
     * Adds to the saturated stretches what else is lost between two clear beats: everything from the amplifier's first
     * swing to its rail until it has recovered from the last. What lies before the first swing can still be a pause.
     */
    private static SpanSet withRecovery(Lead lead, Beats beats, SpanSet lost) {
        double[] at = beats.keeping(i -> beats.confidence()[i] >= Stretch.CLEAR
                        && lost.overlapSeconds(new Span(beats.seconds()[i], beats.seconds()[i] + 0.01)) == 0)
                .seconds();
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
        Stream<Span> recovering = gaps.stream()
                .flatMap(gap -> swings.inside(gap).stream()
                        .map(swing -> new Span(
                                swing.startSeconds(),
                                Math.min(gap.endSeconds(), swing.endSeconds() + LONGEST_RECOVERY_SECONDS))));
        return SpanSet.of(Stream.concat(lost.spans().stream(), recovering), 0);
    }

    /** Whether a stretch is filled by beats that are all but the same, as in a very fast rhythm. */
    private static boolean repeatsCleanly(List<ReadBeat> beats, Span span) {
        return beats.size() > 2 * span.durationSeconds()
                && Sample.of(0, beats.size(), i -> beats.get(i).likeness()).quantile(0.2) >= CLEAN_LIKENESS;
    }

    /** Returns where the lead is flat, missing or saturated, so that a beat found there is none. */
    SpanSet withoutEcg() {
        return SpanSet.of(
                Stream.concat(
                        saturated.spans().stream(),
                        SpanSet.of(faults, fault -> fault.cause().isDead()).spans().stream()),
                0);
    }

    /** Returns where no rhythm can be read at all. */
    SpanSet noSignal(List<Span> declared) {
        return SpanSet.of(
                Stream.of(SpanSet.unreadable(faults).spans(), saturated.spans(), declared)
                        .flatMap(List::stream),
                0);
    }

    /**
     * Returns everything to shade, in order of time. Ventricular fibrillation looks like noise to the CEEMD detector,
     * and is shaded only if a reviewer says so.
     */
    List<NoiseSpan> all(SpanSet gated, List<Span> declared) {
        SpanSet found = SpanSet.of(Stream.concat(gated.spans().stream(), unreadable.spans().stream()), BRIDGED_SECONDS)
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
