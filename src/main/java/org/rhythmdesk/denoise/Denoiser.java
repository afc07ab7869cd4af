package org.rhythmdesk.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.denoise.adaptive.AdaptiveFilter;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.denoise.estimate.Estimate;
import org.rhythmdesk.denoise.published.HierarchicalFilter;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Denoises ECG whose beats are known. The result is for the eye: no analysis uses it. */
public final class Denoiser {
    /** With fewer beats there is nothing to learn from. */
    public static final int FEWEST_BEATS = 5;

    private static final double CERTAIN_BEAT = 0.9;
    private static final double BEAT_REACH_SECONDS = 0.35;

    private Denoiser() {}

    /** One lead, by the default method. */
    public static Denoised denoise(Lead lead, TraceReading reading) {
        return denoise(List.of(lead), reading, DenoiseMethod.AUTO);
    }

    /**
     * Denoises some leads.
     *
     * @param leads simultaneous, and of one rate and length
     * @param reading the beats and waves of the first lead; the published methods use only the beats' times
     */
    public static Denoised denoise(List<Lead> leads, TraceReading reading, DenoiseMethod method) {
        Beats beats = reading.beats();
        Lead first = leads.get(0);
        if (leads.stream().anyMatch(lead -> lead.rateHz() != first.rateHz() || lead.length() != first.length())) {
            throw new IllegalArgumentException("Leads that are denoised together must have one rate and length");
        }
        float[][] signals =
                leads.stream().map(lead -> Gaps.bridged(lead.millivolts())).toArray(float[][]::new);
        int[] peaks = Arrays.stream(beats.seconds())
                .filter(seconds -> seconds >= 0)
                .mapToInt(first::indexAt)
                .distinct()
                .filter(peak -> peak < first.length() && !Float.isNaN(first.millivolts()[peak]))
                .toArray();
        boolean enough = peaks.length >= FEWEST_BEATS;
        Estimate estimate = enough && method != DenoiseMethod.AUTO
                ? new HierarchicalFilter(signals, first.rateHz(), peaks).run(method)
                : new AdaptiveFilter(signals, first.rateHz()).run(enough ? reading : reading.with(List.of()));
        List<String> notes = new ArrayList<>();
        if (!enough) {
            notes.add("Too few beats to learn from (" + peaks.length + "), so the signal was only smoothed");
        } else if (method != DenoiseMethod.AUTO) {
            notes.add("The published method " + method.id()
                    + " can repaint an unusual beat, and draws a straight line through a pause");
        }
        return new Denoised(
                method,
                withGaps(estimate.signals(), leads),
                withGaps(estimate.intraBeat(), leads),
                withGaps(estimate.deviation(), leads).stream()
                        .map(Lead::millivolts)
                        .toList(),
                List.of(estimate.borrowed()),
                unknown(reading),
                List.copyOf(estimate.beats()),
                estimate.prior(),
                List.copyOf(notes));
    }

    /** A beat that is beyond doubt still shows in the midst of noise. */
    private static List<Span> unknown(TraceReading reading) {
        SpanSet seen = SpanSet.of(
                reading.details().stream()
                        .filter(beat -> beat.confidence() >= CERTAIN_BEAT)
                        .map(beat ->
                                new Span(beat.seconds() - BEAT_REACH_SECONDS, beat.seconds() + BEAT_REACH_SECONDS)),
                BEAT_REACH_SECONDS);
        Stream<Span> hidden = Stream.of(TraceOutput.UNREADABLE, TraceOutput.LOST)
                .flatMap(output -> reading.track(output).stretches(0.5, 0.7).stream());
        return SpanSet.of(hidden, 0).without(seen).spans();
    }

    private static List<Lead> withGaps(float[][] signals, List<Lead> raw) {
        List<Lead> leads = new ArrayList<>();
        for (int lead = 0; lead < signals.length; lead++) {
            float[] original = raw.get(lead).millivolts();
            for (int i = 0; i < original.length; i++) {
                signals[lead][i] = Float.isNaN(original[i]) ? Float.NaN : signals[lead][i];
            }
            leads.add(raw.get(lead).withMillivolts(signals[lead]));
        }
        return List.copyOf(leads);
    }
}
