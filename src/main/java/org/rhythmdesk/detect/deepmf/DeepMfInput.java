package org.rhythmdesk.detect.deepmf;

import java.util.List;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.OwnBeat;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Lead;

/**
 * The network's three inputs at 250 Hz, in units of the first one's typical RMS.
 *
 * @param channels in the order of {@link #names}
 * @param logRatio what the third channel was made from, if it is the own-beat match; otherwise empty
 */
public record DeepMfInput(List<float[]> channels, float[] logRatio) {
    /** The tensor from which the search for a lead's own beat starts. A model without it takes the paper's inputs. */
    public static final String GENERIC_BEAT = "initial.beat";

    public static final int WINDOW_SAMPLES = 500;
    public static final int HOP_SAMPLES = 100;

    /** Beyond these log-likelihood ratios the match is certain, and larger inputs would only unsettle the network. */
    private static final float LOWEST_MATCH = -6;

    private static final float HIGHEST_MATCH = 14;
    private static final float MATCH_UNIT = 3;

    /** The names of a model's inputs. */
    public static List<String> names(Weights model) {
        return List.of("1–45 Hz", "1–5 Hz", takesMatch(model) ? "own-beat match" : "above 1 Hz");
    }

    /** Whether a model's third input is the match with the lead's {@link OwnBeat}. */
    public static boolean takesMatch(Weights model) {
        return model.tensors().containsKey(GENERIC_BEAT);
    }

    /** The paper's inputs. */
    public static DeepMfInput of(Lead lead) {
        float[] raw = EarSignal.resampled(lead);
        float[] band = EarSignal.bandPassed(raw);
        double gain = EarSignal.gain(band, raw);
        return new DeepMfInput(
                        List.of(
                                band,
                                Butterworth.bandPass(2, EarSignal.RATE_HZ, 1, 5).zeroPhase(raw),
                                Butterworth.highPass(2, EarSignal.RATE_HZ, 1).zeroPhase(raw)),
                        new float[0])
                .scaled(gain);
    }

    public DeepMfInput scaled(double gain) {
        return new DeepMfInput(
                channels.stream()
                        .map(channel -> EarSignal.scaled(channel, gain))
                        .toList(),
                logRatio);
    }

    /** Replaces the third input, which is nearly the first, with a log-likelihood ratio from {@link OwnBeat}. */
    public DeepMfInput withMatch(float[] ownRatio) {
        float[] match = new float[ownRatio.length];
        for (int i = 0; i < match.length; i++) {
            match[i] = Math.max(LOWEST_MATCH, Math.min(HIGHEST_MATCH, ownRatio[i])) / MATCH_UNIT;
        }
        return new DeepMfInput(List.of(channels.get(0), channels.get(1), match), ownRatio);
    }

    /** With a match that says nothing, so that the network has only its own kernels to go by. */
    public DeepMfInput withoutMatch() {
        return new DeepMfInput(List.of(channels.get(0), channels.get(1), new float[length()]), new float[0]);
    }

    public int length() {
        return channels.get(0).length;
    }

    /**
     * Returns where a window starts. The first window is centred on the first sample, so that the recording's ends also
     * lie in the middle of a window.
     */
    public static int startSample(int window) {
        return window * HOP_SAMPLES - WINDOW_SAMPLES / 2;
    }

    public int windowCount() {
        return length() == 0 ? 0 : length() / HOP_SAMPLES + 2;
    }

    /** {@code [windows, 3, 500]}, with zeros beyond the recording's ends. */
    public Tensor windows(int... startSamples) {
        float[] values = new float[startSamples.length * channels.size() * WINDOW_SAMPLES];
        int row = 0;
        for (int start : startSamples) {
            int from = Math.max(0, start);
            int to = Math.min(length(), start + WINDOW_SAMPLES);
            for (float[] channel : channels) {
                if (from < to) {
                    System.arraycopy(channel, from, values, row * WINDOW_SAMPLES + from - start, to - from);
                }
                row++;
            }
        }
        return new Tensor(new long[] {startSamples.length, channels.size(), WINDOW_SAMPLES}, values);
    }
}
