package org.rhythmdesk.evaluation.ear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.training.ear.EarRecording;

/**
 * An ear lead into which pauses have been made, by subtracting its mean beat at a few beats in a row. The brain waves
 * stay, and with them whatever a detector might take for the missing beats.
 *
 * @param pauses each from the last beat before it to the first beat after it
 */
public record ConstructedPauses(Lead lead, List<Span> pauses) {
    private static final double SHORTEST_SECONDS = 3.2;
    private static final double CLINICAL_SECONDS = 3;
    private static final double APART_SECONDS = 30;
    private static final double EDGE_SECONDS = 3;

    /** How many pauses were made, and how many of them a detector hid. */
    public record Count(int made, int hidden) {
        public static final Count NONE = new Count(0, 0);

        public Count plus(Count other) {
            return new Count(made + other.made, hidden + other.hidden);
        }
    }

    /** Tries a detector on so many copies of a recording, if its heartbeat is clear. */
    public static Count trial(EarRecording truth, int copies, BeatDetector detector) {
        return IntStream.range(0, truth.tier() == EarRecording.Tier.CLEAR ? copies : 0)
                .mapToObj(copy -> of(truth, copy, copies))
                .map(made -> new Count(
                        made.pauses.size(),
                        made.hiddenBy(detector.detect(made.lead)).size()))
                .reduce(Count.NONE, Count::plus);
    }

    /** Makes a pause in every 30 s. Each of the copies has its pauses at other times. */
    public static ConstructedPauses of(EarRecording truth, int copy, int copies) {
        double[] seconds = truth.beats().seconds();
        float[] samples = EarSignal.resampled(truth.recording().lead());
        List<Span> pauses = new ArrayList<>();
        double lastSeconds = seconds[seconds.length - 1] - EDGE_SECONDS;
        for (double from = EDGE_SECONDS + (APART_SECONDS - 3 * EDGE_SECONDS) * copy / copies;
                from < lastSeconds;
                from += APART_SECONDS) {
            int before = truth.beats().indexFrom(from);
            int after = truth.beats().indexFrom(seconds[before] + SHORTEST_SECONDS);
            if (after < seconds.length) {
                pauses.add(new Span(seconds[before], seconds[after]));
            }
        }
        Beats removed = truth.beats()
                .keeping(i -> pauses.stream()
                        .anyMatch(pause -> seconds[i] > pause.startSeconds() && seconds[i] < pause.endSeconds()));
        float[] baselineFree = Butterworth.highPass(2, EarSignal.RATE_HZ, 0.5).zeroPhase(samples);
        float[] beats = EarSignal.repeated(EarSignal.meanBeat(baselineFree, truth.beats()), removed, samples.length);
        for (int i = 0; i < samples.length; i++) {
            samples[i] -= beats[i];
        }
        return new ConstructedPauses(
                new Lead(truth.recording().lead().name(), EarSignal.RATE_HZ, samples), List.copyOf(pauses));
    }

    /** The pauses that these beats hide: those that no gap of 3 s or more overlaps by half. */
    public List<Span> hiddenBy(Beats beats) {
        List<Span> gaps = gaps(beats, lead.durationSeconds());
        return pauses.stream()
                .filter(pause -> gaps.stream()
                        .noneMatch(gap -> Math.min(gap.endSeconds(), pause.endSeconds())
                                        - Math.max(gap.startSeconds(), pause.startSeconds())
                                >= pause.durationSeconds() / 2))
                .toList();
    }

    /** The stretches of 3 s or more without a beat, those at the ends included. */
    public static List<Span> gaps(Beats beats, double durationSeconds) {
        double[] times = DoubleStream.concat(
                        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(beats.seconds())),
                        DoubleStream.of(durationSeconds))
                .toArray();
        return IntStream.range(1, times.length)
                .filter(i -> times[i] - times[i - 1] >= CLINICAL_SECONDS)
                .mapToObj(i -> new Span(times[i - 1], times[i]))
                .toList();
    }
}
