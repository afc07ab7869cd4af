package org.rhythmdesk.detect.ear;

import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * The Deep-MF paper's first baseline: one fixed template for everybody, and peaks above a fixed threshold at least 12
 * samples apart. Unlike the paper's it tries both polarities, as the electrodes may be either way round.
 */
public record PlainMatchedFilter(EarModel model) implements BeatDetector {
    private static final int DISTANCE_SAMPLES = 12;

    @Override
    public Beats detect(Lead lead) {
        return EarSignal.recorded(beats(output(lead), model.matchThreshold()), lead);
    }

    /** The correlation with the template, in units of its own RMS, turned so that its long tail points up. */
    public float[] output(Lead lead) {
        float[] match = SlidingDot.correlate(EarSignal.of(lead), model.template(), EarSignal.BEFORE_SAMPLES);
        double skew = 0;
        for (float value : match) {
            skew += (double) value * value * value;
        }
        return EarSignal.scaled(match, Math.copySign(EarSignal.gain(match, match), skew));
    }

    public static Beats beats(float[] output, double threshold) {
        return Beats.atSamples(LocalMaxima.find(output, threshold, DISTANCE_SAMPLES), EarSignal.RATE_HZ);
    }
}
