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

    private record Finding(Opinion opinion, String reason) {}

    Opinions(Rhythm rhythm, List<SubEpisode> subEpisodes, List<RhythmEvent> events, ClinicLimits limits) {
        this.rhythm = rhythm;
        this.subEpisodes = subEpisodes;
        this.events = events;
        this.limits = limits;
        this.whole = rhythm.whole();
    }

    Alert on(Trigger trigger) {
        Finding finding = switch (trigger) {
            case AF -> af();
            case PAUSE -> pause();
            case BRADYCARDIA -> bradycardia();
            case TACHYCARDIA -> tachycardia();
            case RATE_DROP -> rateDrop();
            case PATIENT -> symptom();
        };
        if (finding.opinion == Opinion.LIKELY_FALSE && whole.durationSeconds() < SHORTEST_SECONDS) {
            finding = found(Opinion.UNCERTAIN, "only %.0f s were recorded", whole.durationSeconds());
        }
        String others = finding.opinion == Opinion.LIKELY_TRUE
                ? ""
                : Stream.of(RhythmEvent.Type.values())
                        .filter(type -> !type.name().equals(trigger.name()))
                        .flatMap(type -> longest(type).stream())
                        .map(RhythmEvent::describe)
                        .collect(Collectors.joining(", "));
        return new Alert(
                trigger,
                finding.opinion,
                others.isEmpty() ? finding.reason : finding.reason + ". But it shows: " + others);
    }

    private Finding af() {
        double likelihood = highestLikelihood(Label.AF, 1);
        Optional<RhythmEvent> run = longest(RhythmEvent.Type.AF);
        if (run.isPresent()) {
            return found(
                    likelihood >= AF_LIKELY ? Opinion.LIKELY_TRUE : Opinion.UNCERTAIN,
                    "%s for %.0f s at %.0f bpm",
                    likelihood >= AF_LIKELY ? "irregularly irregular" : "irregular, perhaps AF,",
                    run.get().span().durationSeconds(),
                    run.get().rateBpm());
        }
        if (rhythm.signals.unreadable().share(whole) > 0.5) {
            return unreadable();
        }
        if (highestLikelihood(Label.AF, HALF_MINUTE) >= AF_DOUBT || share(Label.TACHYCARDIA) > 0) {
            return found(
                    Opinion.UNCERTAIN,
                    "%s; AF cannot be ruled out",
                    share(Label.NOISE) >= 0.5 ? "mostly noise" : rhythm.inWords(whole));
        }
        return found(
                Opinion.LIKELY_FALSE,
                "%s",
                share(Label.NOISE) >= 0.5
                        ? "noise, which the device can take for irregular beats"
                        : rhythm.inWords(whole) + (share(Label.NOISE) > 0 ? ", and noise" : ""));
    }

    private Finding pause() {
        Optional<RhythmEvent> pause = longest(RhythmEvent.Type.PAUSE);
        if (pause.isPresent()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    "%.1f s without a beat",
                    pause.get().span().durationSeconds());
        }
        double gap = rhythm.longestUnaccountedSeconds();
        double lost = rhythm.lost.overlapSeconds(whole);
        if (whole.durationSeconds() - lost < SHORTEST_SECONDS) {
            return unreadable();
        }
        if (gap >= (1 - PAUSE_MARGIN) * limits.pauseSeconds()) {
            return found(Opinion.UNCERTAIN, "no clear beat for %.1f s", gap);
        }
        if (lost > 1) {
            // A loss as long as a pause explains the alert; a shorter one could hide part of a real pause.
            return lost >= limits.pauseSeconds() && !isNearPause()
                    ? found(
                            Opinion.LIKELY_FALSE,
                            "the signal is lost for %.1f s; while it is live, beats continue",
                            lost)
                    : unreadable();
        }
        return found(
                Opinion.LIKELY_FALSE,
                rhythm.hasSmallBeats()
                        ? "small beats continue through the pause; longest gap %.1f s"
                        : "beats continue throughout; longest gap %.1f s",
                gap);
    }

    /** Whether the beats already fail where the signal is still live. */
    private boolean isNearPause() {
        return rhythm.silences().stream().anyMatch(Rhythm::isQuiet);
    }

    private Finding bradycardia() {
        Optional<RhythmEvent> slow = longest(RhythmEvent.Type.BRADYCARDIA);
        if (slow.isPresent()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    "%.0f bpm for %.0f s",
                    slow.get().rateBpm(),
                    slow.get().span().durationSeconds());
        }
        double slowest = rhythm.slowestBpm(limits.bradycardiaBeats());
        if (Double.isNaN(slowest)) {
            return found(Opinion.UNCERTAIN, "too few clear beats for a rate");
        }
        boolean clear = slowest > (1 + SLOW_MARGIN) * limits.bradycardiaBpm()
                && share(Label.NOISE) + share(Label.TACHYCARDIA) < 1
                && rhythm.slowestBpm(3) > limits.bradycardiaBpm()
                && rhythm.longestUnaccountedSeconds() < limits.pauseSeconds();
        return clear
                ? found(
                        Opinion.LIKELY_FALSE,
                        "never slower than %.0f bpm; %s",
                        slowest,
                        rhythm.hasSmallBeats() ? "some beats are small" : rhythm.inWords(whole))
                : found(Opinion.UNCERTAIN, "the clear beats slow to %.0f bpm", slowest);
    }

    private Finding tachycardia() {
        double fastest =
                Rhythm.rates(rhythm.beats, limits.tachycardiaBeats()).max().orElse(Double.NaN);
        Optional<RhythmEvent> run = longest(RhythmEvent.Type.TACHYCARDIA);
        if (run.isPresent() && run.get().rateBpm() == 0) {
            return found(
                    Opinion.LIKELY_TRUE,
                    "fast waves without distinct beats for %.0f s",
                    run.get().span().durationSeconds());
        }
        if (run.isPresent() && fastest > limits.tachycardiaBpm()) {
            return found(
                    Opinion.LIKELY_TRUE,
                    "%.0f bpm for %.0f s",
                    run.get().rateBpm(),
                    run.get().span().durationSeconds());
        }
        if (Double.isNaN(fastest) || rhythm.signals.unreadable().share(whole) > 0.15) {
            return found(Opinion.UNCERTAIN, "too few clear beats for a rate");
        }
        boolean clear = fastest < (1 - FAST_MARGIN) * limits.tachycardiaBpm()
                && run.isEmpty()
                && !mayHideRun()
                && highestLikelihood(Label.TACHYCARDIA, 1) < TACHYCARDIA_DOUBT;
        return clear
                ? found(
                        Opinion.LIKELY_FALSE,
                        "never faster than %.0f bpm%s",
                        fastest,
                        rhythm.hiss.overlapSeconds(whole) > 1 ? "; the rest is noise" : "")
                : found(
                        Opinion.UNCERTAIN,
                        "up to %.0f bpm over %d beats%s",
                        fastest,
                        limits.tachycardiaBeats(),
                        share(Label.NOISE) > 0 ? ", in noise" : "");
    }

    /** Fibrillation can pass for a burst of noise, and the recording can stop before a run has its full count of beats. */
    private boolean mayHideRun() {
        double lastBpm = Rhythm.rates(rhythm.beats, LAST_BEATS)
                .reduce((earlier, later) -> later)
                .orElse(0);
        return lastBpm > limits.tachycardiaBpm()
                || rhythm.commotions.stream()
                        .map(gap -> subEpisodes.get(rhythm.indexAtMiddle(gap.span())))
                        .anyMatch(part -> part.suggestion().label() != Label.NOISE);
    }

    private Finding rateDrop() {
        double drop = IntStream.range(0, rhythm.beats.count())
                .mapToDouble(beat -> RhythmEvents.dropAt(rhythm, beat))
                .max()
                .orElse(0);
        boolean readable = share(Label.NOISE) == 0 && rhythm.beats.count() >= 25;
        if (drop >= limits.rateDropShare()) {
            return found(readable ? Opinion.LIKELY_TRUE : Opinion.UNCERTAIN, "the rate falls by %.0f %%", 100 * drop);
        }
        if (!readable
                || rhythm.lost.overlapSeconds(whole) > 1
                || rhythm.longestUnaccountedSeconds() >= limits.pauseSeconds()) {
            return found(Opinion.UNCERTAIN, "too few clear beats to follow the rate");
        }
        return drop < 0.6 * limits.rateDropShare()
                ? found(
                        Opinion.LIKELY_FALSE,
                        "no fall in rate; %s",
                        rhythm.hasSmallBeats() ? "small beats continue" : rhythm.inWords(whole))
                : found(Opinion.UNCERTAIN, "the rate falls by %.0f %%", 100 * drop);
    }

    /** A symptom is never false: a normal rhythm during it is a finding too. */
    private Finding symptom() {
        return events.isEmpty()
                ? found(Opinion.UNCERTAIN, "%s", share(Label.NOISE) >= 0.5 ? "mostly noise" : rhythm.inWords(whole))
                : found(
                        Opinion.LIKELY_TRUE,
                        "%s",
                        Stream.of(RhythmEvent.Type.values())
                                .flatMap(type -> longest(type).stream())
                                .map(RhythmEvent::describe)
                                .collect(Collectors.joining(", ")));
    }

    private Finding unreadable() {
        return found(
                Opinion.UNCERTAIN,
                "no readable signal for %.1f s",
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
                        .filter(part -> part.suggestion().label() == label)
                        .count()
                / (double) subEpisodes.size();
    }

    private static Finding found(Opinion opinion, String format, Object... values) {
        return new Finding(opinion, Rhythm.sentence(format, values));
    }
}
