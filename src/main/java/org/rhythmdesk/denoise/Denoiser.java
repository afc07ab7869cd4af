package org.rhythmdesk.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/** Denoises ECG whose beats are known. The result is for the eye: no analysis uses it. */
public final class Denoiser {
    /** With fewer beats there is nothing to learn from. */
    public static final int FEWEST_BEATS = 5;

    private Denoiser() {}

    /** One lead, by the default method. */
    public static Denoised denoise(Lead lead, Beats beats) {
        return denoise(List.of(lead), beats, DenoiseMethod.AUTO);
    }

    /** @param leads simultaneous, and of one rate and length */
    public static Denoised denoise(List<Lead> leads, Beats beats, DenoiseMethod method) {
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
                : new KindFusion(signals, first.rateHz()).run(enough ? peaks : new int[0]);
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
                List.copyOf(estimate.beats()),
                estimate.prior(),
                List.copyOf(notes));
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
