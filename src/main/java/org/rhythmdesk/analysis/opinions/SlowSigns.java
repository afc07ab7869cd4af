package org.rhythmdesk.analysis.opinions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.RateDrops;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Measures the signs of the alerts for too few beats: a pause, a slow rate and a sudden drop in rate. */
record SlowSigns(EpisodeEvidence episode) {
    /** The confidences at which the beats are tried for a gap, in rising order. */
    private static final double[] CONFIDENCES = {0.55, 0.65, 0.75, 0.85, 0.92, 0.96, 0.98, 0.99};

    /** A gap or a rate within this share of its limit could be what a device with another limit reported. */
    private static final double NEAR_LIMIT = 0.7;

    private static final int FEWEST_ESCAPE_BEATS = 5;
    private static final double EVEN_ESCAPE = 0.1;

    /** An ectopic beat follows the beat before it at a fixed interval, which varies by less than this. */
    private static final double LOOSE_COUPLING_SECONDS = 0.15;

    private static final double FREQUENT_ECTOPY = 0.1;
    private static final int FEWEST_BEATS_FOR_A_FALL = 25;

    Testimony ofPause() {
        MeasuredLead measured = episode.measured();
        double limit = episode.limits().pauseSeconds();
        Span longest = episode.longestGap(measured.beats());
        Optional<Gap> gap = measured.gaps(limit).stream()
                .max(Comparator.comparing(Gap::isStandstill).thenComparingDouble(Gap::seconds));
        Cause cause = cause(longest.durationSeconds() >= NEAR_LIMIT * limit);
        Reason continuing = cause == Cause.LOST_SIGNAL
                ? Reason.Kind.SIGNAL_LOST.of(episode.longestLossSeconds())
                : episode.smallBeats().orElse(Reason.Kind.BEATS_CONTINUE.of(longest.durationSeconds()));
        Reason seen = gap.map(Reasons::gap)
                .orElse(
                        longest.durationSeconds() < limit
                                ? continuing
                                : Reason.Kind.NO_CLEAR_BEAT
                                        .of(longest.durationSeconds())
                                        .at(List.of(longest)));
        double weakest = gap.map(found -> Math.min(0.4, found.possibleBeat())).orElse(0.5);
        Span faint = longest;
        for (int i = 0; gap.isEmpty() && i < CONFIDENCES.length && faint.durationSeconds() < limit; i++) {
            faint = episode.longestGap(episode.beatsFrom(CONFIDENCES[i]));
            weakest = faint.durationSeconds() < limit ? CONFIDENCES[i] : weakest;
        }
        Reason weak = longest.durationSeconds() < limit && weakest < Stretch.CLEAR
                ? Reason.Kind.FAINT_DEFLECTIONS.of(faint.durationSeconds()).at(List.of(faint))
                : seen;
        double hidden =
                gap.filter(found -> !found.isStandstill()).map(Gap::unreadable).orElse(0.0);
        return new Testimony(
                Trigger.PAUSE,
                List.of(
                        new Testimony.Reading(
                                Sign.LONGEST_GAP,
                                gap.isPresent()
                                        ? 1
                                        : Testimony.steps(
                                                episode.longestGap(episode.sureBeats())
                                                                .durationSeconds()
                                                        / limit,
                                                0.25,
                                                -1,
                                                0),
                                seen),
                        new Testimony.Reading(Sign.WEAKEST_BEAT, -Testimony.logOdds(Math.max(0.1, weakest)), weak),
                        new Testimony.Reading(Sign.NOISE_IN_GAP, -hidden, seen)),
                doubts(gap.filter(Gap::isStandstill).isPresent()),
                cause);
    }

    Testimony ofSlowRate() {
        ClinicLimits limits = episode.limits();
        double slowest = episode.slowestBpm(episode.measured().beats());
        double clear = episode.slowestBpm(episode.sureBeats());
        Optional<RhythmEvent> slow =
                episode.longest(RhythmEvent.Type.BRADYCARDIA).or(() -> episode.longest(RhythmEvent.Type.PAUSE));
        boolean nearLimit = slowest * NEAR_LIMIT < limits.bradycardiaBpm();
        Reason faster = nearLimit
                ? Reason.Kind.SLOWS_TO.of(slowest, limits.bradycardiaBeats())
                : Reason.Kind.NEVER_SLOWER.of(slowest, episode.smallBeats().orElse(Reasons.rhythm(episode.whole())));
        Reason seen = slow.map(run -> run.hasRate()
                        ? Reason.Kind.RATE_FOR.of(run.rateBpm(), run.span().durationSeconds())
                        : Reason.Kind.EVENTS.of(run.describe()))
                .orElse(faster);
        List<Testimony.Doubt> doubts = new ArrayList<>(doubts(slow.isPresent()));
        doubts.add(new Testimony.Doubt(
                slow.isEmpty()
                                && (Double.isNaN(clear)
                                        || slowest < limits.bradycardiaBpm()
                                                && episode.noiseSeconds() > limits.pauseSeconds())
                        ? 1
                        : 0,
                Reason.Kind.TOO_FEW_CLEAR_BEATS.of()));
        return new Testimony(
                Trigger.BRADYCARDIA,
                List.of(
                        new Testimony.Reading(Sign.SLOWEST_RATE, slowness(slow.isPresent() ? 1 : slowest), seen),
                        new Testimony.Reading(
                                Sign.SLOWEST_CLEAR_RATE,
                                slowness(slow.isPresent() ? 1 : clear),
                                slow.isPresent() || !(clear < slowest) ? seen : Reason.Kind.SLOWEST_RUN.of(clear))),
                doubts,
                cause(nearLimit));
    }

    private double slowness(double bpm) {
        return Double.isNaN(bpm) ? 0 : Testimony.steps(episode.limits().bradycardiaBpm() / bpm, 0.15, -3, 1);
    }

    Testimony ofRateDrop() {
        double fall = new RateDrops(episode.measured()).largestShare();
        double value = Math.max(-3, Math.min(2, 6 * (fall / episode.limits().rateDropShare() - 0.85)));
        boolean followed = episode.share(Label.NOISE) == 0
                && episode.measured().beats().count() >= FEWEST_BEATS_FOR_A_FALL
                && episode.lostSeconds() <= 1
                && episode.longestGap(episode.sureBeats()).durationSeconds()
                        < episode.limits().pauseSeconds();
        Reason seen = value > -2
                ? Reason.Kind.RATE_FALLS.of(100 * fall)
                : Reason.Kind.NO_FALL.of(episode.smallBeats().orElse(Reasons.rhythm(episode.whole())));
        return new Testimony(
                Trigger.RATE_DROP,
                List.of(new Testimony.Reading(Sign.LARGEST_FALL, value, seen)),
                List.of(new Testimony.Doubt(followed ? 0 : 1, Reason.Kind.RATE_UNTRACKED.of())),
                episode.smallBeats().isPresent() ? Cause.UNDERSENSING : Cause.WITHIN_LIMITS);
    }

    /**
     * Pacing spikes, chest compressions and the waves of fibrillation or of a block can all pass for beats, and none of them
     * moves any blood. That casts no doubt on a standstill or a slow rate that is seen.
     */
    private List<Testimony.Doubt> doubts(boolean seen) {
        if (episode.measured().beats().count() == 0 && episode.lostSeconds() < episode.seconds() / 2) {
            return List.of(new Testimony.Doubt(
                    1,
                    episode.shown()
                            .filter(any -> episode.fibrillation() > 0.5)
                            .map(Reason.Kind.BEATS_HARD_TO_COUNT::of)
                            .orElse(Reason.Kind.MAY_HOLD_NO_ECG.of())));
        } else if (seen) {
            return List.of();
        }
        Optional<Finding> mimic = episode.findings().stream()
                .filter(finding -> finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION
                        || finding.kind().isSerious()
                                && finding.span().durationSeconds()
                                        >= episode.limits().pauseSeconds())
                .findFirst();
        return List.of(
                Testimony.tooLittleSignal(episode, 0),
                Testimony.pacing(episode),
                new Testimony.Doubt(hasIndependentVentricles() ? 1 : 0, Reason.Kind.SMALL_BEATS_MAY_BE_P_WAVES.of()),
                new Testimony.Doubt(
                        mimic.isPresent() ? 1 : 0,
                        Reason.Kind.BEATS_HARD_TO_COUNT.of(
                                mimic.map(Finding::describe).orElse(""))));
    }

    /** Whether tall beats, most of them ventricular, keep their own even time among the small ones, as an escape rhythm does among P waves. */
    private boolean hasIndependentVentricles() {
        Stretch whole = episode.whole();
        List<ReadBeat> beats = whole.beats();
        double small = whole.ofBeats(ReadBeat::height).median();
        int[] tall = IntStream.range(1, beats.size())
                .filter(i -> beats.get(i).height() > 2 * small)
                .toArray();
        Sample coupling = Sample.of(
                0,
                tall.length,
                i -> beats.get(tall[i]).seconds() - beats.get(tall[i] - 1).seconds());
        double[] intervals = Beats.of(Arrays.stream(tall)
                        .mapToDouble(i -> beats.get(i).seconds())
                        .toArray())
                .intervalsSeconds();
        return tall.length >= FEWEST_ESCAPE_BEATS
                && 2
                                * Arrays.stream(tall)
                                        .filter(i -> beats.get(i).type() == BeatType.VENTRICULAR)
                                        .count()
                        > tall.length
                && Stretch.irregularity(intervals) < EVEN_ESCAPE
                && coupling.quantile(0.85) - coupling.quantile(0.15) > LOOSE_COUPLING_SECONDS;
    }

    private Cause cause(boolean nearLimit) {
        Stretch whole = episode.whole();
        if (episode.longestLossSeconds() > 1) {
            return Cause.LOST_SIGNAL;
        } else if (episode.smallBeats().isPresent()) {
            return Cause.UNDERSENSING;
        } else if (whole.beats(BeatType.VENTRICULAR).size()
                >= FREQUENT_ECTOPY * Math.max(1, whole.beats().size())) {
            return Cause.VENTRICULAR_ECTOPY;
        }
        return nearLimit
                ? Cause.WITHIN_LIMITS
                : episode.noiseSeconds() >= episode.limits().pauseSeconds() ? Cause.NOISE : Cause.UNDERSENSING;
    }
}
