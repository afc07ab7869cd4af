package org.rhythmdesk.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Answers the questions that the {@link OpinionRule opinions} ask about a whole episode. */
record EpisodeEvidence(
        MeasuredLead measured,
        List<SubEpisode> subEpisodes,
        List<RhythmEvent> events,
        List<Finding> findings,
        ClinicLimits limits) {
    /** A beat at least this probable counts against a pause or a slow rate. */
    private static final double SURE_BEAT = 0.6;
    /** A device senses a burst of noise, so a burst shorter than this cannot be the silence that it reported. */
    private static final double BRIEF_SECONDS = 6;

    private static final double SMALL_SHARE = 0.4;
    private static final double ALIKE = 0.7;
    private static final double POSSIBLE_FIBRILLATION = 0.15;
    private static final double POSSIBLY_VENTRICULAR = 0.3;

    Stretch whole() {
        return measured.stretch(measured.whole());
    }

    double seconds() {
        return measured.whole().durationSeconds();
    }

    double lostSeconds() {
        return measured.noSignal().overlapSeconds(measured.whole());
    }

    /** Returns the length of the longest disturbance that holds a loss of signal, with the noise on each side of it. */
    double longestLossSeconds() {
        return SpanSet.of(measured.noise().stream().map(NoiseSpan::span), 0.5).spans().stream()
                .filter(span -> measured.noSignal().overlapSeconds(span) > 0)
                .mapToDouble(Span::durationSeconds)
                .max()
                .orElse(0);
    }

    double noiseSeconds() {
        return measured.noisy().overlapSeconds(measured.whole());
    }

    Optional<RhythmEvent> longest(RhythmEvent.Type type) {
        return events.stream()
                .filter(event -> event.type() == type)
                .max(Comparator.comparingDouble(event -> event.span().durationSeconds()));
    }

    Optional<Finding> longest(Finding.Kind kind) {
        return findings.stream()
                .filter(finding -> finding.kind() == kind)
                .max(Comparator.comparingDouble(finding -> finding.span().durationSeconds()));
    }

    /** Returns the share of the sub-episodes for which a label is suggested. */
    double share(Label label) {
        return subEpisodes.stream()
                        .filter(subEpisode -> subEpisode.suggestion().label() == label)
                        .count()
                / (double) subEpisodes.size();
    }

    /** Returns the highest mean share that a label has in the clusters of so many sub-episodes in a row. */
    double highestClusterShare(Label label, int inARow) {
        int count = Math.min(inARow, subEpisodes.size());
        return IntStream.rangeClosed(count, subEpisodes.size())
                .mapToDouble(end -> Sample.of(
                                end - count,
                                end,
                                i -> subEpisodes.get(i).suggestion().cluster().share(label))
                        .mean())
                .max()
                .orElse(0);
    }

    /** Returns the probable beats, less any that are both much smaller than the usual one and unlike it. */
    Beats sureBeats() {
        List<ReadBeat> beats = measured.reading().details();
        double small = SMALL_SHARE * whole().ofBeats(ReadBeat::height).median();
        return measured.beats()
                .keeping(i -> beats.get(i).confidence() >= SURE_BEAT
                        && !(beats.get(i).height() < small && beats.get(i).likeness() < ALIKE));
    }

    /** Returns the longest stretch of live signal without a sure beat, less any brief burst of noise in it. */
    double longestGapSeconds() {
        double[] at = DoubleStream.concat(Arrays.stream(sureBeats().seconds()), DoubleStream.of(seconds()))
                .toArray();
        return IntStream.range(0, at.length)
                .mapToObj(i -> new Span(i == 0 ? 0 : at[i - 1], at[i]))
                .flatMap(gap -> measured.noSignal().outside(gap).stream())
                .mapToDouble(gap -> gap.durationSeconds()
                        - (gap.durationSeconds() < BRIEF_SECONDS
                                ? measured.noisy().overlapSeconds(gap)
                                : 0))
                .max()
                .orElse(0);
    }

    /** Returns the slowest rate of so many sure beats, other than across a loss of signal; NaN if there are too few. */
    double slowestBpm(int count) {
        Beats sure = sureBeats();
        return measured.noSignal().outside(measured.whole()).stream()
                .flatMapToDouble(live -> rates(sure.within(live), count))
                .min()
                .orElse(Double.NaN);
    }

    /** Returns the rate over every run of so many beats, in order of time. */
    static DoubleStream rates(Beats beats, int count) {
        double[] at = beats.seconds();
        return IntStream.rangeClosed(count, at.length)
                .mapToDouble(end -> 60.0 * (count - 1) / (at[end - 1] - at[end - count]));
    }

    /** Whether three beats in a row are under half the usual height, as when a device undersenses. */
    boolean hasSmallBeats() {
        List<ReadBeat> beats = whole().beats();
        double usual = whole().ofBeats(ReadBeat::height).quantile(0.8);
        return IntStream.rangeClosed(3, beats.size())
                .anyMatch(end -> beats.subList(end - 3, end).stream().allMatch(beat -> beat.height() < usual / 2));
    }

    /** Whether some seconds lean toward ventricular fibrillation, though too little for a finding. */
    boolean hintsAtFibrillation() {
        return measured
                .reading()
                .track(TraceOutput.VENTRICULAR_FIBRILLATION)
                .stretches(POSSIBLE_FIBRILLATION, 2 * POSSIBLE_FIBRILLATION)
                .stream()
                .anyMatch(span -> span.durationSeconds() >= 2);
    }

    /**
     * Whether three beats in a row could each be ventricular, though they were not all typed so. In a fast run that goes
     * for supraventricular beats too, since a ventricular beat can look narrow in a single lead.
     */
    boolean hintsAtVentricularRun() {
        List<ReadBeat> beats = whole().beats();
        return IntStream.rangeClosed(3, beats.size())
                .mapToObj(end -> beats.subList(end - 3, end))
                .anyMatch(three -> {
                    boolean fast =
                            2 * 60 / (three.get(2).seconds() - three.get(0).seconds()) >= Finding.LEAST_RUN_BPM;
                    return three.stream()
                            .allMatch(beat -> beat.ventricular() >= POSSIBLY_VENTRICULAR
                                    || fast && beat.type() == BeatType.SUPRAVENTRICULAR);
                });
    }
}
