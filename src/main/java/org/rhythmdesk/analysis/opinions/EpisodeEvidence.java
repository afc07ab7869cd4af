package org.rhythmdesk.analysis.opinions;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Answers the questions that an opinion asks about a whole episode, since many files do not say when the device triggered. */
public record EpisodeEvidence(
        MeasuredLead measured,
        Timeline timeline,
        List<SubEpisode> subEpisodes,
        List<RhythmEvent> events,
        List<Finding> findings,
        ClinicLimits limits) {
    private static final double SMALL_SHARE = 0.45;
    private static final double BRIEF_LOSS_SECONDS = 0.5;
    private static final int FEWEST_SMALL_BEATS = 3;
    private static final int FIBRILLATION_STEPS = 8;

    Stretch whole() {
        return measured.stretch(measured.whole());
    }

    double seconds() {
        return measured.whole().durationSeconds();
    }

    double lostSeconds() {
        return measured.noSignal().overlapSeconds(measured.whole());
    }

    double noiseSeconds() {
        return measured.noisy().overlapSeconds(measured.whole());
    }

    /** Returns the length of the longest loss of signal. */
    double longestLossSeconds() {
        return SpanSet.of(measured.noSignal().spans().stream(), 0.5).spans().stream()
                .mapToDouble(Span::durationSeconds)
                .max()
                .orElse(0);
    }

    Optional<RhythmEvent> longest(RhythmEvent.Type type) {
        return events.stream()
                .filter(event -> event.type() == type)
                .max(Comparator.comparingDouble(event -> event.span().durationSeconds()));
    }

    Optional<Finding> longest(Finding.Kind kind) {
        return findings.stream()
                .filter(finding -> finding.kind() == kind)
                .max(Comparator.comparingDouble(finding -> finding.span().durationSeconds()));
    }

    /** Describes the longest of each kind of serious finding and of event, if there is any. */
    Optional<Reason> shown() {
        Stream<String> named = Stream.of(Finding.Kind.values())
                .filter(Finding.Kind::isSerious)
                .flatMap(kind -> longest(kind).stream())
                .map(Finding::describe);
        Stream<String> marked = Stream.of(RhythmEvent.Type.values())
                .flatMap(type -> longest(type).stream())
                .map(RhythmEvent::describe);
        return Stream.concat(named, marked)
                .reduce((first, second) -> first + ", " + second)
                .map(Reason.Kind.EVENTS::of);
    }

    /** Returns the share of the sub-episodes for which a label is suggested. */
    double share(Label label) {
        return subEpisodes.stream()
                        .filter(subEpisode -> subEpisode.suggestion().label() == label)
                        .count()
                / (double) subEpisodes.size();
    }

    Beats sureBeats() {
        return beatsFrom(Stretch.CLEAR);
    }

    /** Returns the beats that are at least so probable. */
    Beats beatsFrom(double confidence) {
        return measured.beats().keeping(i -> measured.beats().confidence()[i] >= confidence);
    }

    /** Returns the longest stretch of live signal that holds none of some beats. A brief loss does not end it, or that could hide a pause. */
    Span longestGap(Beats beats) {
        SpanSet lost = SpanSet.of(
                measured.noSignal().spans().stream().filter(loss -> loss.durationSeconds() >= BRIEF_LOSS_SECONDS), 0);
        double[] at = beats.seconds();
        Span longest = new Span(0, 0);
        for (int i = 0; i <= at.length; i++) {
            Span gap = new Span(i == 0 ? 0 : at[i - 1], i == at.length ? seconds() : at[i]);
            if (gap.durationSeconds() > longest.durationSeconds()) {
                for (Span live : lost.outside(gap)) {
                    longest = live.durationSeconds() > longest.durationSeconds() ? live : longest;
                }
            }
        }
        return longest;
    }

    /** Returns the slowest rate of as many beats as the clinic counts, other than across a loss of signal; or NaN. */
    double slowestBpm(Beats beats) {
        return measured.noSignal().outside(measured.whole()).stream()
                .flatMapToDouble(live -> rates(beats.within(live), limits.bradycardiaBeats()))
                .min()
                .orElse(Double.NaN);
    }

    /** Returns the rate over every run of so many beats, in order of time. */
    static DoubleStream rates(Beats beats, int count) {
        double[] at = beats.seconds();
        return IntStream.rangeClosed(count, at.length)
                .mapToDouble(end -> 60.0 * (count - 1) / (at[end - 1] - at[end - count]));
    }

    /** Describes the longest row of beats that are under half the usual height, as when a device undersenses. */
    Optional<Reason> smallBeats() {
        List<ReadBeat> beats = measured.reading().details();
        double tall = whole().ofBeats(beat -> beat.type() == BeatType.VENTRICULAR ? Double.NaN : beat.height())
                .quantile(0.85);
        List<ReadBeat> row = List.of();
        for (int first = 0, end; first < beats.size(); first = end + 1) {
            end = first;
            while (end < beats.size() && beats.get(end).height() < SMALL_SHARE * tall) {
                end++;
            }
            row = end - first > row.size() ? beats.subList(first, end) : row;
        }
        if (row.size() < FEWEST_SMALL_BEATS) {
            return Optional.empty();
        }
        Span span = new Span(
                row.get(0).seconds(), Math.nextUp(row.get(row.size() - 1).seconds()));
        double small = measured.stretch(span).ofBeats(ReadBeat::height).median();
        double rate = 60 * (row.size() - 1) / span.durationSeconds();
        return Optional.of((measured.lead().calibrated()
                        ? Reason.Kind.BEATS_SHRINK.of(tall, small, rate)
                        : Reason.Kind.BEATS_SHRINK_TO_SHARE.of(100 * small / tall, rate))
                .at(List.of(span)));
    }

    /** Returns the highest probability of ventricular fibrillation that lasts two seconds. */
    double fibrillation() {
        float[] track =
                measured.reading().track(TraceOutput.VENTRICULAR_FIBRILLATION).values();
        return highestLasting(FIBRILLATION_STEPS, track.length, i -> track[i]);
    }

    /** Returns the highest level that a probability keeps for so many beats in a row. */
    double lasting(int count, ToDoubleFunction<ReadBeat> probability) {
        List<ReadBeat> beats = measured.reading().details();
        return highestLasting(count, beats.size(), i -> probability.applyAsDouble(beats.get(i)));
    }

    /** Returns how probable it is that three beats in a row are ventricular, or are fast and ectopic. */
    double possibleVentricularRun() {
        List<ReadBeat> beats = measured.reading().details();
        double highest = 0;
        for (int end = 3; end <= beats.size(); end++) {
            boolean fast =
                    2 * 60 / (beats.get(end - 1).seconds() - beats.get(end - 3).seconds()) >= Finding.LEAST_RUN_BPM;
            double lowest = 1;
            for (ReadBeat beat : beats.subList(end - 3, end)) {
                lowest = Math.min(lowest, fast && beat.type() == BeatType.SUPRAVENTRICULAR ? 1 : beat.ventricular());
            }
            highest = Math.max(highest, lowest);
        }
        return highest;
    }

    private static double highestLasting(int count, int length, IntToDoubleFunction value) {
        double highest = 0;
        for (int end = count; end <= length; end++) {
            double lowest = 1;
            for (int i = end - count; i < end && lowest > highest; i++) {
                lowest = Math.min(lowest, value.applyAsDouble(i));
            }
            highest = lowest > highest ? lowest : highest;
        }
        return highest;
    }

    /** Returns the highest mean that a measurement has over a window, which moves in steps of a quarter of its length. */
    double highestMean(double windowSeconds, ToDoubleFunction<Stretch> mean) {
        double last = Math.max(0, seconds() - windowSeconds);
        return DoubleStream.concat(
                        DoubleStream.iterate(0, start -> start < last, start -> start + windowSeconds / 4),
                        DoubleStream.of(last))
                .map(start -> mean.applyAsDouble(measured.stretch(new Span(start, start + windowSeconds))))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }
}
