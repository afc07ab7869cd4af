package org.rhythmdesk.quality;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/**
 * The ICM paper's CEEMD noise detector, run on each sub-episode at 128 Hz.
 *
 * @param guarded whether it goes beyond the paper: mains hum is filtered out first, plainly clean sub-episodes are
 *     skipped, and a stretch whose beats repeat cleanly, such as a fast rhythm, is not noise
 */
public record NoiseDetector(Ceemd ceemd, NoiseGate gate, boolean guarded) {
    public static final NoiseDetector PUBLISHED = new NoiseDetector(Ceemd.PUBLISHED, NoiseGate.PUBLISHED, false);

    /** Its gate is longer than the one with the best overlap in {@code rhythmdesk train noise}, and so marks less clean signal. */
    public static final NoiseDetector STANDARD =
            new NoiseDetector(new Ceemd(2, 4, 0.05), new NoiseGate(0.1, 0.234375, 1, 0.15), true);

    public static final int MODES = 3;
    private static final double RATE_HZ = MonitorBand.RATE_HZ;
    private static final double CLEAN_REPEAT = 0.93;
    private static final int NEAREST_BEATS = 5;
    private static final double USUAL_MILLIVOLTS = 0.5;

    /**
     * One sub-episode's working, at 128 Hz.
     *
     * @param noise the spans that stand, in the recording's time
     */
    public record Inspection(
            Span span, float[] signal, double beatHeight, float[][] modes, NoiseGate.Result gate, List<Span> noise) {}

    public NoiseDetector withGate(NoiseGate other) {
        return new NoiseDetector(ceemd, other, guarded);
    }

    public List<NoiseSpan> find(Lead lead, Beats beats) {
        List<Span> subEpisodes = Span.subEpisodes(lead.durationSeconds());
        Stream<Span> found = (subEpisodes.size() > 12 ? subEpisodes.parallelStream() : subEpisodes.stream())
                .flatMap(span -> {
                    float[] signal = signal(lead, span);
                    double height = height(lead, beats, span, signal);
                    return guarded && isPlainlyClean(signal, height)
                            ? Stream.empty()
                            : inspect(span, signal, height, beats).noise.stream();
                });
        return joined(found).spans().stream()
                .map(span -> new NoiseSpan(span, NoiseSpan.Cause.HIGH_FREQUENCY))
                .toList();
    }

    /** Joins the spans of neighbouring sub-episodes; if guarded, also across a brief lull. */
    public SpanSet joined(Stream<Span> spans) {
        return SpanSet.of(spans, guarded ? 0.3 : 1e-6);
    }

    /** Runs on one sub-episode, clean or not. */
    public Inspection inspect(Lead lead, Beats beats, Span subEpisode) {
        float[] signal = signal(lead, subEpisode);
        return inspect(subEpisode, signal, height(lead, beats, subEpisode, signal), beats);
    }

    /** Gates the modes of an earlier inspection again, with this detector's gate. */
    public Inspection regated(Inspection earlier, Beats beats) {
        return gated(earlier.span, earlier.signal, earlier.beatHeight, earlier.modes, beats);
    }

    private Inspection inspect(Span span, float[] signal, double height, Beats beats) {
        return gated(span, signal, height, ceemd.modes(signal, MODES), beats);
    }

    private Inspection gated(Span span, float[] signal, double height, float[][] modes, Beats beats) {
        float[] sum = new float[signal.length];
        for (float[] mode : modes) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += mode[i];
            }
        }
        NoiseGate.Result result = gate.apply(sum, RATE_HZ, height);
        Beats local = beats.within(span).shifted(-span.startSeconds());
        List<Span> noise = result.spans().stream()
                .filter(found -> !guarded || !isRhythm(signal, local, found))
                .map(found -> new Span(
                        span.startSeconds() + found.startSeconds(),
                        Math.min(span.endSeconds(), span.startSeconds() + found.endSeconds())))
                .toList();
        return new Inspection(span, signal, height, modes, result, noise);
    }

    /** In a long pause the sub-episode has no beat of its own, and its quiet baseline must not be measured against itself. */
    private static double height(Lead lead, Beats beats, Span span, float[] signal) {
        int next = beats.indexFrom((span.startSeconds() + span.endSeconds()) / 2);
        double swing = Sample.of(IntStream.range(
                                Math.max(0, next - NEAREST_BEATS), Math.min(beats.count(), next + NEAREST_BEATS))
                        .mapToDouble(i -> Range.of(
                                        lead.slice(new Span(beats.seconds()[i] - 0.06, beats.seconds()[i] + 0.06))
                                                .millivolts())
                                .width())
                        .toArray())
                .median();
        double ofBeats = beats.count() > 0 ? swing / 2 : lead.calibrated() ? USUAL_MILLIVOLTS : 0;
        return Math.max(ofBeats, MonitorBand.typicalHeight(signal, lead.calibrated()));
    }

    private float[] signal(Lead lead, Span span) {
        Lead piece = lead.slice(span);
        return guarded
                ? MonitorBand.of(piece)
                : Resampling.resample(Gaps.bridged(piece.millivolts()), lead.rateHz(), RATE_HZ);
    }

    /** Whether every stretch as long as a gate holds a window too quiet to open it. */
    private boolean isPlainlyClean(float[] signal, double height) {
        int window = (int) Math.round(gate.windowSeconds() * RATE_HZ);
        int lastQuiet = 0;
        for (int start = 0; start + window <= signal.length; start += 4) {
            float low = signal[start];
            float high = low;
            for (int i = start; i < start + window; i++) {
                low = signal[i] < low ? signal[i] : low;
                high = signal[i] > high ? signal[i] : high;
            }
            lastQuiet = high - low < gate.floorShare() * height ? start : lastQuiet;
            if (start - lastQuiet > gate.gateSeconds() * RATE_HZ) {
                return false;
            }
        }
        return true;
    }

    /** Whether the stretch is made of beats that each repeat a neighbour, from one to the next. */
    private static boolean isRhythm(float[] signal, Beats beats, Span span) {
        double[] at = beats.seconds();
        int first = beats.indexFrom(span.startSeconds());
        int end = beats.indexFrom(span.endSeconds());
        if (end - first < span.durationSeconds() / 1.5 || end == first) {
            return false;
        }
        double[] repeats = new double[end - first];
        for (int b = first; b < end; b++) {
            float[] shape = shape(signal, at[b]);
            for (int other = Math.max(0, b - 3); other <= Math.min(at.length - 1, b + 3); other++) {
                repeats[b - first] =
                        Math.max(repeats[b - first], other == b ? 0 : Windows.dot(shape, shape(signal, at[other])));
            }
        }
        return Sample.of(repeats).quantile(0.4) > CLEAN_REPEAT;
    }

    private static float[] shape(float[] signal, double seconds) {
        return Windows.standardised(
                Windows.cut(signal, (int) Math.round((seconds - 0.12) * RATE_HZ), (int) (0.45 * RATE_HZ)));
    }
}
