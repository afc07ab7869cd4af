package org.rhythmdesk.analysis;

import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Reason;

/**
 * Judges a tachycardia alert. Any rhythm above the limit makes it true, fast AF included.
 *
 * @param fibrillationSeconds the longest stretch of ventricular fibrillation, or 0
 * @param clearBpm the highest rate of as many sure beats outside noise as the clinic's limit counts, or NaN if there are too few
 * @param lastBpm the rate of the last six beats if they are sure, since a device can stop recording just after an onset
 * @param fastestBpm the same of all beats, sure or not
 * @param ventricularRun the longest ventricular run, or null
 * @param mayHideRun whether a tachycardia is suggested, fibrillation is possible, or the episode ends in fast beats of any kind
 * @param lostShare the share of the episode that has no signal
 */
record FastRateOpinion(
        double fibrillationSeconds,
        double clearBpm,
        double lastBpm,
        double fastestBpm,
        @Nullable Finding ventricularRun,
        boolean mayHideRun,
        double lostShare,
        double noiseSeconds)
        implements OpinionRule {
    private static final double MARGIN = 0.1;
    /** A device averages its rate in its own way, so a rate this little under the limit can have crossed it there. */
    private static final double TOLERANCE = 0.04;

    private static final double MOST_LOST = 0.15;
    private static final int LAST_BEATS = 6;
    /** A device that reported a fast rate in a rhythm below this share of the limit must have counted other waves. */
    private static final double EXTRA_WAVES_SHARE = 0.75;

    static FastRateOpinion of(EpisodeEvidence episode) {
        Beats beats = episode.measured().beats();
        Beats sure = episode.sureBeats();
        ClinicLimits limits = episode.limits();
        double lastBpm = EpisodeEvidence.rates(beats, LAST_BEATS)
                .reduce((earlier, later) -> later)
                .orElse(0);
        return new FastRateOpinion(
                episode.longest(Finding.Kind.VENTRICULAR_FIBRILLATION)
                        .map(found -> found.span().durationSeconds())
                        .orElse(0.0),
                episode.measured().noisy().outside(episode.measured().whole()).stream()
                        .flatMapToDouble(clean -> EpisodeEvidence.rates(sure.within(clean), limits.tachycardiaBeats()))
                        .max()
                        .orElse(Double.NaN),
                EpisodeEvidence.rates(sure, LAST_BEATS)
                        .reduce((earlier, later) -> later)
                        .orElse(0),
                EpisodeEvidence.rates(beats, limits.tachycardiaBeats()).max().orElse(Double.NaN),
                episode.longest(Finding.Kind.VENTRICULAR_RUN).orElse(null),
                episode.share(Label.TACHYCARDIA) > 0
                        || episode.hintsAtFibrillation()
                        || lastBpm > limits.tachycardiaBpm(),
                episode.lostSeconds() / episode.seconds(),
                episode.noiseSeconds());
    }

    @Override
    public Judgement judge(ClinicLimits limits) {
        if (fibrillationSeconds > 0) {
            return Judgement.likelyTrue(Reason.Kind.VENTRICULAR_WAVES.of(fibrillationSeconds));
        } else if (clearBpm > (1 - TOLERANCE) * limits.tachycardiaBpm()) {
            return Judgement.likelyTrue(Reason.Kind.FASTEST_RUN.of(clearBpm, limits.tachycardiaBeats()));
        } else if (ventricularRun != null
                && ventricularRun.confident()
                && ventricularRun.rateBpm() > limits.tachycardiaBpm()) {
            return Judgement.likelyTrue(Reason.Kind.EVENTS.of(ventricularRun.describe()));
        } else if (lastBpm > limits.tachycardiaBpm()) {
            return Judgement.likelyTrue(Reason.Kind.ENDS_FAST.of(LAST_BEATS, lastBpm));
        } else if (Double.isNaN(fastestBpm) || lostShare > MOST_LOST) {
            return Judgement.uncertain(Reason.Kind.TOO_FEW_CLEAR_BEATS.of());
        } else if (ventricularRun != null && ventricularRun.confident()) {
            return Judgement.uncertain(Reason.Kind.EVENTS.of(ventricularRun.describe()));
        }
        boolean noisy = noiseSeconds > 1;
        if (mayHideRun || fastestBpm >= (1 - MARGIN) * limits.tachycardiaBpm()) {
            Reason run = Reason.Kind.FASTEST_RUN.of(fastestBpm, limits.tachycardiaBeats());
            return Judgement.uncertain(noisy ? Reason.Kind.IN_NOISE.of(run) : run);
        }
        Reason slower = Reason.Kind.NEVER_FASTER.of(fastestBpm);
        return noisy
                ? Judgement.likelyFalse(Reason.Kind.REST_IS_NOISE.of(slower), Cause.NOISE)
                : Judgement.likelyFalse(
                        slower,
                        fastestBpm < EXTRA_WAVES_SHARE * limits.tachycardiaBpm()
                                ? Cause.OVERSENSING
                                : Cause.WITHIN_LIMITS);
    }
}
