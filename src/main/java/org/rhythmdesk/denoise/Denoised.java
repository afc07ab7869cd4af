package org.rhythmdesk.denoise;

import java.util.List;
import org.rhythmdesk.denoise.estimate.BeatFusion;
import org.rhythmdesk.denoise.estimate.BeatPrior;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * Denoised leads, of the same rate, length and gaps as the raw ones, and how they came about.
 *
 * @param intraBeat each lead smoothed without any other beat's samples
 * @param deviationMillivolts for each lead and sample, the standard deviation of the error by the method's own model
 * @param borrowedShare for each lead and sample, the share of the wave there that comes from other beats; zero for the
 *     published methods, which do not say
 * @param unknown where the signal is lost or noise hides even the beats, so that the result is not to be shown
 * @param notes what the user should be told
 */
public record Denoised(
        DenoiseMethod method,
        List<Lead> leads,
        List<Lead> intraBeat,
        List<float[]> deviationMillivolts,
        List<float[]> borrowedShare,
        List<Span> unknown,
        List<BeatFusion> beats,
        BeatPrior prior,
        List<String> notes) {
    /** The first lead. */
    public Lead lead() {
        return leads.get(0);
    }
}
