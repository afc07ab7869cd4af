package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Finds the onset and end of each pause, fast or slow run, and stretch of AF. */
final class RhythmEvents {
    /** A fast run is marked from this many beats on, however many the clinic's alert needs. */
    private static final int SHORTEST_FAST_RUN = 6;

    /** A slow rate is not reported where more than this share of it is noise, which can hide beats. */
    private static final double MOST_NOISE = 0.1;

    private static final double SLOWEST_AFTER_DROP_BPM = 65;
    private static final double AF_EDGE_REACH_SECONDS = 6;
    private static final double AF_TAIL_SECONDS = 1.5;

    private final MeasuredLead measured;
    private final List<SubEpisode> subEpisodes;
    private final List<Finding> findings;
    private final ClinicLimits limits;
    private final double[] at;
    private final SpanSet fibrillation;

    RhythmEvents(MeasuredLead measured, List<SubEpisode> subEpisodes, List<Finding> findings, ClinicLimits limits) {
        this.measured = measured;
        this.subEpisodes = subEpisodes;
        this.findings = findings;
        this.limits = limits;
        at = measured.beats().seconds();
        fibrillation = SpanSet.of(spansOf(Finding.Kind.VENTRICULAR_FIBRILLATION), 0);
    }

    List<RhythmEvent> all() {
        return Stream.of(pauses(), fastRuns(), slowRuns(), atrialFibrillation(), rateDrops())
                .flatMap(events -> events)
                .sorted(Comparator.comparingDouble(event -> event.span().startSeconds()))
                .toList();
    }

    private Stream<RhythmEvent> pauses() {
        return measured.gaps(limits.pauseSeconds()).stream()
                .filter(gap -> gap.isStandstill() || labelAtMiddle(gap.span()) == Label.PAUSE)
                .map(gap -> RhythmEvent.withoutRate(RhythmEvent.Type.PAUSE, gap.span()));
    }

    /** Marks runs of short intervals, and fibrillation. A suggested tachycardia with neither is marked whole. */
    private Stream<RhythmEvent> fastRuns() {
        double longest = 60 / limits.tachycardiaBpm();
        Stream<Span> fast =
                runs(i -> medianInterval(i) < longest, Math.min(SHORTEST_FAST_RUN, limits.tachycardiaBeats()) - 1)
                        .stream()
                        .filter(this::isWorthMarking);
        Stream<Span> ventricular = spansOf(Finding.Kind.VENTRICULAR_RUN).filter(run -> touches(run, Label.TACHYCARDIA));
        SpanSet found = SpanSet.of(
                Stream.of(fast, ventricular, fibrillation.spans().stream()).flatMap(spans -> spans), 1);
        Stream<Span> suggested =
                stretchesOf(Label.TACHYCARDIA).stream().filter(stretch -> found.overlapSeconds(stretch) == 0);
        return Stream.concat(found.spans().stream(), suggested).map(run -> {
            RhythmEvent event = event(RhythmEvent.Type.TACHYCARDIA, run);
            // Where most of it has no distinct beats, their rate would mislead.
            boolean hasBeats = event.hasRate() && event.rateBpm() >= Finding.LEAST_RUN_BPM
                    || measured.stretch(run).widestGap().isEmpty() && event.hasRate();
            return hasBeats && fibrillation.share(run) < 0.5 ? event : RhythmEvent.possibleFibrillation(run);
        });
    }

    /** In AF a short fast run is nothing new, and in noise it must be made of clear beats. */
    private boolean isWorthMarking(Span run) {
        Stretch stretch = measured.stretch(run);
        Label around = labelAtMiddle(run);
        boolean lasting = stretch.beats().size() + 1 >= limits.tachycardiaBeats();
        return touches(run, Label.TACHYCARDIA)
                || stretch.clearShare() > 0.8 && (lasting || around != Label.AF && around != Label.NOISE);
    }

    private Stream<RhythmEvent> slowRuns() {
        double shortest = 60 / limits.bradycardiaBpm();
        int count = limits.bradycardiaBeats() - 1;
        Stream<Span> slow = IntStream.range(0, at.length - count)
                .filter(i -> at[i + count] - at[i] > count * shortest
                        && Sample.of(i, i + count, k -> at[k + 1] - at[k]).median() > 0.9 * shortest)
                .mapToObj(i -> new Span(at[i], at[i + count]))
                .filter(run -> measured.noSignal().overlapSeconds(run) + fibrillation.overlapSeconds(run) == 0
                        && measured.noisy().share(run) <= MOST_NOISE);
        return SpanSet.of(slow, 0).spans().stream().map(run -> event(RhythmEvent.Type.BRADYCARDIA, run));
    }

    private Stream<RhythmEvent> atrialFibrillation() {
        Stream<Span> stretches = stretchesOf(Label.AF).stream()
                .map(stretch -> new Span(edge(stretch.startSeconds(), 1), edge(stretch.endSeconds(), -1)))
                .filter(stretch -> stretch.durationSeconds() > 0);
        return SpanSet.of(stretches, 0).spans().stream().map(run -> event(RhythmEvent.Type.AF, run));
    }

    /** Moves the edge of a stretch of AF to the nearby beat that best parts the beats read as AF from the others. */
    private double edge(double seconds, int inward) {
        double outside = seconds - inward;
        if (!measured.whole().contains(outside)
                || labelAtMiddle(new Span(outside, outside)) == Label.NOISE
                || !measured.reading().hasWaves()) {
            return seconds;
        }
        double reachInside = Span.SUB_EPISODE_SECONDS - AF_EDGE_REACH_SECONDS;
        List<ReadBeat> beats = new ArrayList<>(measured.reading()
                .details(
                        inward > 0
                                ? new Span(seconds - AF_EDGE_REACH_SECONDS, seconds + reachInside)
                                : new Span(seconds - reachInside, seconds + AF_EDGE_REACH_SECONDS)));
        if (inward > 0) {
            Collections.reverse(beats);
        }
        double best = beats.isEmpty() ? seconds : beats.get(0).seconds();
        double score = 0;
        double highest = 0;
        for (ReadBeat beat : beats) {
            score += beat.fibrillation() - 0.5;
            if (score > highest) {
                highest = score;
                best = beat.seconds();
            }
        }
        return inward > 0 ? best : endAtPause(best);
    }

    /** AF that ends within a beat or two of a pause ends at that pause, since so few beats are no rhythm of their own. */
    private double endAtPause(double end) {
        return measured.gapsTouching(new Span(end - AF_TAIL_SECONDS, end + AF_TAIL_SECONDS)).stream()
                .filter(gap -> gap.seconds() >= limits.pauseSeconds())
                .mapToDouble(gap -> gap.span().startSeconds())
                .findFirst()
                .orElse(end);
    }

    /** Marks a lasting fall from an ordinary rate. The end of a tachycardia or of AF is no drop. */
    private Stream<RhythmEvent> rateDrops() {
        RateDrops drops = new RateDrops(measured);
        Stream<Span> after = IntStream.range(0, at.length)
                .filter(i -> drops.shareAt(i) >= limits.rateDropShare())
                .mapToObj(drops::spanAfter)
                .filter(run -> measured.stretch(run).rateBpm() < SLOWEST_AFTER_DROP_BPM
                        && labelAtMiddle(run) == Label.NORMAL
                        && !followsRun(run)
                        && measured.stretch(run).clearShare() == 1);
        return SpanSet.of(after, 0).spans().stream().map(run -> event(RhythmEvent.Type.RATE_DROP, run));
    }

    private boolean followsRun(Span span) {
        Span before = new Span(span.startSeconds() - 2 * Span.SUB_EPISODE_SECONDS, span.startSeconds());
        return touches(before, Label.AF) || touches(before, Label.TACHYCARDIA);
    }

    /** Returns the spans of at least so many intervals in a row that pass a test; interval {@code i} starts at beat {@code i}. */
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

    /** Returns the median of an interval and its neighbours, so that one missed beat does not end a run. A long gap does. */
    private double medianInterval(int i) {
        double own = at[i + 1] - at[i];
        double before = i == 0 ? own : at[i] - at[i - 1];
        double after = i + 2 == at.length ? own : at[i + 2] - at[i + 1];
        return own > 1 ? own : Math.max(Math.min(before, after), Math.min(Math.max(before, after), own));
    }

    private RhythmEvent event(RhythmEvent.Type type, Span span) {
        double rate = measured.stretch(new Span(span.startSeconds(), Math.nextUp(span.endSeconds())))
                .rateBpm();
        return Double.isNaN(rate) ? RhythmEvent.withoutRate(type, span) : new RhythmEvent(type, span, rate);
    }

    private Stream<Span> spansOf(Finding.Kind kind) {
        return findings.stream().filter(finding -> finding.kind() == kind).map(Finding::span);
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
        return Span.subEpisodesTouching(span, subEpisodes.size())
                .anyMatch(i -> subEpisodes.get(i).suggestion().label() == label);
    }

    private Label labelAtMiddle(Span span) {
        double middle = (span.startSeconds() + span.endSeconds()) / 2;
        return subEpisodes
                .get(Span.subEpisodesTouching(new Span(middle, middle), subEpisodes.size())
                        .findFirst()
                        .orElse(0))
                .suggestion()
                .label();
    }
}
