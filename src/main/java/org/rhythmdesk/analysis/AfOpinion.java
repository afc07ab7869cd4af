package org.rhythmdesk.analysis;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.Stretch;

/**
 * Judges an AF alert by how often the clusters of its sub-episodes hold AF. To call it false, the beat network must agree.
 *
 * @param run the longest stretch of suggested AF, or null
 * @param highestShare the highest share of AF in the cluster of one sub-episode
 * @param lastingShare the highest mean share over half a minute
 * @param highestReading the highest mean probability of AF that the beat network gives the beats of one sub-episode
 * @param otherTachyarrhythmia whether flutter or a tachycardia is found, which the device may have meant
 * @param lostShare the share of the episode that has no signal
 * @param noiseShare the share of the episode that is noise
 * @param rhythm the episode's rhythm in words
 * @param mimic what would best explain the alert if it is false
 */
record AfOpinion(
        @Nullable RhythmEvent run,
        double highestShare,
        double lastingShare,
        double highestReading,
        boolean otherTachyarrhythmia,
        double lostShare,
        double noiseShare,
        Reason rhythm,
        Cause mimic)
        implements OpinionRule {
    private static final double LIKELY = 0.7;
    private static final double DOUBT = 0.125;
    private static final double READ_AS_AF = 0.5;
    private static final int HALF_MINUTE = 3;

    static AfOpinion of(EpisodeEvidence episode) {
        double noiseShare = Math.max(episode.share(Label.NOISE), episode.noiseSeconds() / episode.seconds());
        double lostShare = episode.lostSeconds() / episode.seconds();
        Stretch whole = episode.whole();
        double count = Math.max(1, whole.beats().size());
        return new AfOpinion(
                episode.longest(RhythmEvent.Type.AF).orElse(null),
                episode.highestClusterShare(Label.AF, 1),
                episode.highestClusterShare(Label.AF, HALF_MINUTE),
                episode.subEpisodes().stream()
                        .mapToDouble(subEpisode -> episode.measured()
                                .stretch(subEpisode.span())
                                .ofBeats(ReadBeat::fibrillation)
                                .mean())
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0),
                episode.share(Label.TACHYCARDIA) > 0
                        || episode.longest(Finding.Kind.ATRIAL_FLUTTER).isPresent(),
                lostShare,
                noiseShare,
                Reasons.rhythm(whole),
                new AfMimics(
                                whole.beats(BeatType.SUPRAVENTRICULAR).size() / count,
                                whole.beats(BeatType.VENTRICULAR).size() / count,
                                Stretch.irregularity(whole.ordinaryIntervals()),
                                noiseShare,
                                lostShare,
                                episode.hasSmallBeats())
                        .likeliest());
    }

    @Override
    public Judgement judge(ClinicLimits limits) {
        Reason seen = noiseShare >= 0.5 ? Reason.Kind.MOSTLY_NOISE.of() : rhythm;
        if (run != null && highestShare >= LIKELY) {
            return Judgement.likelyTrue(
                    Reason.Kind.IRREGULARLY_IRREGULAR.of(run.span().durationSeconds(), run.rateBpm()));
        } else if (lastingShare >= DOUBT
                || highestShare >= LIKELY
                || highestReading > READ_AS_AF
                || otherTachyarrhythmia
                || lostShare > 0.5) {
            return Judgement.uncertain(
                    run == null
                            ? Reason.Kind.AF_NOT_RULED_OUT.of(seen)
                            : Reason.Kind.PERHAPS_AF.of(run.span().durationSeconds(), run.rateBpm()));
        }
        Reason against = noiseShare >= 0.5
                ? Reason.Kind.NOISE_MIMICS_AF.of()
                : mimic == Cause.NOISE ? Reason.Kind.AND_NOISE.of(rhythm) : rhythm;
        return Judgement.likelyFalse(against, noiseShare >= 0.5 ? Cause.NOISE : mimic);
    }
}
