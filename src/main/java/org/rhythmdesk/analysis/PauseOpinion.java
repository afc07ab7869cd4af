package org.rhythmdesk.analysis;

import org.rhythmdesk.rhythm.Reason;

/**
 * Judges a pause alert.
 *
 * @param pauseSeconds the longest pause, or 0 if there is none
 * @param gapSeconds the longest stretch of live signal without a sure beat
 * @param lossSeconds the longest loss of signal, with the noise around it
 * @param liveSeconds how much of the episode has a signal
 * @param hasBeats whether there is a beat anywhere in the episode
 * @param smallBeats whether some beats are much smaller than the others
 */
record PauseOpinion(
        double pauseSeconds,
        double gapSeconds,
        double lossSeconds,
        double liveSeconds,
        double noiseSeconds,
        boolean hasBeats,
        boolean smallBeats)
        implements OpinionRule {
    private static final double MARGIN = 0.04;
    private static final double LEAST_LIVE_SECONDS = 8;
    /** A gap of this share of the limit could be what a device with a shorter limit reported. */
    private static final double NEAR_LIMIT = 0.65;

    static PauseOpinion of(EpisodeEvidence episode) {
        return new PauseOpinion(
                episode.longest(RhythmEvent.Type.PAUSE)
                        .map(pause -> pause.span().durationSeconds())
                        .orElse(0.0),
                episode.longestGapSeconds(),
                episode.longestLossSeconds(),
                episode.seconds() - episode.lostSeconds(),
                episode.noiseSeconds(),
                episode.measured().beats().count() > 0,
                episode.hasSmallBeats());
    }

    @Override
    public Judgement judge(ClinicLimits limits) {
        if (pauseSeconds > 0) {
            return hasBeats
                    ? Judgement.likelyTrue(Reason.Kind.NO_BEAT.of(pauseSeconds))
                    : Judgement.uncertain(Reason.Kind.MAY_HOLD_NO_ECG.of());
        } else if (liveSeconds < LEAST_LIVE_SECONDS && lossSeconds > 0) {
            return Judgement.uncertain(Reason.Kind.UNREADABLE.of(lossSeconds));
        } else if (gapSeconds >= (1 - MARGIN) * limits.pauseSeconds()) {
            return Judgement.uncertain(Reason.Kind.NO_CLEAR_BEAT.of(gapSeconds));
        }
        boolean nearLimit = gapSeconds >= NEAR_LIMIT * limits.pauseSeconds();
        if (lossSeconds > 1) {
            // A loss explains the alert, unless the beats already fail where the signal is live.
            return nearLimit
                    ? Judgement.uncertain(Reason.Kind.UNREADABLE.of(lossSeconds))
                    : Judgement.likelyFalse(Reason.Kind.SIGNAL_LOST.of(lossSeconds), Cause.LOST_SIGNAL);
        } else if (smallBeats) {
            return Judgement.likelyFalse(Reason.Kind.SMALL_BEATS_IN_PAUSE.of(gapSeconds), Cause.UNDERSENSING);
        }
        return Judgement.likelyFalse(
                Reason.Kind.BEATS_CONTINUE.of(gapSeconds),
                nearLimit
                        ? Cause.WITHIN_LIMITS
                        : noiseSeconds >= limits.pauseSeconds() ? Cause.NOISE : Cause.UNDERSENSING);
    }
}
