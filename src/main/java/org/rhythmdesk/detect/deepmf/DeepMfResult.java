package org.rhythmdesk.detect.deepmf;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.PauseCheck;
import org.rhythmdesk.detect.ear.RhythmLattice;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;

/**
 * Deep-MF's view of a lead.
 *
 * @param input as the network saw it, turned over if {@code inverted}
 * @param output the windows' outputs averaged, at 250 Hz
 * @param byRhythm whether the rhythm chooses among the peaks, or all count as in the paper
 */
public record DeepMfResult(DeepMfInput input, boolean inverted, float[] output, double threshold, boolean byRhythm) {
    /** The paper's least distance between peaks. */
    private static final int PUBLISHED_DISTANCE_SAMPLES = 12;

    private static final int PUBLISHED_WIDTH_SAMPLES = 25;
    /** The output at a certain beat: three of the five windows see it. */
    private static final double CERTAIN_OUTPUT = 0.62;
    /** The odds against a beat within three samples, before looking. */
    private static final double PRIOR_ODDS = 60;
    /** A peak below this share of the usual beat is faint. */
    private static final double FAINT_SHARE = 0.2;

    private static final float FAINT_CONFIDENCE = 0.4f;
    private static final int TYPICAL_WINDOW_SAMPLES = 300;

    public DeepMfResult withThreshold(double other) {
        return new DeepMfResult(input, inverted, output, other, byRhythm);
    }

    /** The beats, none of them below the threshold. */
    public Beats beats() {
        return byRhythm ? chosenByRhythm() : publishedBeats();
    }

    /**
     * Keeps the peaks that form the likeliest rhythm. Within one 2 s window, a beat cannot be told from a brain wave of
     * the same shape.
     */
    private Beats chosenByRhythm() {
        float[] logRatio = new float[output.length];
        Arrays.fill(logRatio, Float.NEGATIVE_INFINITY);
        for (int peak : LocalMaxima.find(output, Math.max(1e-4, threshold), PUBLISHED_DISTANCE_SAMPLES)) {
            double probability = Math.min(0.99, output[peak] / CERTAIN_OUTPUT);
            logRatio[peak] = (float) Math.log(PRIOR_ODDS * probability / (1 - probability));
        }
        Beats chosen = RhythmLattice.choose(logRatio);
        double level = FAINT_SHARE
                * Sample.of(Peaks.perWindow(output, TYPICAL_WINDOW_SAMPLES)).median();
        IntPredicate faint = i -> output[EarSignal.sampleAt(chosen.seconds()[i])] < level;
        float[] confidence = chosen.confidence().clone();
        IntStream.range(0, confidence.length).filter(faint).forEach(i -> confidence[i] = FAINT_CONFIDENCE);
        // The network also gives peaks in noise, and choosing by rhythm alone would fill a pause with those.
        var beats = new Beats(chosen.seconds(), confidence);
        return (input.logRatio().length > 0
                        ? PauseCheck.of(beats, input.logRatio(), PauseCheck.LIKELY_EVIDENCE)
                        : PauseCheck.ofSignal(beats, input.channels().get(0)))
                .beats();
    }

    /** Returns the peaks that pass the paper's rule: at least 12 samples apart, and at most 25 wide at half height. */
    private Beats publishedBeats() {
        return Beats.atSamples(
                Arrays.stream(LocalMaxima.find(output, threshold, PUBLISHED_DISTANCE_SAMPLES))
                        .filter(peak -> width(peak) <= PUBLISHED_WIDTH_SAMPLES)
                        .toArray(),
                EarSignal.RATE_HZ);
    }

    private int width(int peak) {
        int from = peak;
        int to = peak;
        while (from > 0 && output[from - 1] > output[peak] / 2) {
            from--;
        }
        while (to < output.length - 1 && output[to + 1] > output[peak] / 2) {
            to++;
        }
        return to - from + 1;
    }
}
