package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.features.Silence;

/** Finds the onset and end of each pause, fast or slow run, and stretch of AF. */
final class RhythmEvents {
    /** A fast run is marked from this many beats on, however many the clinic's alert needs. */
    private static final int SHORTEST_FAST_RUN = 6;

    private static final int DROP_INTERVALS_BEFORE = 10;
    private static final int DROP_INTERVALS_AFTER = 6;

    private final Rhythm rhythm;
    private final List<SubEpisode> subEpisodes;
    private final ClinicLimits limits;
    private final double[] at;

    RhythmEvents(Rhythm rhythm, List<SubEpisode> subEpisodes, ClinicLimits limits) {
        this.rhythm = rhythm;
        this.subEpisodes = subEpisodes;
        this.limits = limits;
        this.at = rhythm.beats.seconds();
    }

    List<RhythmEvent> all() {
        return Stream.of(pauses(), fastRuns(), slowRuns(), fibrillation(), rateDrops())
                .flatMap(events -> events)
                .sorted(Comparator.comparingDouble(event -> event.span().startSeconds()))
                .toList();
    }

    private Stream<RhythmEvent> pauses() {
        return rhythm.silences(limits.pauseSeconds()).stream()
                .filter(silence -> touches(silence.span(), Label.PAUSE)
                        || Rhythm.isQuiet(silence) && labelAtMiddle(silence.span()) != Label.NOISE)
                .map(silence -> RhythmEvent.withoutRate(RhythmEvent.Type.PAUSE, silence.span()));
    }

    /** Runs of short intervals, joined with the beatless waves of ventricular flutter. A suggestion with neither is marked whole. */
    private Stream<RhythmEvent> fastRuns() {
        double longest = 60 / limits.tachycardiaBpm();
        List<Span> found = new ArrayList<>(
                runs(i -> medianInterval(i) < longest, Math.min(SHORTEST_FAST_RUN, limits.tachycardiaBeats()) - 1)
                        .stream()
                        .filter(run -> touches(run, Label.TACHYCARDIA) || rhythm.sureShare(run) > 0.8 && standsOut(run))
                        .toList());
        rhythm.silences().stream()
                .map(Silence::span)
                .filter(gap -> labelAtMiddle(gap) == Label.TACHYCARDIA)
                .forEach(found::add);
        rhythm.ventricularWaves.spans().stream()
                .filter(waves -> labelAtMiddle(waves) != Label.PAUSE)
                .forEach(found::add);
        SpanSet measured = SpanSet.of(found.stream(), 0);
        stretchesOf(Label.TACHYCARDIA).stream()
                .filter(stretch -> measured.overlapSeconds(stretch) == 0)
                .forEach(found::add);
        return SpanSet.of(found.stream(), 1).spans().stream().map(run -> {
            RhythmEvent event = event(RhythmEvent.Type.TACHYCARDIA, run);
            // Where most of it has no distinct beats, their rate would mislead.
            return event.rateBpm() >= 100 && rhythm.ventricularWaves.share(run) < 0.5
                    ? event
                    : RhythmEvent.possibleFibrillation(run);
        });
    }

    /** In AF a short fast run is nothing new. In noise it must also be made of certain beats alone. */
    private boolean standsOut(Span run) {
        Label around = labelAtMiddle(run);
        boolean lasting = rhythm.beats.within(run).count() >= limits.tachycardiaBeats();
        return around == Label.NOISE ? lasting && rhythm.sureShare(run) == 1 : around != Label.AF || lasting;
    }

    private Stream<RhythmEvent> slowRuns() {
        double shortest = 60 / limits.bradycardiaBpm();
        int count = limits.bradycardiaBeats() - 1;
        Stream<Span> slow = IntStream.range(0, at.length - count)
                .filter(i -> at[i + count] - at[i] > count * shortest
                        && Quantiles.median(intervals(i, i + count)) > 0.9 * shortest)
                .mapToObj(i -> new Span(at[i], at[i + count]))
                .filter(run -> rhythm.signals.unreadable().overlapSeconds(run) == 0
                        && !touches(run, Label.TACHYCARDIA)
                        && (labelAtMiddle(run) != Label.NOISE || rhythm.sureShare(run) == 1));
        return SpanSet.of(slow, 0).spans().stream().map(run -> event(RhythmEvent.Type.BRADYCARDIA, run));
    }

    /** Each edge moves, by up to a sub-episode, to where regular intervals give way to irregular ones. */
    private Stream<RhythmEvent> fibrillation() {
        return SpanSet.of(
                        stretchesOf(Label.AF).stream()
                                .map(stretch -> new Span(
                                        stretch.startSeconds() == 0 ? 0 : edge(stretch.startSeconds(), 1),
                                        stretch.endSeconds() == rhythm.whole().endSeconds()
                                                ? stretch.endSeconds()
                                                : edge(stretch.endSeconds(), -1))),
                        0)
                .spans()
                .stream()
                .map(run -> event(RhythmEvent.Type.AF, run));
    }

    private double edge(double seconds, int inward) {
        Label outside =
                subEpisodes.get(rhythm.indexAt(seconds - inward)).suggestion().label();
        int from = Math.max(2, rhythm.beats.indexFrom(seconds - (inward > 0 ? 8 : 4)));
        int to = rhythm.beats.indexFrom(seconds + (inward > 0 ? 4 : 8));
        double best = seconds;
        double score = 0;
        double highest = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to && outside != Label.NOISE; i++) {
            double change = Math.abs(at[i] - 2 * at[i - 1] + at[i - 2]) / (at[i] - at[i - 1]);
            if (at[i] - at[i - 1] >= limits.pauseSeconds()) {
                return inward > 0 ? at[i] : at[i - 1];
            }
            if (score >= highest) {
                highest = score;
                best = at[i - 1];
            }
            score += inward * (change > 0.08 ? -1 : 1);
        }
        return best;
    }

    /** A lasting fall from an ordinary rate; the end of a tachycardia or of AF is no drop. */
    private Stream<RhythmEvent> rateDrops() {
        Stream<Span> after = IntStream.range(0, at.length)
                .filter(i -> dropAt(rhythm, i) >= limits.rateDropShare())
                .mapToObj(i -> new Span(at[i], at[i + DROP_INTERVALS_AFTER]))
                .filter(run -> rhythm.rateBpm(run) < 65
                        && labelAtMiddle(run) == Label.NORMAL
                        && !followsRun(run)
                        && rhythm.sureShare(run) == 1);
        return SpanSet.of(after, 0).spans().stream().map(run -> event(RhythmEvent.Type.RATE_DROP, run));
    }

    private boolean followsRun(Span span) {
        Span before = new Span(span.startSeconds() - 2 * Span.SUB_EPISODE_SECONDS, span.startSeconds());
        return touches(before, Label.AF) || touches(before, Label.TACHYCARDIA);
    }

    /** By what share the rate after a beat lies below the rate before it. One long gap or a run of bigeminy is no drop. */
    static double dropAt(Rhythm rhythm, int beat) {
        double[] at = rhythm.beats.seconds();
        // The fall itself may take a few beats, which count on neither side.
        int settled = beat - 3;
        if (settled < DROP_INTERVALS_BEFORE || beat + DROP_INTERVALS_AFTER >= at.length) {
            return 0;
        }
        double before = (at[settled] - at[settled - DROP_INTERVALS_BEFORE]) / DROP_INTERVALS_BEFORE;
        double mean = (at[beat + DROP_INTERVALS_AFTER] - at[beat]) / DROP_INTERVALS_AFTER;
        if (mean < 1.1 * before
                || rhythm.signals.unreadable().overlapSeconds(new Span(at[beat], at[beat + DROP_INTERVALS_AFTER]))
                        > 0) {
            return 0;
        }
        double median = Quantiles.median(IntStream.range(beat, beat + DROP_INTERVALS_AFTER)
                .mapToDouble(i -> at[i + 1] - at[i])
                .toArray());
        return 1 - before / Math.min(mean, median);
    }

    /** The spans of at least so many intervals in a row that pass a test; interval {@code i} starts at beat {@code i}. */
    private List<Span> runs(IntPredicate interval, int least) {
        List<Span> runs = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < at.length; i++) {
            if (i == at.length - 1 || !interval.test(i)) {
                if (i - start >= least) {
                    runs.add(new Span(at[start], at[i]));
                }
                start = i + 1;
            }
        }
        return runs;
    }

    /** Of an interval and its two neighbours, so that one missed beat does not end a run; but a long gap does. */
    private double medianInterval(int i) {
        double own = at[i + 1] - at[i];
        double before = i == 0 ? own : at[i] - at[i - 1];
        double after = i + 2 == at.length ? own : at[i + 2] - at[i + 1];
        return own > 1 ? own : Math.max(Math.min(before, after), Math.min(Math.max(before, after), own));
    }

    private double[] intervals(int fromBeat, int toBeat) {
        return IntStream.range(fromBeat, toBeat)
                .mapToDouble(i -> at[i + 1] - at[i])
                .toArray();
    }

    private RhythmEvent event(RhythmEvent.Type type, Span span) {
        double rate = rhythm.rateBpm(new Span(span.startSeconds(), Math.nextUp(span.endSeconds())));
        return Double.isNaN(rate)
                ? RhythmEvent.withoutRate(type, span)
                : new RhythmEvent(type, span, rate, RhythmEvent.Activity.BEATS);
    }

    private List<Span> stretchesOf(Label label) {
        return SpanSet.of(
                        subEpisodes.stream()
                                .filter(subEpisode -> subEpisode.suggestion().label() == label)
                                .map(SubEpisode::span),
                        0)
                .spans();
    }

    private boolean touches(Span span, Label label) {
        return IntStream.rangeClosed(rhythm.indexAt(span.startSeconds()), rhythm.indexAt(span.endSeconds()))
                .anyMatch(i -> subEpisodes.get(i).suggestion().label() == label);
    }

    private Label labelAtMiddle(Span span) {
        return subEpisodes.get(rhythm.indexAtMiddle(span)).suggestion().label();
    }
}
