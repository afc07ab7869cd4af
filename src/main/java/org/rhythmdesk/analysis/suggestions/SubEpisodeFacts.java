package org.rhythmdesk.analysis.suggestions;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * What the safety rules may know of a sub-episode.
 *
 * @param gap the gap without a beat that covers most of it, or null if none of 1.8 s touches it
 * @param fibrillation its parts in ventricular fibrillation, or in a ventricular run as fast as flutter
 * @param fastRun its longest steady run of clear beats at 140 bpm or more, or of ventricular beats at 100 or more
 * @param noSignal the stretches without a signal that touch it, each of them whole
 * @param gated its parts in which the CEEMD detector found noise
 * @param leadHasBeats whether there is a beat anywhere in the recording
 * @param looksFast whether anything in it is fast enough for a tachycardia, however unsure
 */
record SubEpisodeFacts(
        Span span,
        @Nullable Gap gap,
        List<Span> fibrillation,
        @Nullable FastRun fastRun,
        List<Span> noSignal,
        List<Span> gated,
        boolean leadHasBeats,
        Atria atria,
        boolean looksFast) {

    /**
     * What the networks read of the atria.
     *
     * @param likelyAfSeconds how much of the sub-episode the timeline names AF, and more likely than not
     * @param probability the mean probability of AF or flutter at its beats, or NaN if that was not read
     */
    record Atria(double likelyAfSeconds, double probability) {}

    /** Fast beats in a row. */
    record FastRun(Span span, double rateBpm, boolean ventricular) {}

    /** @param fast where beats come faster than the tachycardia label's rate */
    static SubEpisodeFacts of(MeasuredLead measured, Timeline timeline, SpanSet fast, Span span) {
        Stretch own = measured.stretch(span);
        List<RhythmSpan> rhythms = timeline.touching(span);
        List<Span> fibrillation = SpanSet.of(
                        rhythms.stream()
                                .filter(one -> one.rhythm() == Rhythm.VENTRICULAR_FIBRILLATION
                                        || one.rhythm() == Rhythm.VENTRICULAR_RUN
                                                && one.rateBpm() >= SuggestionThresholds.STANDARD.flutterBpm())
                                .map(RhythmSpan::span),
                        0)
                .inside(span);
        Stream<FastRun> ventricular = rhythms.stream()
                .filter(one -> one.rhythm() == Rhythm.VENTRICULAR_RUN && one.hasRate())
                .map(one -> new FastRun(
                        new Span(
                                Math.max(span.startSeconds(), one.span().startSeconds()),
                                Math.min(span.endSeconds(), one.span().endSeconds())),
                        one.rateBpm(),
                        true));
        Stream<FastRun> steady = fast.inside(span).stream()
                .map(measured::stretch)
                .filter(run -> run.clearShare() > SuggestionThresholds.STANDARD.clearShare()
                        && run.irregularity() < SuggestionThresholds.STANDARD.steadyIrregularity())
                .map(run -> new FastRun(run.span(), run.rateBpm(), false));
        return new SubEpisodeFacts(
                span,
                measured.gapsTouching(span).stream()
                        .max(Comparator.comparing((Gap gap) -> gap.isPauseOf(span) && gap.isStandstill())
                                .thenComparingDouble(gap -> gap.span().overlapSeconds(span)))
                        .orElse(null),
                fibrillation,
                Stream.concat(ventricular, steady)
                        .reduce((first, second) ->
                                second.span.durationSeconds() > first.span.durationSeconds() + 1 ? second : first)
                        .orElse(null),
                measured.noSignal().touching(span),
                measured.gated().inside(span),
                measured.beats().count() > 0,
                new Atria(
                        rhythms.stream()
                                .filter(one -> one.rhythm() == Rhythm.AF
                                        && one.probability() >= SuggestionThresholds.STANDARD.likelyAf())
                                .mapToDouble(one -> one.span().overlapSeconds(span))
                                .sum(),
                        own.ofBeats(beat -> beat.probabilityOfAny(
                                        BeatOutput.ATRIAL_FIBRILLATION, BeatOutput.ATRIAL_FLUTTER))
                                .mean()),
                own.rateBpm() >= SuggestionThresholds.STANDARD.leastFastBpm()
                        || fast.overlapSeconds(span) > 0
                        || timeline.secondsOf(span, Rhythm.VENTRICULAR_RUN, Rhythm.SUPRAVENTRICULAR_RUN) > 0
                        || own.track(TraceOutput.VENTRICULAR_FIBRILLATION).quantile(0.8)
                                > SuggestionThresholds.STANDARD.unlikely());
    }

    /** Returns the gap if it is as long as a pause and this sub-episode holds most of it, or a pause's worth. */
    Optional<Gap> pauseLongGap() {
        return Optional.ofNullable(gap).filter(found -> found.isPauseOf(span));
    }

    /** Returns how much of this sub-episode some spans cover. */
    double secondsOf(List<Span> spans) {
        return spans.stream().mapToDouble(span::overlapSeconds).sum();
    }
}
