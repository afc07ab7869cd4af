package org.rhythmdesk.analysis.timeline;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * The rhythm of every moment of a recording.
 *
 * @param spans in order of time, without gaps or overlaps
 */
public record Timeline(List<RhythmSpan> spans) {

    public Timeline {
        spans = List.copyOf(spans);
    }

    /**
     * Lays stretches that may overlap on a recording. Each moment gets the one whose {@link Rhythm} stands first.
     *
     * @param elsewhere names what no stretch covers
     */
    public static Timeline laid(
            Span whole, Beats beats, List<RhythmSpan> stretches, Function<Span, RhythmSpan> elsewhere) {
        List<RhythmSpan> shown = new ArrayList<>();
        SpanSet taken = SpanSet.of(Stream.empty(), 0);
        for (Rhythm rhythm : Rhythm.values()) {
            double from = whole.startSeconds();
            for (RhythmSpan stretch : stretches.stream()
                    .filter(one -> one.rhythm() == rhythm)
                    .sorted(Comparator.comparingDouble(one -> one.span().startSeconds()))
                    .toList()) {
                Span wanted = new Span(
                        Math.max(from, stretch.span().startSeconds()),
                        Math.min(whole.endSeconds(), stretch.span().endSeconds()));
                for (Span free : taken.outside(wanted)) {
                    shown.add(
                            free.equals(stretch.span())
                                    ? stretch
                                    : RhythmSpan.measured(rhythm, free, beats, stretch.probability()));
                }
                from = Math.max(from, wanted.endSeconds());
            }
            taken = SpanSet.of(shown.stream().map(RhythmSpan::span), 0);
        }
        taken.outside(whole).forEach(free -> shown.add(elsewhere.apply(free)));
        shown.sort(Comparator.comparingDouble(one -> one.span().startSeconds()));
        return new Timeline(shown);
    }

    /** Returns the spans of some rhythms, in order of time. */
    public Stream<RhythmSpan> of(Rhythm... rhythms) {
        List<Rhythm> wanted = List.of(rhythms);
        return spans.stream().filter(span -> wanted.contains(span.rhythm()));
    }

    /** Returns the spans that overlap a stretch of time, whole. */
    public List<RhythmSpan> touching(Span stretch) {
        int low = 0;
        int high = spans.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (spans.get(middle).span().endSeconds() <= stretch.startSeconds()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        while (high < spans.size() && spans.get(high).span().startSeconds() < stretch.endSeconds()) {
            high++;
        }
        return spans.subList(low, high);
    }

    /** Returns how much of a stretch of time is in any of some rhythms. */
    public double secondsOf(Span stretch, Rhythm... rhythms) {
        List<Rhythm> wanted = List.of(rhythms);
        return touching(stretch).stream()
                .filter(span -> wanted.contains(span.rhythm()))
                .mapToDouble(span -> span.span().overlapSeconds(stretch))
                .sum();
    }

    /**
     * Returns the episodes of AF, each with its short interruptions bridged. Noise, a pause or a ventricular rhythm can hide
     * AF for longer than another atrial rhythm can interrupt it.
     */
    public List<Span> afEpisodes() {
        double bridged = TimelineThresholds.STANDARD.bridgedSeconds();
        List<Span> episodes = new ArrayList<>();
        of(Rhythm.AF).map(RhythmSpan::span).forEachOrdered(span -> {
            int last = episodes.size() - 1;
            Span between = new Span(last < 0 ? 0 : episodes.get(last).endSeconds(), span.startSeconds());
            if (last >= 0
                    && between.durationSeconds() <= 3 * bridged
                    && secondsOf(between, Rhythm.SINUS, Rhythm.ECTOPIC_ATRIAL_RHYTHM, Rhythm.JUNCTIONAL_RHYTHM)
                            < bridged) {
                episodes.set(last, new Span(episodes.get(last).startSeconds(), span.endSeconds()));
            } else {
                episodes.add(span);
            }
        });
        return episodes;
    }

    /** Whether an episode of AF is too short to count toward a burden: under 30 s, or under 10 s at the recording's edge. */
    public boolean isBrief(Span afEpisode) {
        TimelineThresholds thresholds = TimelineThresholds.STANDARD;
        return Math.round(afEpisode.durationSeconds())
                < (touchesEdge(afEpisode) ? thresholds.lastingAfAtEdgeSeconds() : thresholds.lastingAfSeconds());
    }

    /** Returns the AF that counts toward a burden. */
    public SpanSet lastingAf() {
        return SpanSet.of(afEpisodes().stream().filter(episode -> !isBrief(episode)), 0);
    }

    /** Whether the recording starts or ends in a span, which may then have lasted longer. */
    public boolean touchesEdge(Span span) {
        return span.startSeconds() <= spans.get(0).span().startSeconds()
                || span.endSeconds() >= spans.get(spans.size() - 1).span().endSeconds();
    }
}
