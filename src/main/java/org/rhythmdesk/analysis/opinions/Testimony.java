package org.rhythmdesk.analysis.opinions;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;

/**
 * What an episode shows about its trigger.
 *
 * @param readings one for each of the trigger's {@link Sign signs}
 * @param doubts why the readings may not be trusted
 * @param cause what would best explain the alert if it is false
 */
public record Testimony(Trigger trigger, List<Reading> readings, List<Doubt> doubts, Cause cause) {
    /** A sign's value, with what was measured in a clinician's words. */
    public record Reading(Sign sign, double value, Reason reason) {}

    /** How probable it is that the beats cannot be counted, so that the readings say nothing. */
    public record Doubt(double probability, Reason reason) {}

    public static Testimony of(Trigger trigger, EpisodeEvidence episode) {
        return switch (trigger) {
            case AF -> new AfSigns(episode).testimony();
            case PAUSE -> new SlowSigns(episode).ofPause();
            case BRADYCARDIA -> new SlowSigns(episode).ofSlowRate();
            case RATE_DROP -> new SlowSigns(episode).ofRateDrop();
            case TACHYCARDIA -> new FastSigns(episode).testimony();
            case PATIENT -> ofSymptom(episode);
        };
    }

    /** A symptom is never false, since a normal rhythm during it is a result too. So its sign is never below zero. */
    private static Testimony ofSymptom(EpisodeEvidence episode) {
        Reason rhythm =
                episode.share(Label.NOISE) >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : Reasons.rhythm(episode.whole());
        Reading shown = episode.shown()
                .map(reason -> new Reading(Sign.ANY_ARRHYTHMIA, 1, reason))
                .orElse(new Reading(Sign.ANY_ARRHYTHMIA, 0, rhythm));
        return new Testimony(Trigger.PATIENT, List.of(shown), List.of(), Cause.WITHIN_LIMITS);
    }

    /** Returns the weightiest doubt, if there is any. */
    public Optional<Doubt> doubt() {
        return doubts.stream()
                .filter(doubt -> doubt.probability > 0)
                .max(Comparator.comparingDouble(Doubt::probability));
    }

    /** Doubts an episode that is too short, or whose signal is lost for too much of it. */
    static Doubt tooLittleSignal(EpisodeEvidence episode, double leastLiveSeconds) {
        double shortest = 8;
        return episode.seconds() < shortest
                ? new Doubt(1, Reason.Kind.TOO_SHORT.of(episode.seconds()))
                : new Doubt(
                        episode.seconds() - episode.lostSeconds() < Math.max(shortest, leastLiveSeconds) ? 1 : 0,
                        Reason.Kind.UNREADABLE.of(episode.lostSeconds()));
    }

    /** Doubts an episode with a paced rhythm, in which spikes can pass for beats and beats for artefact. */
    static Doubt pacing(EpisodeEvidence episode) {
        return new Doubt(episode.longest(Finding.Kind.PACED).isPresent() ? 1 : 0, Reason.Kind.CAPTURE_UNKNOWN.of());
    }

    /** Returns log-odds, kept within what the networks can be trusted to tell apart. */
    static double logOdds(double probability) {
        return Math.log((probability + 0.003) / (1.003 - probability));
    }

    /** Returns the logarithm of a ratio in units of a step, kept between two bounds. */
    static double steps(double ratio, double step, double lowest, double highest) {
        return Math.max(lowest, Math.min(highest, Math.log(ratio) / step));
    }
}
