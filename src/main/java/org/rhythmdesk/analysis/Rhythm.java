package org.rhythmdesk.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.io.source.Range;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Placement;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.features.Silence;

/** The questions that suggestions, events and opinions all ask of a recording's beats. */
final class Rhythm {
    /** A beat at least this confident is taken as certain. */
    static final double SURE_BEAT = 0.5;

    private static final double LEAST_SILENCE_SECONDS = 1;

    /** P waves stay below this share of a beat's height; fibrillation and noise do not. */
    private static final double QUIET_ACTIVITY = 0.2;

    private static final double LEAST_ACTIVE_SECONDS = 2;
    private static final double LEAST_ACTIVE_GAP_SECONDS = 3;
    private static final double BRIEF_SECONDS = 6;
    private static final double LEAST_T_WAVE_SHARE = 0.3;

    final Signals signals;
    final Beats beats;
    final List<Span> spans;
    final List<Placement> placements;
    final SpanSet highFrequencyNoise;

    /** Where the lead is flat or missing. */
    final SpanSet lost;

    /** The stretches of 3 s or more of lively signal without a certain beat. */
    final List<Silence> activeGaps;

    /** Those of them that look like ventricular flutter or fibrillation. */
    final SpanSet ventricularWaves;

    private final List<Silence> silences;
    private @Nullable Beats sureBeats;

    Rhythm(Signals signals, List<Placement> placements) {
        this.signals = signals;
        this.beats = signals.beats();
        this.spans = Span.subEpisodes(signals.lead().durationSeconds());
        this.placements = placements;
        this.lost = SpanSet.of(signals.noise(), span -> span.cause().isDead());
        this.highFrequencyNoise = signals.highFrequencyNoise();
        this.silences = Silence.find(signals.lead(), beats, signals.unreadable(), LEAST_ACTIVE_SECONDS);
        this.activeGaps = Silence.find(
                        signals.lead(),
                        beats.keeping(i -> beats.confidence()[i] >= SURE_BEAT),
                        signals.unreadable(),
                        LEAST_ACTIVE_GAP_SECONDS)
                .stream()
                .filter(silence -> !isQuiet(silence))
                .toList();
        this.ventricularWaves = SpanSet.of(
                activeGaps.stream()
                        .filter(silence -> silence.holdsVentricularWaves(signals.lead()))
                        .map(Silence::span),
                0);
    }

    Span whole() {
        return new Span(0, signals.lead().durationSeconds());
    }

    /** The stretches of 2 s or more without a beat. */
    List<Silence> silences() {
        return silences;
    }

    /** The same, down to a length that may be under 2 s. */
    List<Silence> silences(double leastSeconds) {
        return leastSeconds >= LEAST_ACTIVE_SECONDS
                ? silences.stream()
                        .filter(silence -> silence.span().durationSeconds() >= leastSeconds)
                        .toList()
                : Silence.find(
                        signals.lead(), beats, signals.unreadable(), Math.max(LEAST_SILENCE_SECONDS, leastSeconds));
    }

    static boolean isQuiet(Silence silence) {
        return silence.activity() < QUIET_ACTIVITY;
    }

    /** The index of the sub-episode that holds a moment. */
    int indexAt(double seconds) {
        return (int) Math.max(0, Math.min(spans.size() - 1, seconds / Span.SUB_EPISODE_SECONDS));
    }

    int indexAtMiddle(Span span) {
        return indexAt((span.startSeconds() + span.endSeconds()) / 2);
    }

    /** The intervals between the beats in a span, without those across an unreadable stretch. */
    double[] intervals(Span span) {
        double[] at = beats.within(span).seconds();
        return IntStream.range(1, at.length)
                .filter(i -> signals.unreadable().overlapSeconds(new Span(at[i - 1], at[i])) == 0)
                .mapToDouble(i -> at[i] - at[i - 1])
                .toArray();
    }

    /** NaN with fewer than two beats. */
    double rateBpm(Span span) {
        return 60 / Arrays.stream(intervals(span)).average().orElse(Double.NaN);
    }

    /** The median change from one interval to the next, as a share of the median interval. */
    double irregularity(Span span) {
        double[] rr = intervals(span);
        return Quantiles.median(IntStream.range(1, rr.length)
                        .mapToDouble(i -> Math.abs(rr[i] - rr[i - 1]))
                        .toArray())
                / Quantiles.median(rr);
    }

    /** Beats that come well before both the usual interval and the one after them. */
    long earlyBeats(Span span) {
        double[] rr = intervals(span);
        double usual = Quantiles.of(rr, 0.6);
        return IntStream.range(1, rr.length)
                .filter(i -> rr[i - 1] < 0.85 * usual && rr[i - 1] < 0.8 * rr[i])
                .count();
    }

    /** The share of a span's beats that are certain; 0 if it has none. */
    double sureShare(Span span) {
        Beats inside = beats.within(span);
        return IntStream.range(0, inside.count())
                        .filter(i -> inside.confidence()[i] >= SURE_BEAT)
                        .count()
                / Math.max(1.0, inside.count());
    }

    /**
     * The longest stretch of live signal without a certain beat. A brief burst of
     * noise does not count: a device senses it, so it cannot be the silence that the device reported.
     */
    double longestUnaccountedSeconds() {
        double[] at = DoubleStream.concat(Arrays.stream(sureBeats().seconds()), DoubleStream.of(whole().endSeconds()))
                .toArray();
        return IntStream.range(0, at.length)
                .mapToObj(i -> new Span(i == 0 ? 0 : at[i - 1], at[i]))
                .flatMap(gap -> lost.outside(gap).stream())
                .mapToDouble(gap -> gap.durationSeconds()
                        - (gap.durationSeconds() < BRIEF_SECONDS ? highFrequencyNoise.overlapSeconds(gap) : 0))
                .max()
                .orElse(0);
    }

    /** The certain beats, less those that lack the waves that follow the others: pacing spikes that no heartbeat answers. */
    private Beats sureBeats() {
        if (sureBeats == null) {
            double[] tWaveRatios = Arrays.stream(beats.seconds())
                    .map(at -> swing(at + 0.08, at + 0.36) / height(at))
                    .toArray();
            double least = LEAST_T_WAVE_SHARE * Quantiles.median(tWaveRatios);
            sureBeats = beats.keeping(i -> beats.confidence()[i] >= SURE_BEAT && !(tWaveRatios[i] < least));
        }
        return sureBeats;
    }

    /** The rate over every run of so many beats. */
    static DoubleStream rates(Beats beats, int count) {
        double[] at = beats.seconds();
        return IntStream.rangeClosed(count, at.length)
                .mapToDouble(end -> 60.0 * (count - 1) / (at[end - 1] - at[end - count]));
    }

    /** The slowest rate of so many certain beats, other than across a loss of signal; NaN if there are too few. */
    double slowestBpm(int count) {
        Beats sure = sureBeats();
        return lost.outside(whole()).stream()
                .flatMapToDouble(live -> rates(sure.within(live), count))
                .min()
                .orElse(Double.NaN);
    }

    private double height(double beatSeconds) {
        return swing(beatSeconds - 0.06, beatSeconds + 0.06);
    }

    private double swing(double fromSeconds, double toSeconds) {
        return Range.of(signals.lead().slice(new Span(fromSeconds, toSeconds)).millivolts())
                .width();
    }

    /** Whether several beats in a row are under half the usual height, as when a device undersenses. */
    boolean hasSmallBeats() {
        double[] heights = Arrays.stream(beats.seconds()).map(this::height).toArray();
        double usual = Quantiles.of(heights, 0.8);
        return IntStream.range(2, heights.length)
                .anyMatch(i -> Math.max(heights[i], Math.max(heights[i - 1], heights[i - 2])) < usual / 2);
    }

    /** The rhythm of a span that shows no arrhythmia, such as "regular rhythm at 72 bpm with 2 early beats". */
    Reason description(Span span) {
        double rate = rateBpm(span);
        if (Double.isNaN(rate)) {
            return Reason.Kind.TOO_FEW_BEATS.of();
        }
        long early = earlyBeats(span);
        Reason.Kind pattern = irregularity(span) < 0.08
                ? Reason.Kind.REGULAR
                : early >= Math.max(2, intervals(span).length / 6) ? Reason.Kind.ECTOPIC : Reason.Kind.VARYING;
        if (early == 0) {
            return pattern.of(rate);
        }
        return early == 1
                ? Reason.Kind.WITH_ONE_EARLY_BEAT.of(pattern.of(rate))
                : Reason.Kind.WITH_EARLY_BEATS.of(pattern.of(rate), early);
    }
}
