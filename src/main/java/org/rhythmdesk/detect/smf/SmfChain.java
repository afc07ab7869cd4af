package org.rhythmdesk.detect.smf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.SlidingDot;

/**
 * One window's way through the filters. The arrays are shared: never write to them.
 *
 * @param signals the scaled input, then the output of each step
 * @param templates one for each step
 */
public record SmfChain(List<float[]> signals, List<float[]> templates, Scaling scaling) {
    public static final double PEAK_HEIGHT = 0.5;
    public static final int PEAK_DISTANCE_SAMPLES = 30;

    public SmfChain {
        signals = List.copyOf(signals);
        templates = List.copyOf(templates);
    }

    /** A window before its first step. */
    public static SmfChain start(float[] window, Scaling scaling) {
        return new SmfChain(List.of(scaling.apply(window)), List.of(), scaling);
    }

    /** Returns the chain with one more step: the filter of equation 1, then the scaling. */
    public SmfChain then(float[] template) {
        List<float[]> moreSignals = new ArrayList<>(signals);
        moreSignals.add(scaling.apply(SlidingDot.correlate(output(), template, template.length / 2)));
        List<float[]> moreTemplates = new ArrayList<>(templates);
        moreTemplates.add(template);
        return new SmfChain(moreSignals, moreTemplates, scaling);
    }

    /** The chain as it stood after the given number of steps. */
    public SmfChain upTo(int steps) {
        return new SmfChain(signals.subList(0, steps + 1), templates.subList(0, steps), scaling);
    }

    public int steps() {
        return templates.size();
    }

    public float[] output() {
        return signals.get(steps());
    }

    /** The policy's state: the present signal, then the step's index from 0. */
    public float[] observation() {
        float[] observation = Arrays.copyOf(output(), output().length + 1);
        observation[output().length] = steps();
        return observation;
    }

    /** The R-peaks by the paper's rule. */
    public int[] peaks() {
        return LocalMaxima.find(output(), PEAK_HEIGHT, PEAK_DISTANCE_SAMPLES);
    }
}
