package org.rhythmdesk.denoise;

import java.util.List;
import org.rhythmdesk.recording.Lead;

/**
 * Denoised leads, of the same rate, length and gaps as the raw ones, and how they came about.
 *
 * @param intraBeat each lead smoothed without any other beat's samples
 * @param deviationMillivolts for each lead and sample, the standard deviation of the error by the method's own model
 * @param notes what the user should be told
 */
public record Denoised(
        DenoiseMethod method,
        List<Lead> leads,
        List<Lead> intraBeat,
        List<float[]> deviationMillivolts,
        List<BeatFusion> beats,
        BeatPrior prior,
        List<String> notes) {
    /** The first lead. */
    public Lead lead() {
        return leads.get(0);
    }
}
