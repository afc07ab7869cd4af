package org.rhythmdesk.denoise.estimate;

import java.util.List;

/** A method's result on signals without gaps. The arrays have a row for each lead. */
public record Estimate(
        float[][] signals,
        float[][] intraBeat,
        float[][] deviation,
        float[][] borrowed,
        List<BeatFusion> beats,
        BeatPrior prior) {
    public static Estimate empty(int leads, int length, List<BeatFusion> beats, BeatPrior prior) {
        return new Estimate(
                new float[leads][length],
                new float[leads][length],
                new float[leads][length],
                new float[leads][length],
                beats,
                prior);
    }

    public Estimate withPrior(BeatPrior other) {
        return new Estimate(signals, intraBeat, deviation, borrowed, beats, other);
    }

    /** Copies some samples of every array from another estimate. */
    public void copyFrom(Estimate other, int otherFrom, int from, int count) {
        for (int lead = 0; lead < signals.length; lead++) {
            System.arraycopy(other.signals[lead], otherFrom, signals[lead], from, count);
            System.arraycopy(other.intraBeat[lead], otherFrom, intraBeat[lead], from, count);
            System.arraycopy(other.deviation[lead], otherFrom, deviation[lead], from, count);
            System.arraycopy(other.borrowed[lead], otherFrom, borrowed[lead], from, count);
        }
    }
}
