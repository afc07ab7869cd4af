package org.rhythmdesk.analysis;

import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;

/**
 * Judges an alert for a sudden drop in rate.
 *
 * @param dropShare the largest fall, as a share of the rate before it
 * @param followed whether enough clear beats follow the rate from start to end
 * @param rhythm the episode's rhythm in words
 */
record RateDropOpinion(double dropShare, boolean followed, boolean smallBeats, Reason rhythm) implements OpinionRule {
    private static final int FEWEST_BEATS = 25;
    /** A fall must stay under this share of the clinic's limit for the alert to be likely false. */
    private static final double WELL_UNDER = 0.6;

    static RateDropOpinion of(EpisodeEvidence episode) {
        return new RateDropOpinion(
                new RateDrops(episode.measured()).largestShare(),
                episode.share(Label.NOISE) == 0
                        && episode.measured().beats().count() >= FEWEST_BEATS
                        && episode.lostSeconds() <= 1
                        && episode.longestGapSeconds() < episode.limits().pauseSeconds(),
                episode.hasSmallBeats(),
                Reasons.rhythm(episode.whole()));
    }

    @Override
    public Judgement judge(ClinicLimits limits) {
        Reason falls = Reason.Kind.RATE_FALLS.of(100 * dropShare);
        if (dropShare >= WELL_UNDER * limits.rateDropShare()) {
            return followed && dropShare >= limits.rateDropShare()
                    ? Judgement.likelyTrue(falls)
                    : Judgement.uncertain(falls);
        } else if (!followed) {
            return Judgement.uncertain(Reason.Kind.RATE_UNTRACKED.of());
        }
        return smallBeats
                ? Judgement.likelyFalse(Reason.Kind.NO_FALL.of(Reason.Kind.SOME_SMALL_BEATS.of()), Cause.UNDERSENSING)
                : Judgement.likelyFalse(Reason.Kind.NO_FALL.of(rhythm), Cause.WITHIN_LIMITS);
    }
}
