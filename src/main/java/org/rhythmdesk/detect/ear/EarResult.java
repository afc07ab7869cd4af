package org.rhythmdesk.detect.ear;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * What the {@link EarTracker} found in a lead.
 *
 * @param beats those of the usable stretches, each with its probability
 * @param stretches one for each sub-episode
 * @param doubtful within the usable stretches, where the signal shows neither the beats nor a pause
 * @param logRatio at {@link EarSignal#RATE_HZ}: the log-likelihood ratio of a beat to none
 * @param evidencePerSecond the log-likelihood ratio of the whole lead, per second
 */
public record EarResult(
        Beats beats, List<Stretch> stretches, List<Span> doubtful, float[] logRatio, double evidencePerSecond) {
    public static final double USABLE_CONFIDENCE = 0.7;

    /** @param confidence the share of its beats expected to be right; 0 where no heartbeat was found */
    public record Stretch(Span span, double confidence) {
        public boolean usable() {
            return confidence >= USABLE_CONFIDENCE;
        }
    }

    /** The stretches without a heartbeat, and the doubtful spans, in order of time. */
    public List<Span> unusable() {
        return Stream.concat(
                        stretches.stream().filter(stretch -> !stretch.usable()).map(Stretch::span), doubtful.stream())
                .sorted(Comparator.comparingDouble(Span::startSeconds))
                .toList();
    }

    /** Whether a heartbeat can be followed anywhere in the lead. */
    public boolean hasHeartbeat() {
        return stretches.stream().anyMatch(Stretch::usable);
    }

    /** What to tell the user, unless all of the lead is usable. */
    public Optional<String> warning() {
        if (!hasHeartbeat()) {
            return Optional.of("No usable heartbeat in this ear lead, so no heart rate is given");
        }
        double lostSeconds =
                unusable().stream().mapToDouble(Span::durationSeconds).sum();
        return lostSeconds == 0
                ? Optional.empty()
                : Optional.of("No usable heartbeat in " + Math.round(lostSeconds)
                        + " s of this ear lead; no heart rate is given there, and a pause cannot be ruled out");
    }
}
