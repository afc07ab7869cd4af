package org.rhythmdesk.analysis.suggestions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * What the safety rules may know of a sub-episode.
 *
 * @param gap the gap without a beat that covers most of it, or null if none of 1.8 s touches it
 * @param fibrillation its parts in ventricular fibrillation
 * @param fastRun its longest steady run of clear beats at 140 bpm or more, or of ventricular beats at 100 or more
 * @param noSignal the stretches without a signal that touch it, each of them whole
 * @param gated its parts in which the CEEMD detector found noise
 * @param leadHasBeats whether there is a beat anywhere in the recording
 */
record SubEpisodeFacts(
        Span span,
        @Nullable Gap gap,
        List<Span> fibrillation,
        @Nullable FastRun fastRun,
        List<Span> noSignal,
        List<Span> gated,
        boolean leadHasBeats) {

    private static final double FAST_INTERVAL_SECONDS = 60 / 140.0;
    private static final double VENTRICULAR_INTERVAL_SECONDS = 60 / Finding.LEAST_RUN_BPM;
    private static final double STEADY = 0.06;

    /** Fast beats in a row. */
    record FastRun(Span span, double rateBpm, boolean ventricular) {}

    static SubEpisodeFacts of(MeasuredLead measured, SpanSet fibrillation, Span span) {
        Stretch own = measured.stretch(span);
        return new SubEpisodeFacts(
                span,
                measured.gapsTouching(span).stream()
                        .max(Comparator.comparing((Gap gap) -> gap.isPauseOf(span) && gap.isStandstill())
                                .thenComparingDouble(gap -> gap.span().overlapSeconds(span)))
                        .orElse(null),
                fibrillation.inside(span),
                Stream.of(true, false)
                        .flatMap(ventricular -> fastRuns(own, ventricular).stream())
                        .reduce((first, second) ->
                                second.span.durationSeconds() > first.span.durationSeconds() + 1 ? second : first)
                        .orElse(null),
                measured.noSignal().touching(span),
                measured.gated().inside(span),
                measured.beats().count() > 0);
    }

    /** Returns the gap if it is as long as a pause and this sub-episode holds most of it, or a pause's worth. */
    Optional<Gap> pauseLongGap() {
        return Optional.ofNullable(gap).filter(found -> found.isPauseOf(span));
    }

    /** Returns how much of this sub-episode some spans cover. */
    double secondsOf(List<Span> spans) {
        return spans.stream().mapToDouble(span::overlapSeconds).sum();
    }

    private static List<FastRun> fastRuns(Stretch own, boolean ventricular) {
        List<ReadBeat> beats = own.beats();
        double[] intervals = own.intervals();
        IntPredicate member = i -> beats.get(i).confidence() >= Stretch.CLEAR
                && (!ventricular || beats.get(i).type() == BeatType.VENTRICULAR);
        double longest = ventricular ? VENTRICULAR_INTERVAL_SECONDS : FAST_INTERVAL_SECONDS;
        List<FastRun> runs = new ArrayList<>();
        for (int first = 0, end; first < beats.size(); first = end) {
            end = first + 1;
            while (member.test(first)
                    && end < beats.size()
                    && member.test(end)
                    && intervals[end] <= longest * (1 + STEADY)) {
                end++;
            }
            Span run = new Span(beats.get(first).seconds(), beats.get(end - 1).seconds());
            if (end - first > 3
                    && run.durationSeconds() / (end - first - 1) <= longest
                    && (ventricular || Stretch.irregularity(Arrays.copyOfRange(intervals, first + 1, end)) < STEADY)) {
                runs.add(new FastRun(run, 60 * (end - first - 1) / run.durationSeconds(), ventricular));
            }
        }
        return runs;
    }
}
