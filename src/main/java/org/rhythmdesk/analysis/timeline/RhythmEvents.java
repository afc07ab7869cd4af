package org.rhythmdesk.analysis.timeline;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** A view of a timeline against a clinic's limits: each pause, fast or slow run, episode of AF and drop in rate. */
public final class RhythmEvents {
    /** A fast run is marked from this many beats on, however many the clinic's alert needs. */
    private static final int SHORTEST_FAST_RUN = 6;

    /** A slow rate is not reported where more than this share of it is noise, which can hide beats. */
    private static final double MOST_NOISE = 0.1;

    private static final double SLOWEST_AFTER_DROP_BPM = 65;

    private final MeasuredLead measured;
    private final Timeline timeline;
    private final List<SubEpisode> subEpisodes;
    private final ClinicLimits limits;
    private final double[] at;
    private final SpanSet fibrillation;

    public RhythmEvents(MeasuredLead measured, Timeline timeline, List<SubEpisode> subEpisodes, ClinicLimits limits) {
        this.measured = measured;
        this.timeline = timeline;
        this.subEpisodes = subEpisodes;
        this.limits = limits;
        at = measured.beats().seconds();
        fibrillation = SpanSet.of(timeline.of(Rhythm.VENTRICULAR_FIBRILLATION).map(RhythmSpan::span), 0);
    }

    /** Returns the events in order of onset. */
    public List<RhythmEvent> all() {
        return Stream.of(pauses(), fastRuns(), slowRuns(), atrialFibrillation(), rateDrops())
                .flatMap(events -> events)
                .sorted(Comparator.comparingDouble(event -> event.span().startSeconds()))
                .toList();
    }

    private Stream<RhythmEvent> pauses() {
        return timeline.of(Rhythm.PAUSE)
                .filter(pause -> pause.seconds() >= limits.pauseSeconds())
                .map(pause -> RhythmEvent.withoutRate(RhythmEvent.Type.PAUSE, pause.span())
                        .with(
                                measured.isCutShort(pause.span())
                                        ? RhythmEvent.Extent.CUT_SHORT
                                        : RhythmEvent.Extent.WHOLE));
    }

    /** Marks runs of short intervals, and fibrillation. A suggested tachycardia with neither is marked whole. */
    private Stream<RhythmEvent> fastRuns() {
        Stream<Span> fast = BeatRuns.of(measured)
                .fasterThan(limits.tachycardiaBpm(), Math.min(SHORTEST_FAST_RUN, limits.tachycardiaBeats()))
                .stream()
                .filter(this::isWorthMarking);
        Stream<Span> ventricular = timeline.of(Rhythm.VENTRICULAR_RUN)
                .map(RhythmSpan::span)
                .filter(run -> touches(run, Label.TACHYCARDIA));
        SpanSet found = SpanSet.of(
                Stream.of(fast, ventricular, fibrillation.spans().stream()).flatMap(spans -> spans), 1);
        Stream<Span> suggested =
                stretchesOf(Label.TACHYCARDIA).stream().filter(stretch -> found.overlapSeconds(stretch) == 0);
        return Stream.concat(found.spans().stream(), suggested).map(this::fastRun);
    }

    private RhythmEvent fastRun(Span run) {
        Optional<RhythmSpan> ventricular = timeline.touching(run).stream()
                .filter(span -> span.rhythm() == Rhythm.VENTRICULAR_RUN
                        && span.hasRate()
                        && span.span().overlapSeconds(run) > 0.8 * run.durationSeconds())
                .findFirst();
        if (ventricular.isPresent()) {
            return new RhythmEvent(
                    RhythmEvent.Type.TACHYCARDIA, run, ventricular.get().rateBpm());
        }
        RhythmEvent event = event(RhythmEvent.Type.TACHYCARDIA, run);
        // Where most of it has no distinct beats, their rate would mislead.
        boolean hasBeats = event.hasRate()
                && (event.rateBpm() >= BeatRuns.LEAST_RUN_BPM
                        || measured.stretch(run).widestGap().isEmpty());
        return hasBeats && fibrillation.share(run) < 0.5 ? event : RhythmEvent.possibleFibrillation(run);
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
        return timeline.afEpisodes().stream()
                .map(span -> event(RhythmEvent.Type.AF, span)
                        .with(timeline.isBrief(span) ? RhythmEvent.Extent.BRIEF : RhythmEvent.Extent.WHOLE));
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

    private RhythmEvent event(RhythmEvent.Type type, Span span) {
        double rate = measured.stretch(new Span(span.startSeconds(), Math.nextUp(span.endSeconds())))
                .rateBpm();
        return Double.isNaN(rate) ? RhythmEvent.withoutRate(type, span) : new RhythmEvent(type, span, rate);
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
