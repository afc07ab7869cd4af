package org.rhythmdesk.review;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.timeline.ReviewedSpan;

/**
 * A long recording at a glance. A sub-episode is analysable unless its label is noise, and only analysable ones count
 * toward the rates, the AF burden and the ectopy. AF counts only where it {@link Timeline#lastingAf lasts}. No rate is taken across lost signal or ventricular fibrillation.
 *
 * @param whole the figures of all of it
 * @param hours the figures of each hour from its start; the last may be shorter
 * @param findings each kind's count and worst instance, the gravest first
 */
public record RecordingSummary(Period whole, List<Period> hours, List<ReviewedFinding> findings) {
    /** A shorter recording is seen whole in a few pages. */
    private static final double SHORTEST_SECONDS = 300;

    private static final int SUB_EPISODES_AN_HOUR = (int) (3600 / Span.SUB_EPISODE_SECONDS);

    /**
     * The figures of a stretch. The rates are NaN if nothing in it is analysable.
     *
     * @param lowestBpm the rate of its slowest sub-episode
     * @param highestBpm the rate of its fastest one
     */
    public record Period(
            Span span,
            double analysableSeconds,
            double afSeconds,
            double lowestBpm,
            double meanBpm,
            double highestBpm,
            int beats,
            int ventricular,
            int supraventricular) {
        /** Returns the share of the analysable time that is AF, or NaN. */
        public double afBurden() {
            return afSeconds / analysableSeconds;
        }
    }

    /** Summarises a long episode by its labels where it has them, and else by its suggestions. */
    public static Optional<RecordingSummary> of(Episode episode) {
        Supplier<List<RhythmSpan>> standing = () -> episode.timeline().spans().stream()
                .filter(ReviewedSpan::stands)
                .map(ReviewedSpan::measured)
                .toList();
        return of(episode.analysis(), standing, episode::labelOrSuggestion, () -> ReviewedFinding.of(episode));
    }

    /** Summarises the analysis of a long recording. */
    public static Optional<RecordingSummary> of(Analysis analysis) {
        return of(
                analysis,
                analysis::rhythms,
                i -> analysis.subEpisodes().get(i).suggestion().label(),
                () -> ReviewedFinding.of(analysis));
    }

    /** Whether a recording of this length has a summary. */
    public static boolean existsFor(double durationSeconds) {
        return durationSeconds >= SHORTEST_SECONDS;
    }

    /** Returns the figures of the whole in words, each under its name. */
    public Map<String, String> lines() {
        Map<String, String> lines = new LinkedHashMap<>();
        double seconds = whole.span.durationSeconds();
        lines.put(
                "Analysable",
                Durations.words(whole.analysableSeconds) + " of " + Durations.words(seconds) + " ("
                        + percent(whole.analysableSeconds / seconds) + ")");
        if (!Double.isNaN(whole.meanBpm)) {
            lines.put(
                    "Heart rate",
                    String.format(
                            Locale.ROOT,
                            "Mean %.0f bpm; %.0f in the slowest 10 s and %.0f in the fastest",
                            whole.meanBpm,
                            whole.lowestBpm,
                            whole.highestBpm));
            lines.put(
                    "AF burden",
                    whole.afSeconds == 0
                            ? "None"
                            : percent(whole.afBurden()) + " of the analysable time (" + Durations.words(whole.afSeconds)
                                    + ")");
            lines.put(
                    "Ectopy",
                    String.format(
                            Locale.ROOT,
                            "%,d ventricular (%s) and %,d supraventricular (%s) of %,d beats",
                            whole.ventricular,
                            percent((double) whole.ventricular / whole.beats),
                            whole.supraventricular,
                            percent((double) whole.supraventricular / whole.beats),
                            whole.beats));
        }
        return lines;
    }

    /** Returns the sub-episode that best shows a finding's worst instance: its middle if it is short, and else its onset. */
    public int ordinalOf(ReviewedFinding finding) {
        double seconds = finding.span().startSeconds()
                + Math.min(finding.span().durationSeconds() / 2, Span.SUB_EPISODE_SECONDS / 2);
        return Math.min(
                (int) (seconds / Span.SUB_EPISODE_SECONDS),
                Span.subEpisodes(whole.span.endSeconds()).size() - 1);
    }

    private static Optional<RecordingSummary> of(
            Analysis analysis,
            Supplier<List<RhythmSpan>> rhythms,
            IntFunction<Label> labels,
            Supplier<List<ReviewedFinding>> findings) {
        int count = analysis.subEpisodes().size();
        if (count == 0
                || !existsFor(analysis.subEpisodes().get(count - 1).span().endSeconds())) {
            return Optional.empty();
        }
        SpanSet lost = SpanSet.of(
                Stream.concat(
                        SpanSet.unreadable(analysis.noise()).spans().stream(),
                        analysis.findings().stream()
                                .filter(finding -> finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION)
                                .map(Finding::span)),
                0);
        SpanSet af = lastingAf(analysis, rhythms.get(), labels);
        List<Period> hours = IntStream.iterate(0, from -> from < count, from -> from + SUB_EPISODES_AN_HOUR)
                .mapToObj(
                        from -> period(analysis, labels, lost, af, from, Math.min(count, from + SUB_EPISODES_AN_HOUR)))
                .toList();
        return Optional.of(new RecordingSummary(period(analysis, labels, lost, af, 0, count), hours, findings.get()));
    }

    /** A strip that a person labelled AF without drawing a span is AF throughout. */
    private static SpanSet lastingAf(Analysis analysis, List<RhythmSpan> rhythms, IntFunction<Label> labels) {
        List<SubEpisode> strips = analysis.subEpisodes();
        Timeline drawn = new Timeline(rhythms);
        Stream<RhythmSpan> labelled = IntStream.range(0, strips.size())
                .filter(i -> labels.apply(i) == Label.AF)
                .mapToObj(i -> strips.get(i).span())
                .filter(span -> drawn.secondsOf(span, Rhythm.AF, Rhythm.ATRIAL_FLUTTER) == 0)
                .map(span -> RhythmSpan.measured(Rhythm.AF, span, analysis.beats(), 1));
        return Timeline.laid(
                        new Span(0, strips.get(strips.size() - 1).span().endSeconds()),
                        analysis.beats(),
                        Stream.concat(rhythms.stream(), labelled).toList(),
                        free -> RhythmSpan.measured(Rhythm.SINUS, free, analysis.beats(), 1))
                .lastingAf();
    }

    private static Period period(
            Analysis analysis, IntFunction<Label> labels, SpanSet lost, SpanSet lastingAf, int from, int to) {
        Beats beats = analysis.beats();
        double[] at = beats.seconds();
        double analysable = 0;
        double af = 0;
        double timed = 0;
        int intervals = 0;
        int[] types = new int[BeatType.values().length];
        DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
        for (int ordinal = from; ordinal < to; ordinal++) {
            Span span = analysis.subEpisodes().get(ordinal).span();
            Label label = labels.apply(ordinal);
            if (label == Label.NOISE) {
                continue;
            }
            analysable += span.durationSeconds();
            af += lastingAf.overlapSeconds(span);
            int first = beats.indexFrom(span.startSeconds());
            int end = beats.indexFrom(span.endSeconds());
            IntStream.range(first, end).forEach(beat -> types[beats.types()[beat].ordinal()]++);
            // The interval that leads in counts too, unless it starts in noise.
            int start = first > 0 && ordinal > 0 && labels.apply(ordinal - 1) != Label.NOISE ? first - 1 : first;
            if (end - start > 1 && lost.overlapSeconds(new Span(at[start], at[end - 1])) == 0) {
                timed += at[end - 1] - at[start];
                intervals += end - 1 - start;
                rates.accept(60 * (end - 1 - start) / (at[end - 1] - at[start]));
            }
        }
        return new Period(
                new Span(
                        analysis.subEpisodes().get(from).span().startSeconds(),
                        analysis.subEpisodes().get(to - 1).span().endSeconds()),
                analysable,
                af,
                intervals == 0 ? Double.NaN : rates.getMin(),
                60 * intervals / timed,
                intervals == 0 ? Double.NaN : rates.getMax(),
                IntStream.of(types).sum(),
                types[BeatType.VENTRICULAR.ordinal()],
                types[BeatType.SUPRAVENTRICULAR.ordinal()]);
    }

    private static String percent(double share) {
        return share > 0 && share < 0.0005 ? "under 0.1 %" : String.format(Locale.ROOT, "%.1f %%", 100 * share);
    }
}
