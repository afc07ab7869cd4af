package org.rhythmdesk.detect.deepmf;

import java.util.List;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.recording.Lead;

/**
 * The network's three inputs at 250 Hz, in units of the first one's typical RMS.
 *
 * @param channels in the order of {@link #NAMES}
 */
public record DeepMfInput(List<float[]> channels) {
    public static final List<String> NAMES = List.of("1–45 Hz", "1–5 Hz", "above 1 Hz");
    public static final int WINDOW_SAMPLES = 500;
    public static final int HOP_SAMPLES = 100;

    public static DeepMfInput of(Lead lead) {
        float[] raw = EarSignal.resampled(lead);
        float[] band = EarSignal.bandPassed(raw);
        double gain = EarSignal.gain(band, raw);
        return new DeepMfInput(List.of(
                        band,
                        Butterworth.bandPass(2, EarSignal.RATE_HZ, 1, 5).zeroPhase(raw),
                        Butterworth.highPass(2, EarSignal.RATE_HZ, 1).zeroPhase(raw)))
                .scaled(gain);
    }

    public DeepMfInput scaled(double gain) {
        return new DeepMfInput(channels.stream()
                .map(channel -> EarSignal.scaled(channel, gain))
                .toList());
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
