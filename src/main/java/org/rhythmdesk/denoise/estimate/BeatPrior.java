package org.rhythmdesk.denoise.estimate;

/**
 * What was learned of the commonest beat in the first lead, for each sample of it.
 *
 * @param startSeconds the time of its first sample from the R-peak
 * @param processNoiseMillivolts a standard deviation: of a step within the beat for the paper's methods, and of the
 *     shape from beat to beat for {@link DenoiseMethod#AUTO}
 */
public record BeatPrior(double startSeconds, float[] millivolts, float[] processNoiseMillivolts) {
    public static final BeatPrior NONE = new BeatPrior(0, new float[0], new float[0]);
}
