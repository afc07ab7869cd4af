package org.rhythmdesk.analysis.suggestions;

import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Measurement;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Puts the measurements of a sub-episode into a clinician's words, each with the places on the trace that show it. */
final class Evidence {
    private static final double AROUND_SECONDS = 10;
    private static final double REGULAR = 0.04;
    private static final double BEAT_REACH_SECONDS = 0.1;

    private final MeasuredLead measured;
    private final Stretch own;

    Evidence(MeasuredLead measured, Span span) {
        this.measured = measured;
        own = measured.stretch(span);
    }

    List<Reason> of(List<Measurement> measurements) {
        return measurements.stream().map(this::of).distinct().toList();
    }

    private Reason of(Measurement measurement) {
        return switch (measurement) {
            case RATE -> rate();
            case GAP -> gap();
            case IRREGULARITY -> irregularity();
            case P_WAVES -> pWaves();
            case ATRIAL_RHYTHM -> atrialRhythm();
            case ECTOPY -> ectopy();
            case VENTRICULAR_WAVES -> ventricularWaves();
            case QUALITY -> quality();
            case RHYTHM_AROUND -> rhythmAround();
            case QUALITY_AROUND -> qualityAround();
        };
    }

    private Reason rate() {
        Reason.Kind kind = own.track(TraceOutput.VENTRICULAR_FIBRILLATION).mean() >= 0.5
                ? Reason.Kind.RATE_AMONG_FAST_WAVES
                : Reason.Kind.RATE;
        return Double.isNaN(own.rateBpm())
                ? Reason.Kind.TOO_FEW_BEATS.of()
                : kind.of(own.rateBpm()).at(marks(own.beats()));
    }

    private Reason gap() {
        return own.widestGap().map(gap -> Reasons.gap(gap)).orElse(Reason.Kind.NO_GAP.of());
    }

    private Reason irregularity() {
        double all = own.irregularity();
        if (Double.isNaN(all)) {
            return Reason.Kind.TOO_FEW_BEATS.of();
        }
        Reason.Kind kind = all < REGULAR ? Reason.Kind.STEADY_INTERVALS : Reason.Kind.INTERVALS_CHANGE;
        double ordinary = Stretch.irregularity(own.ordinaryIntervals());
        return (all >= REGULAR && ordinary < REGULAR && !early().isEmpty()
                        ? Reason.Kind.STEADY_BUT_FOR_EARLY_BEATS.of(100 * ordinary)
                        : kind.of(100 * all))
                .at(marks(own.beats()));
    }

    private Reason pWaves() {
        List<ReadBeat> conducted = own.conducted();
        if (conducted.isEmpty() || !measured.reading().hasWaves()) {
            return Reason.Kind.P_WAVES_UNREAD.of();
        }
        boolean present = 2 * conducted.stream().filter(Stretch::hasPWave).count() >= conducted.size();
        List<Span> before = conducted.stream()
                .filter(beat -> Stretch.hasPWave(beat) == present)
                .map(beat -> new Span(beat.seconds() - 0.28, beat.seconds() - 0.06))
                .toList();
        return (present ? Reason.Kind.P_WAVES : Reason.Kind.NO_P_WAVES)
                .of(before.size(), conducted.size())
                .at(before);
    }

    private Reason atrialRhythm() {
        if (own.beats().isEmpty() || !measured.reading().hasWaves()) {
            return Reason.Kind.P_WAVES_UNREAD.of();
        }
        List<ReadBeat> fibrillating =
                own.beats().stream().filter(beat -> beat.fibrillation() >= 0.5).toList();
        List<ReadBeat> fluttering =
                own.beats().stream().filter(beat -> beat.flutter() >= 0.5).toList();
        if (fluttering.size() > fibrillating.size()) {
            return Reason.Kind.READS_FLUTTER
                    .of(fluttering.size(), own.beats().size())
                    .at(marks(fluttering));
        }
        double probability = own.ofBeats(ReadBeat::fibrillation).mean();
        return fibrillating.isEmpty()
                ? (probability < 0.1
                                ? Reason.Kind.READS_NO_AF.of()
                                : Reason.Kind.READS_POSSIBLE_AF.of(100 * probability))
                        .at(List.of(own.span()))
                : Reason.Kind.READS_AF
                        .of(fibrillating.size(), own.beats().size())
                        .at(marks(fibrillating));
    }

    private Reason ectopy() {
        List<ReadBeat> early = early();
        return Reasons.ectopy(
                        own.beats(BeatType.VENTRICULAR).size(),
                        own.beats(BeatType.SUPRAVENTRICULAR).size())
                .at(marks(early));
    }

    private Reason ventricularWaves() {
        List<Span> waves = SpanSet.of(
                        measured
                                .reading()
                                .track(TraceOutput.VENTRICULAR_FIBRILLATION)
                                .stretchesIn(own.span(), 0.3)
                                .stream(),
                        0)
                .inside(own.span());
        return waves.isEmpty()
                ? Reason.Kind.NO_VENTRICULAR_WAVES.of()
                : Reason.Kind.VENTRICULAR_WAVES.of(seconds(waves)).at(waves);
    }

    private Reason quality() {
        List<Span> lost = measured.noSignal().inside(own.span());
        List<Span> noise = measured.noisy().inside(own.span());
        List<ReadBeat> unclear = own.beats().stream()
                .filter(beat ->
                        beat.confidence() < Stretch.CLEAR || beat.type() == BeatType.NORMAL && beat.likeness() < 0.8)
                .toList();
        if (seconds(lost) > 0 && seconds(lost) >= seconds(noise)) {
            return Reason.Kind.UNREADABLE.of(seconds(lost)).at(lost);
        } else if (!noise.isEmpty()) {
            return Reason.Kind.NOISE_FOR.of(seconds(noise)).at(noise);
        } else if (own.beats().size() < 2) {
            return Reason.Kind.NO_NOISE.of();
        }
        return unclear.isEmpty()
                ? Reason.Kind.CLEAR_BEATS.of(own.beats().size()).at(marks(own.beats()))
                : Reason.Kind.UNCLEAR_BEATS
                        .of(unclear.size(), own.beats().size())
                        .at(marks(unclear));
    }

    private Reason rhythmAround() {
        Stretch around = measured.around(own.span(), AROUND_SECONDS);
        Reason rhythm = Reasons.rhythm(around);
        return around.span().equals(own.span())
                ? rhythm
                : Reason.Kind.AROUND.of(around.span().durationSeconds(), rhythm).at(List.of(around.span()));
    }

    private Reason qualityAround() {
        Span around = measured.around(own.span(), AROUND_SECONDS).span();
        List<Span> noise = SpanSet.of(
                        Stream.concat(
                                measured.noisy().inside(around).stream(), measured.noSignal().inside(around).stream()),
                        0)
                .spans();
        Reason quality = noise.isEmpty() ? Reason.Kind.NO_NOISE.of() : Reason.Kind.NOISE_FOR.of(seconds(noise));
        return (around.equals(own.span()) ? quality : Reason.Kind.AROUND.of(around.durationSeconds(), quality))
                .at(noise);
    }

    private List<ReadBeat> early() {
        return own.beats().stream()
                .filter(beat -> beat.type() == BeatType.VENTRICULAR || beat.type() == BeatType.SUPRAVENTRICULAR)
                .toList();
    }

    private static List<Span> marks(List<ReadBeat> beats) {
        return beats.stream()
                .map(beat -> new Span(beat.seconds() - BEAT_REACH_SECONDS, beat.seconds() + BEAT_REACH_SECONDS))
                .toList();
    }

    private static double seconds(List<Span> spans) {
        return spans.stream().mapToDouble(Span::durationSeconds).sum();
    }
}
