package org.rhythmdesk.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Placement;
import org.rhythmdesk.rhythm.Reason;

/**
 * Says whether an alert's trigger looks true. Likely false needs evidence against it, with a margin; the lack of
 * evidence for it is only uncertain. The whole episode is judged, since many files do not say when the device triggered.
 */
final class Opinions {
    /** An AF alert is likely false only if the mean likelihood of AF reaches this in no half minute. */
    private static final double AF_DOUBT = 0.1;

    private static final int HALF_MINUTE = 3;

    private static final double AF_LIKELY = 0.7;
    private static final double TACHYCARDIA_DOUBT = 0.3;

    /** How far inside a limit the measured rate must stay for an alert to be likely false. */
    private static final double FAST_MARGIN = 0.1;

    private static final double SLOW_MARGIN = 0.15;
    private static final double PAUSE_MARGIN = 0.04;

    private static final double SHORTEST_SECONDS = 8;
    private static final int LAST_BEATS = 6;

    private final Rhythm rhythm;
    private final List<SubEpisode> subEpisodes;
    private final List<RhythmEvent> events;
    private final ClinicLimits limits;
    private final Span whole;

    private record Judgement(Opinion opinion, Reason reason) {}

    Opinions(Rhythm rhythm, List<SubEpisode> subEpisodes, List<RhythmEvent> events, ClinicLimits limits) {
        this.rhythm = rhythm;
        this.subEpisodes = subEpisodes;
        this.events = events;
        this.limits = limits;
        this.whole = rhythm.whole();
    }

    Alert on(Trigger trigger) {
        Judgement judgement = switch (trigger) {
            case AF -> af();
            case PAUSE -> pause();
            case BRADYCARDIA -> bradycardia();
            case TACHYCARDIA -> tachycardia();
            case RATE_DROP -> rateDrop();
            case PATIENT -> symptom();
        };
        if (judgement.opinion == Opinion.LIKELY_FALSE && whole.durationSeconds() < SHORTEST_SECONDS) {
            judgement = found(Opinion.UNCERTAIN, Reason.Kind.TOO_SHORT, whole.durationSeconds());
        }
        String others = judgement.opinion == Opinion.LIKELY_TRUE
                ? ""
                : Stream.of(RhythmEvent.Type.values())
                        .filter(type -> !type.name().equals(trigger.name()))
                        .flatMap(type -> longest(type).stream())
                        .map(RhythmEvent::describe)
                        .collect(Collectors.joining(", "));
        return new Alert(
                trigger,
                judgement.opinion,
                others.isEmpty() ? judgement.reason : Reason.Kind.OTHER_EVENTS.of(judgement.reason, others));
    }

    private Judgement af() {
        double likelihood = highestLikelihood(Label.AF, 1);
        Optional<RhythmEvent> run = longest(RhythmEvent.Type.AF);
        if (run.isPresent()) {
            return found(
                    likelihood >= AF_LIKELY ? Opinion.LIKELY_TRUE : Opinion.UNCERTAIN,
                    likelihood >= AF_LIKELY ? Reason.Kind.IRREGULARLY_IRREGULAR : Reason.Kind.PERHAPS_AF,
                    run.get().span().durationSeconds(),
                    run.get().rateBpm());
        }
        if (rhythm.signals.unreadable().share(whole) > 0.5) {
            return unreadable();
        }
        if (highestLikelihood(Label.AF, HALF_MINUTE) >= AF_DOUBT || share(Label.TACHYCARDIA) > 0) {
            return found(
                    Opinion.UNCERTAIN,
                    Reason.Kind.AF_NOT_RULED_OUT,
                    share(Label.NOISE) >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : rhythm.description(whole));
        }
        return new Judgement(
                Opinion.LIKELY_FALSE,
                share(Label.NOISE) >= 0.5
                        ? Reason.Kind.NOISE_MIMICS_AF.of()
                        : wrappedIf(share(Label.NOISE) > 0, Reason.Kind.AND_NOISE, rhythm.description(whole)));
    }

    private Judgement pause() {
        Optional<RhythmEvent> pause = longest(RhythmEvent.Type.PAUSE);
        if (pause.isPresent()) {
            return found(
                    Opinion.LIKELY_TRUE, Reason.Kind.NO_BEAT, pause.get().span().durationSeconds());
        }
        double gap = rhythm.longestUnaccountedSeconds();
        double lost = rhythm.lost.overlapSeconds(whole);
        if (whole.durationSeconds() - lost < SHORTEST_SECONDS) {
            return unreadable();
        }
        if (gap >= (1 - PAUSE_MARGIN) * limits.pauseSeconds()) {
            return found(Opinion.UNCERTAIN, Reason.Kind.NO_CLEAR_BEAT, gap);
        }
        if (lost > 1) {
            // A loss as long as a pause explains the alert; a shorter one could hide part of a real pause.
            return lost >= limits.pauseSeconds() && !isNearPause()
                    ? found(Opinion.LIKELY_FALSE, Reason.Kind.SIGNAL_LOST, lost)
                    : unreadable();
        }
        return found(
                Opinion.LIKELY_FALSE,
                rhythm.hasSmallBeats() ? Reason.Kind.SMALL_BEATS_IN_PAUSE : Reason.Kind.BEATS_CONTINUE,
                gap);
    }

    /** Whether the beats already fail where the signal is still live. */
    private boolean isNearPause() {
        return rhythm.silences().stream().anyMatch(Rhythm::isQuiet);
    }

    private Judgement bradycardia() {
        Optional<RhythmEvent> slow = longest(RhythmEvent.Type.BRADYCARDIA);
        if (slow.isPresent()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    Reason.Kind.RATE_FOR,
                    slow.get().rateBpm(),
                    slow.get().span().durationSeconds());
        }
        double slowest = rhythm.slowestBpm(limits.bradycardiaBeats());
        if (Double.isNaN(slowest)) {
            return found(Opinion.UNCERTAIN, Reason.Kind.TOO_FEW_CLEAR_BEATS);
        }
        boolean clear = slowest > (1 + SLOW_MARGIN) * limits.bradycardiaBpm()
                && share(Label.NOISE) + share(Label.TACHYCARDIA) < 1
                && rhythm.slowestBpm(3) > limits.bradycardiaBpm()
                && rhythm.longestUnaccountedSeconds() < limits.pauseSeconds();
        return clear
                ? found(
                        Opinion.LIKELY_FALSE,
                        Reason.Kind.NEVER_SLOWER,
                        slowest,
                        rhythm.hasSmallBeats() ? Reason.Kind.SOME_SMALL_BEATS.of() : rhythm.description(whole))
                : found(Opinion.UNCERTAIN, Reason.Kind.SLOWEST_RUN, slowest);
    }

    private Judgement tachycardia() {
        double fastest =
                Rhythm.rates(rhythm.beats, limits.tachycardiaBeats()).max().orElse(Double.NaN);
        Optional<RhythmEvent> run = longest(RhythmEvent.Type.TACHYCARDIA);
        if (run.isPresent() && run.get().isPossibleFibrillation()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    Reason.Kind.VENTRICULAR_WAVES,
                    run.get().span().durationSeconds());
        }
        if (run.isPresent() && fastest > limits.tachycardiaBpm()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    Reason.Kind.RATE_FOR,
                    run.get().rateBpm(),
                    run.get().span().durationSeconds());
        }
        if (Double.isNaN(fastest) || rhythm.signals.unreadable().share(whole) > 0.15) {
            return found(Opinion.UNCERTAIN, Reason.Kind.TOO_FEW_CLEAR_BEATS);
        }
        boolean clear = fastest < (1 - FAST_MARGIN) * limits.tachycardiaBpm()
                && run.isEmpty()
                && !mayHideRun()
                && highestLikelihood(Label.TACHYCARDIA, 1) < TACHYCARDIA_DOUBT;
        return clear
                ? new Judgement(
                        Opinion.LIKELY_FALSE,
                        wrappedIf(
                                rhythm.highFrequencyNoise.overlapSeconds(whole) > 1,
                                Reason.Kind.REST_IS_NOISE,
                                Reason.Kind.NEVER_FASTER.of(fastest)))
                : new Judgement(
                        Opinion.UNCERTAIN,
                        wrappedIf(
                                share(Label.NOISE) > 0,
                                Reason.Kind.IN_NOISE,
                                Reason.Kind.FASTEST_RUN.of(fastest, limits.tachycardiaBeats())));
    }

    /** Fibrillation can pass for a burst of noise, and the recording can stop before a run has its full count of beats. */
    private boolean mayHideRun() {
        double lastBpm = Rhythm.rates(rhythm.beats, LAST_BEATS)
                .reduce((earlier, later) -> later)
                .orElse(0);
        return lastBpm > limits.tachycardiaBpm()
                || rhythm.activeGaps.stream()
                        .map(gap -> subEpisodes.get(rhythm.indexAtMiddle(gap.span())))
                        .anyMatch(subEpisode -> subEpisode.suggestion().label() != Label.NOISE);
    }

    private Judgement rateDrop() {
        double drop = IntStream.range(0, rhythm.beats.count())
                .mapToDouble(beat -> RhythmEvents.dropAt(rhythm, beat))
                .max()
                .orElse(0);
        boolean readable = share(Label.NOISE) == 0 && rhythm.beats.count() >= 25;
        if (drop >= limits.rateDropShare()) {
            return found(readable ? Opinion.LIKELY_TRUE : Opinion.UNCERTAIN, Reason.Kind.RATE_FALLS, 100 * drop);
        }
        if (!readable
                || rhythm.lost.overlapSeconds(whole) > 1
                || rhythm.longestUnaccountedSeconds() >= limits.pauseSeconds()) {
            return found(Opinion.UNCERTAIN, Reason.Kind.RATE_UNTRACKED);
        }
        return drop < 0.6 * limits.rateDropShare()
                ? found(
                        Opinion.LIKELY_FALSE,
                        Reason.Kind.NO_FALL,
                        rhythm.hasSmallBeats() ? Reason.Kind.SMALL_BEATS_CONTINUE.of() : rhythm.description(whole))
                : found(Opinion.UNCERTAIN, Reason.Kind.RATE_FALLS, 100 * drop);
    }

    /** A symptom is never false: a normal rhythm during it is a result too. */
    private Judgement symptom() {
        return events.isEmpty()
                ? new Judgement(
                        Opinion.UNCERTAIN,
                        share(Label.NOISE) >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : rhythm.description(whole))
                : found(
                        Opinion.LIKELY_TRUE,
                        Reason.Kind.EVENTS,
                        Stream.of(RhythmEvent.Type.values())
                                .flatMap(type -> longest(type).stream())
                                .map(RhythmEvent::describe)
                                .collect(Collectors.joining(", ")));
    }

    private Judgement unreadable() {
        return found(
                Opinion.UNCERTAIN,
                Reason.Kind.UNREADABLE,
                rhythm.signals.unreadable().overlapSeconds(whole));
    }

    private Optional<RhythmEvent> longest(RhythmEvent.Type type) {
        return events.stream()
                .filter(event -> event.type() == type)
                .max(Comparator.comparingDouble(event -> event.span().durationSeconds()));
    }

    /** The highest mean over so many sub-episodes in a row. */
    private double highestLikelihood(Label label, int inARow) {
        List<Placement> all = rhythm.placements;
        int count = Math.min(inARow, all.size());
        return IntStream.rangeClosed(count, all.size())
                .mapToDouble(end -> all.subList(end - count, end).stream()
                        .mapToDouble(placement -> placement.likelihood(label))
                        .average()
                        .orElse(0))
                .max()
                .orElse(0);
    }

    private double share(Label label) {
        return subEpisodes.stream()
                        .filter(subEpisode -> subEpisode.suggestion().label() == label)
                        .count()
                / (double) subEpisodes.size();
    }

    private static Reason wrappedIf(boolean applies, Reason.Kind addition, Reason reason) {
        return applies ? addition.of(reason) : reason;
    }

    private static Judgement found(Opinion opinion, Reason.Kind kind, Object... values) {
        return new Judgement(opinion, kind.of(values));
    }
}
