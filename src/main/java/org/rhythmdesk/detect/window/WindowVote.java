package org.rhythmdesk.detect.window;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Kind;

/**
 * Joins the outputs of overlapping windows into one curve, and reads beats off it. Every sample lies in three or four
 * windows, weighted by how central it is in each, so no beat is lost or doubled at a window's edge.
 *
 * @param evidence the joined output, at the input's rate
 */
public record WindowVote(WindowInput input, float[] evidence) {
    public static final int HOP_SAMPLES = 80;

    private static final int LENGTH = WindowInput.WINDOW_SAMPLES;
    private static final int BATCH = 128;
    private static final int REFRACTORY_SAMPLES = 44;
    /** A peak whose QRS band is weaker than this share of the recording's clear beats is baseline or a P wave. */
    private static final double LEAST_STRENGTH = 0.07;

    /** Where a window starts. The first is centred on the recording's first sample. */
    public static int startSample(int window) {
        return window * HOP_SAMPLES - LENGTH / 2;
    }

    /** @param network turns a batch of windows, given in order of time, into an output for each sample */
    public static WindowVote of(WindowInput input, UnaryOperator<float[][]> network) {
        int length = input.samples().length;
        int windows = length == 0 ? 0 : length / HOP_SAMPLES + 1;
        float[] sum = new float[length];
        float[] weight = new float[length];
        float[] taper = new float[LENGTH];
        for (int i = 0; i < LENGTH; i++) {
            taper[i] = (float) Math.sin(Math.PI * (i + 0.5) / LENGTH);
        }
        for (int first = 0; first < windows; first += BATCH) {
            float[][] batch = IntStream.range(first, Math.min(windows, first + BATCH))
                    .mapToObj(window -> input.window(startSample(window)))
                    .toArray(float[][]::new);
            float[][] outputs = network.apply(batch);
            for (int w = 0; w < outputs.length; w++) {
                int start = startSample(first + w);
                float[] wide = widened(outputs[w], reachSamples(input));
                for (int i = Math.max(0, -start); i < Math.min(LENGTH, length - start); i++) {
                    sum[start + i] += taper[i] * wide[i];
                    weight[start + i] += taper[i];
                }
            }
        }
        for (int i = 0; i < length; i++) {
            sum[i] /= weight[i];
        }
        return new WindowVote(input, sum);
    }

    /**
     * Returns how far apart two windows' marks may be and still count for one beat. Windows may mark different waves of
     * a chest lead's QRS, but an ear lead's is a single narrow wave.
     */
    private static int reachSamples(WindowInput input) {
        return input.kind() == Kind.EAR ? 2 : 8;
    }

    private static float[] widened(float[] output, int reach) {
        float[] wide = output.clone();
        for (int pass = 0; pass < reach; pass++) {
            float before = wide[0];
            for (int i = 0; i < wide.length - 1; i++) {
                float own = wide[i];
                float higher = before > own ? before : own;
                wide[i] = wide[i + 1] > higher ? wide[i + 1] : higher;
                before = own;
            }
        }
        return wide;
    }

    /** The peaks above a threshold, each moved to the signal's extreme nearby. */
    public Beats beats(double threshold) {
        int[] peaks = Arrays.stream(LocalMaxima.find(evidence, threshold, REFRACTORY_SAMPLES))
                .filter(peak -> Math.abs(input.qrsStrength()[extreme(input.qrsStrength(), peak)]) >= LEAST_STRENGTH)
                .toArray();
        double[] seconds = new double[peaks.length];
        float[] confidence = new float[peaks.length];
        for (int i = 0; i < peaks.length; i++) {
            seconds[i] = extreme(input.samples(), peaks[i]) / WindowInput.RATE_HZ;
            confidence[i] = Math.max(0, Math.min(1, evidence[peaks[i]]));
        }
        return new Beats(seconds, confidence);
    }

    private int extreme(float[] signal, int peak) {
        int reach = reachSamples(input) * 3 / 2;
        int best = peak;
        for (int i = Math.max(0, peak - reach); i <= Math.min(signal.length - 1, peak + reach); i++) {
            best = Math.abs(signal[i]) > Math.abs(signal[best]) ? i : best;
        }
        return best;
    }
}
