package org.rhythmdesk.analysis.timeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.Track;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * Reads the timeline of a lead from its beats, their types, its P waves and its quality. This is the dynamic
 * segmentation that the ICM paper leaves for future work.
 */
public final class RhythmReader {
    private static final TimelineThresholds THRESHOLDS = TimelineThresholds.STANDARD;

    /** A strip has a label if this share of it has that label's rhythm. */
    private static final double LABELLED_SHARE = 0.5;

    /** What lies between two named rhythms is sinus rhythm only if it holds this many beats of its own. */
    private static final int FEWEST_SINUS_BEATS = 3;

    private static final double LONGEST_ABSORBED_SECONDS = 5;

    /** No sinus node is faster, so such beats are an unsure run, whatever their types. */
    private static final double FASTEST_SINUS_BPM = 200;

    private static final double WIDE_QRS_SECONDS = 0.12;

    private final MeasuredLead measured;
    private final double pauseSeconds;
    private final BeatRuns runs;
    private final SpanSet waves;
    private final List<RhythmSpan> stretches = new ArrayList<>();

    /** @param pauseSeconds the length from which a gap is a pause */
    public RhythmReader(MeasuredLead measured, double pauseSeconds) {
        this.measured = measured;
        this.pauseSeconds = pauseSeconds;
        runs = BeatRuns.of(measured);
        waves = VentricularFibrillation.waves(measured.reading());
        List<RhythmSpan> byType = runs.byType();
        stretches.addAll(byType);
        stretches.addAll(VentricularFibrillation.find(measured, byType));
        addGapsAndNoise();
        addLikeliest(
                THRESHOLDS.atrial(),
                Map.of(Rhythm.AF, BeatOutput.ATRIAL_FIBRILLATION, Rhythm.ATRIAL_FLUTTER, BeatOutput.ATRIAL_FLUTTER));
        addLikeliest(
                THRESHOLDS.block(),
                Map.of(
                        Rhythm.WENCKEBACH,
                        BeatOutput.WENCKEBACH,
                        Rhythm.SECOND_DEGREE_BLOCK,
                        BeatOutput.SECOND_DEGREE_BLOCK,
                        Rhythm.COMPLETE_BLOCK,
                        BeatOutput.COMPLETE_BLOCK));
        addLikeliest(THRESHOLDS.junctional(), Map.of(Rhythm.JUNCTIONAL_RHYTHM, BeatOutput.JUNCTIONAL));
        addLikeliest(THRESHOLDS.ectopicAtrial(), Map.of(Rhythm.ECTOPIC_ATRIAL_RHYTHM, BeatOutput.ECTOPIC_ATRIAL));
    }

    /** Returns the timeline as the networks read it. */
    public Timeline read() {
        return laid(stretches);
    }

    /**
     * Returns the timeline once the suggestions have settled what the networks were unsure of. The safety rules have already
     * made the suggestions follow what the networks were sure of, so the two never contradict each other.
     */
    public Timeline agreeingWith(List<SubEpisode> subEpisodes) {
        Timeline read = read();
        List<RhythmSpan> settled = new ArrayList<>();
        List<Span> withoutAf = new ArrayList<>();
        for (SubEpisode strip : subEpisodes) {
            Span span = strip.span();
            double half = LABELLED_SHARE * span.durationSeconds();
            switch (strip.suggestion().label()) {
                case AF -> {
                    if (read.secondsOf(span, Rhythm.AF, Rhythm.ATRIAL_FLUTTER) < half) {
                        settled.add(spanOf(
                                Rhythm.AF, span, strip.suggestion().cluster().share(Label.AF)));
                    }
                }
                case PAUSE ->
                    measured.gapsTouching(span).stream()
                            .filter(gap ->
                                    gap.isPauseOf(span) && !gap.isStandstill() && waves.overlapSeconds(gap.span()) == 0)
                            .forEach(gap -> settled.add(spanOf(Rhythm.PAUSE, gap.span(), RhythmSpan.UNSURE)));
                case NOISE ->
                    read.touching(span).stream()
                            .filter(one -> one.rhythm() == Rhythm.SINUS && read.secondsOf(span, Rhythm.NOISE) == 0)
                            .forEach(one -> settled.add(spanOf(
                                    Rhythm.NOISE,
                                    new Span(
                                            Math.max(
                                                    span.startSeconds(),
                                                    one.span().startSeconds()),
                                            Math.min(
                                                    span.endSeconds(),
                                                    one.span().endSeconds())),
                                    strip.suggestion().cluster().share(Label.NOISE))));
                case NORMAL -> {
                    if (read.secondsOf(span, Rhythm.AF) >= half) {
                        withoutAf.add(span);
                    }
                }
                case TACHYCARDIA -> {}
            }
        }
        SpanSet denied = SpanSet.of(withoutAf.stream(), 0);
        for (RhythmSpan stretch : stretches) {
            if (stretch.rhythm() == Rhythm.AF && denied.overlapSeconds(stretch.span()) > 0) {
                denied.outside(stretch.span()).stream()
                        .map(part -> spanOf(Rhythm.AF, part, stretch.probability()))
                        .filter(part -> part.beats() >= THRESHOLDS.atrial().fewest())
                        .forEach(settled::add);
            } else {
                settled.add(stretch);
            }
        }
        return laid(settled);
    }

    /** A gap is a pause where the heart can be seen to stand still, and otherwise noise. */
    private void addGapsAndNoise() {

        for (Gap gap : measured.gaps(pauseSeconds)) {
            if (gap.isStandstill()) {
                double probability =
                        gap.isCertainStandstill() && measured.beats().count() > 0
                                ? 1 - gap.possibleBeat() / 2
                                : RhythmSpan.UNSURE;
                waves.outside(gap.span()).stream()
                        .filter(still -> still.durationSeconds() >= pauseSeconds)
                        .forEach(still -> stretches.add(spanOf(Rhythm.PAUSE, still, probability)));
            } else if (waves.overlapSeconds(gap.span()) == 0) {
                stretches.add(spanOf(Rhythm.NOISE, gap.span(), gap.unreadable()));
            }
        }
        measured.noSignal().inside(measured.whole()).forEach(span -> stretches.add(spanOf(Rhythm.NOISE, span, 1)));
        Track unreadable = measured.reading().track(TraceOutput.UNREADABLE);
        SpanSet.of(
                        unreadable
                                .stretches(
                                        THRESHOLDS.noise().staysAbove(),
                                        THRESHOLDS.noise().reaches())
                                .stream(),
                        0.5)
                .without(waves)
                .inside(measured.whole())
                .stream()
                .filter(span -> span.durationSeconds() >= THRESHOLDS.leastNoiseSeconds()
                        && !measured.stretch(span).repeatsCleanly())
                .forEach(span -> stretches.add(
                        spanOf(Rhythm.NOISE, span, unreadable.within(span).mean())));
    }

    /** Adds the stretches in which some kindred rhythms are probable together, each under the likeliest of their names. */
    private void addLikeliest(TimelineThresholds.Level level, Map<Rhythm, BeatOutput> kindred) {
        Map<Rhythm, BeatOutput> ordered = new EnumMap<>(kindred);
        BeatOutput[] outputs = ordered.values().toArray(BeatOutput[]::new);
        ToDoubleFunction<ReadBeat> together = beat -> beat.probabilityOfAny(outputs);
        for (List<ReadBeat> run : runs.above(level, together)) {
            Rhythm likeliest = Collections.max(
                            ordered.entrySet(),
                            Comparator.comparingDouble(
                                    entry -> BeatRuns.mean(run, beat -> beat.probability(entry.getValue()))))
                    .getKey();
            stretches.add(spanOf(likeliest, BeatRuns.spanOf(run), BeatRuns.mean(run, together)));
        }
    }

    private RhythmSpan spanOf(Rhythm rhythm, Span span, double probability) {
        return RhythmSpan.measured(rhythm, span, measured.beats(), probability);
    }

    /** Lays the stretches on the recording. The few beats that are left between two of them go to a rhythm that lasts. */
    private Timeline laid(List<RhythmSpan> named) {
        List<RhythmSpan> spans = Timeline.laid(measured.whole(), measured.beats(), named, this::sinus)
                .spans();
        List<RhythmSpan> joined = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            RhythmSpan span = spans.get(i);
            RhythmSpan before = joined.isEmpty() ? null : joined.get(joined.size() - 1);
            if (isScrap(span)) {
                RhythmSpan after = i + 1 < spans.size() ? spans.get(i + 1) : null;
                RhythmSpan taker = before != null && takesScraps(before, span)
                        ? before
                        : after != null && takesScraps(after, span) ? after : span;
                span = spanOf(taker.rhythm(), span.span(), taker.probability());
            }
            if (before != null
                    && before.rhythm() == span.rhythm()
                    && span.rhythm().lasts()) {
                double probability = (before.probability() * before.seconds() + span.probability() * span.seconds())
                        / (before.seconds() + span.seconds());
                joined.set(
                        joined.size() - 1,
                        spanOf(
                                span.rhythm(),
                                new Span(
                                        before.span().startSeconds(),
                                        span.span().endSeconds()),
                                probability));
            } else if (before != null && (isEndOfWaves(span, before) || isEndOfWaves(before, span))) {
                RhythmSpan whole = before.seconds() > span.seconds() ? before : span;
                joined.set(
                        joined.size() - 1,
                        new RhythmSpan(
                                whole.rhythm(),
                                new Span(
                                        before.span().startSeconds(),
                                        span.span().endSeconds()),
                                whole.beats(),
                                whole.rateBpm(),
                                Math.max(before.probability(), span.probability())));
            } else {
                joined.add(span);
            }
        }
        return new Timeline(joined);
    }

    /** Whether a span is all that is left of a run of typed beats beside the fast waves that cover the rest of it. */
    private static boolean isEndOfWaves(RhythmSpan end, RhythmSpan neighbour) {
        return end.rhythm() == Rhythm.VENTRICULAR_RUN
                && end.beats() < FEWEST_SINUS_BEATS
                && end.seconds() < 1
                && (neighbour.rhythm() == Rhythm.VENTRICULAR_RUN
                        || neighbour.rhythm() == Rhythm.VENTRICULAR_FIBRILLATION);
    }

    private boolean isScrap(RhythmSpan span) {
        return span.rhythm() == Rhythm.SINUS
                && span.seconds() < LONGEST_ABSORBED_SECONDS
                && ownBeats(span.span()) < FEWEST_SINUS_BEATS;
    }

    private int ownBeats(Span span) {
        return measured.beats().indexFrom(span.endSeconds())
                - measured.beats().indexFrom(Math.nextUp(span.startSeconds()));
    }

    /** A rhythm that is defined by its beats' types takes only what holds no beat of another type. */
    private boolean takesScraps(RhythmSpan neighbour, RhythmSpan scrap) {
        return switch (neighbour.rhythm()) {
            case VENTRICULAR_FIBRILLATION, PAUSE, VENTRICULAR_RUN, SUPRAVENTRICULAR_RUN -> false;
            case VENTRICULAR_RHYTHM, PACED ->
                ownBeats(scrap.span()) == 0
                        && (scrap.span().startSeconds() == 0
                                || scrap.span().endSeconds() == measured.whole().endSeconds());
            default -> true;
        };
    }

    /** Sinus rhythm is what is left, and is as probable as every other reading is not. */
    private RhythmSpan sinus(Span span) {
        Stretch stretch = measured.stretch(span);
        if (stretch.beats().size() > FEWEST_SINUS_BEATS && stretch.rateBpm() > FASTEST_SINUS_BPM) {
            boolean wide = stretch.ofBeats(ReadBeat::qrsSeconds).median() >= WIDE_QRS_SECONDS
                    || stretch.track(TraceOutput.VENTRICULAR_FIBRILLATION).mean()
                            > THRESHOLDS.fibrillation().staysAbove() / 2;
            return spanOf(wide ? Rhythm.VENTRICULAR_RUN : Rhythm.SUPRAVENTRICULAR_RUN, span, RhythmSpan.UNSURE);
        }
        double other = stretch.ofBeats(beat -> beat.probabilityOfAny(BeatOutput.RHYTHMS))
                .mean();
        double readable = 1 - stretch.track(TraceOutput.UNREADABLE).mean();
        return spanOf(Rhythm.SINUS, span, Double.isNaN(other) ? RhythmSpan.UNSURE : readable * (1 - other));
    }
}
