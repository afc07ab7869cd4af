package org.rhythmdesk.analysis;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * Judges a bradycardia alert.
 *
 * @param run the longest slow run, or null
 * @param slowestBpm the slowest rate of as many sure beats as the clinic's limit counts, or NaN if there are too few
 * @param gapSeconds the longest stretch of live signal without a sure beat
 * @param noiseShare the share of the sub-episodes that are suggested as noise
 * @param ventricularShare the share of the beats that are ventricular, which a device often fails to sense
 * @param rhythm the episode's rhythm in words
 */
record SlowRateOpinion(
        @Nullable RhythmEvent run,
        double slowestBpm,
        double gapSeconds,
        double lossSeconds,
        double noiseShare,
        double ventricularShare,
        boolean smallBeats,
        Reason rhythm)
        implements OpinionRule {
    /** The slowest rate must lie this far above the limit, since true alarms measure up to that in a single lead. */
    private static final double MARGIN = 0.15;
    /** A device that reported a slow rate in a rhythm this much faster than the limit must have missed beats. */
    private static final double MISSED_BEATS_RATIO = 1.4;

    private static final double FREQUENT_ECTOPY = 0.1;
    private static final double MOST_NOISE = 0.8;

    static SlowRateOpinion of(EpisodeEvidence episode) {
        Stretch whole = episode.whole();
        return new SlowRateOpinion(
                episode.longest(RhythmEvent.Type.BRADYCARDIA).orElse(null),
                episode.slowestBpm(episode.limits().bradycardiaBeats()),
                episode.longestGapSeconds(),
                episode.longestLossSeconds(),
                episode.share(Label.NOISE),
                whole.beats(BeatType.VENTRICULAR).size()
                        / Math.max(1.0, whole.beats().size()),
                episode.hasSmallBeats(),
                Reasons.rhythm(whole));
    }

    @Override
    public Judgement judge(ClinicLimits limits) {
        if (run != null) {
            return Judgement.likelyTrue(
                    Reason.Kind.RATE_FOR.of(run.rateBpm(), run.span().durationSeconds()));
        } else if (Double.isNaN(slowestBpm) || noiseShare > MOST_NOISE) {
            return Judgement.uncertain(Reason.Kind.TOO_FEW_CLEAR_BEATS.of());
        } else if (slowestBpm <= (1 + MARGIN) * limits.bradycardiaBpm() || gapSeconds >= limits.pauseSeconds()) {
            return Judgement.uncertain(Reason.Kind.SLOWEST_RUN.of(slowestBpm));
        }
        return Judgement.likelyFalse(
                Reason.Kind.NEVER_SLOWER.of(slowestBpm, smallBeats ? Reason.Kind.SOME_SMALL_BEATS.of() : rhythm),
                cause(limits));
    }

    private Cause cause(ClinicLimits limits) {
        if (lossSeconds >= limits.pauseSeconds()) {
            return Cause.LOST_SIGNAL;
        } else if (smallBeats) {
            return Cause.UNDERSENSING;
        } else if (ventricularShare >= FREQUENT_ECTOPY) {
            return Cause.VENTRICULAR_ECTOPY;
        } else if (slowestBpm < MISSED_BEATS_RATIO * limits.bradycardiaBpm()) {
            return Cause.WITHIN_LIMITS;
        }
        return noiseShare > 0 ? Cause.NOISE : Cause.UNDERSENSING;
    }
}
