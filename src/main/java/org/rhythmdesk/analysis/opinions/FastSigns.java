package org.rhythmdesk.analysis.opinions;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Measures the signs of a tachycardia alert. Any rhythm above the limit makes it true, fast AF included. */
record FastSigns(EpisodeEvidence episode) {
    private static final int BURST_BEATS = 6;

    /** A device that reported a fast rate in a rhythm below this share of the limit must have counted other waves. */
    private static final double EXTRA_WAVES_SHARE = 0.75;

    Testimony testimony() {
        MeasuredLead measured = episode.measured();
        int count = episode.limits().tachycardiaBeats();
        Beats sure = episode.sureBeats();
        double fastest = EpisodeEvidence.rates(sure, count).max().orElse(Double.NaN);
        double clear = measured.noisy().outside(measured.whole()).stream()
                .flatMapToDouble(clean -> EpisodeEvidence.rates(sure.within(clean), count))
                .max()
                .orElse(Double.NaN);
        double burst = EpisodeEvidence.rates(sure, BURST_BEATS).max().orElse(Double.NaN);
        boolean noisy = episode.noiseSeconds() > 1;
        Optional<RhythmSpan> ventricular = episode.timeline()
                .of(Rhythm.VENTRICULAR_FIBRILLATION, Rhythm.VENTRICULAR_RUN)
                .filter(span -> !(span.rateBpm() < episode.limits().tachycardiaBpm()))
                .max(Comparator.comparingDouble(FastSigns::gravity));
        Reason waves = ventricular
                .flatMap(span -> episode.findings().stream()
                        .filter(finding -> finding.span().equals(span.span()))
                        .findFirst())
                .map(finding -> Reason.Kind.EVENTS.of(finding.describe()).at(List.of(finding.span())))
                .orElse(Reason.Kind.POSSIBLE_VENTRICULAR_WAVES.of());
        double gravity = Math.max(ventricular.map(FastSigns::gravity).orElse(0.0), episode.fibrillation());
        Reason slower = Reason.Kind.NEVER_FASTER.of(fastest);
        Reason against = fastest >= episode.limits().tachycardiaBpm()
                ? Reason.Kind.IN_NOISE.of(Reason.Kind.FASTEST_RUN.of(fastest, count))
                : noisy ? Reason.Kind.REST_IS_NOISE.of(slower) : slower;
        return new Testimony(
                Trigger.TACHYCARDIA,
                List.of(
                        read(Sign.FASTEST_RATE, clear, count, against, gravity),
                        read(Sign.FASTEST_BURST, burst, BURST_BEATS, against, gravity),
                        new Testimony.Reading(Sign.VENTRICULAR_RHYTHM, gravity, waves)),
                gravity > 0.5 || clear > episode.limits().tachycardiaBpm()
                        ? List.of()
                        : List.of(
                                Testimony.tooLittleSignal(episode, 0.7 * episode.seconds()),
                                Testimony.pacing(episode),
                                new Testimony.Doubt(
                                        Double.isNaN(fastest) ? 1 : 0, Reason.Kind.TOO_FEW_CLEAR_BEATS.of())),
                noisy
                        ? Cause.NOISE
                        : fastest < EXTRA_WAVES_SHARE * episode.limits().tachycardiaBpm()
                                ? Cause.OVERSENSING
                                : Cause.WITHIN_LIMITS);
    }

    /** A run counts in full from two seconds on. */
    private static double gravity(RhythmSpan span) {
        return span.probability() * Math.min(1, span.seconds() / 2);
    }

    /** Slow beats elsewhere say nothing against an alert for ventricular waves, whose own beats cannot be counted. */
    private Testimony.Reading read(Sign sign, double bpm, int beats, Reason against, double gravity) {
        double value = Double.isNaN(bpm)
                ? 0
                : Testimony.steps(bpm / episode.limits().tachycardiaBpm(), 0.08, gravity > 0.5 ? 0 : -2, 1.5);
        return new Testimony.Reading(
                sign,
                value,
                Double.isNaN(bpm)
                        ? Reason.Kind.TOO_FEW_CLEAR_BEATS.of()
                        : value > -1 ? Reason.Kind.FASTEST_RUN.of(bpm, beats) : against);
    }
}
