package org.rhythmdesk.denoise;

import java.util.List;

/** A method's result on signals without gaps. The arrays have a row for each lead. */
record Estimate(float[][] signals, float[][] intraBeat, float[][] deviation, List<BeatFusion> beats, BeatPrior prior) {
    static Estimate empty(int leads, int length, List<BeatFusion> beats, BeatPrior prior) {
        return new Estimate(new float[leads][length], new float[leads][length], new float[leads][length], beats, prior);
    }
}
