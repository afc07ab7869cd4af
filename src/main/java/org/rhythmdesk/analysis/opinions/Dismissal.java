package org.rhythmdesk.analysis.opinions;

import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.analysis.Obstacle;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.rhythm.measure.Gap;

/**
 * The one rule for what may be signed off in bulk, on all that an analysis has measured.
 *
 * @param hasFinding whether it shows a serious finding or a junctional rhythm
 * @param fibrillation the highest probability of ventricular fibrillation that lasts two seconds
 * @param ventricularRun the highest probability that lasts three beats of their being ventricular. A fast supraventricular
 *     beat counts as one, since a ventricular beat can look narrow in a single lead.
 * @param block the highest probability of AV block that lasts two beats
 * @param atrial the highest probability of AF or flutter that lasts eight beats
 * @param gapOverLimit the longest stretch of live signal without a beat, over the length of a pause
 * @param slowestOverLimit the slowest rate of the clear beats, over the clinic's limit; NaN if there are too few
 * @param unreadableShare the share that the timeline names noise
 */
record Dismissal(
        Opinion opinion,
        boolean hasFinding,
        boolean hasEvent,
        double fibrillation,
        double ventricularRun,
        double block,
        double atrial,
        double gapOverLimit,
        double slowestOverLimit,
        double unreadableShare,
        boolean fromPicture) {
    /**
     * The probabilities from which something is too near a finding to be skipped. They were fixed on {@code more/patch} and on
     * the held-out training patients, so that no strip with block, AF or a ventricular rhythm is dismissible there.
     */
    private record Thresholds(
            double fibrillation, double ventricularRun, double block, double atrial, double unreadableShare) {}

    private static final Thresholds THRESHOLDS = new Thresholds(0.2, 0.25, 0.15, 0.3, 0.5);

    static Dismissal of(EpisodeEvidence episode, Opinion opinion, boolean fromPicture) {
        ClinicLimits limits = episode.limits();
        return new Dismissal(
                opinion,
                episode.findings().stream()
                        .anyMatch(finding ->
                                finding.kind().isSerious() || finding.kind() == Finding.Kind.JUNCTIONAL_RHYTHM),
                !episode.events().isEmpty(),
                episode.fibrillation(),
                episode.possibleVentricularRun(),
                episode.lasting(
                        2,
                        beat -> beat.probabilityOfAny(
                                BeatOutput.WENCKEBACH, BeatOutput.SECOND_DEGREE_BLOCK, BeatOutput.COMPLETE_BLOCK)),
                episode.lasting(
                        8, beat -> beat.probabilityOfAny(BeatOutput.ATRIAL_FIBRILLATION, BeatOutput.ATRIAL_FLUTTER)),
                episode.longestGap(episode.measured().beats()).durationSeconds()
                        / Math.min(limits.pauseSeconds(), Gap.PAUSE_SECONDS),
                episode.slowestBpm(episode.sureBeats()) / limits.bradycardiaBpm(),
                episode.timeline().secondsOf(episode.measured().whole(), Rhythm.NOISE) / episode.seconds(),
                fromPicture);
    }

    /** Returns all that stands against dismissal. The episode is dismissible if there is nothing. */
    List<Obstacle> obstacles() {
        return Stream.of(Obstacle.values()).filter(this::stands).toList();
    }

    private boolean stands(Obstacle obstacle) {
        return switch (obstacle) {
            case NOT_LIKELY_FALSE -> opinion != Opinion.LIKELY_FALSE;
            case FINDING -> hasFinding;
            case EVENT -> hasEvent;
            case POSSIBLE_FIBRILLATION -> fibrillation >= THRESHOLDS.fibrillation;
            case POSSIBLE_VENTRICULAR_RUN -> ventricularRun >= THRESHOLDS.ventricularRun;
            case POSSIBLE_BLOCK -> block >= THRESHOLDS.block;
            case POSSIBLE_AF -> atrial >= THRESHOLDS.atrial;
            case GAP_UNDER_NOISE -> gapOverLimit >= 1;
            case SLOW_UNDER_NOISE -> slowestOverLimit < 1;
            case MOSTLY_UNREADABLE -> unreadableShare > THRESHOLDS.unreadableShare;
            case FROM_PICTURE -> fromPicture;
            // These depend on the review, which adds them.
            case NO_TRACE, TOO_LONG, TOO_GRAVE, SENT_BACK, NOT_PLAINLY_FALSE, DISPUTED -> false;
        };
    }
}
