package org.rhythmdesk.denoise.adaptive;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.dsp.Windows;

/**
 * The inter-beat stage: what the beats of each kind predict for a lead. Each sample of a zone is a state that drifts
 * slowly from beat to beat, and a Kalman smoother follows it, trusting each beat by the noise around it. Zones overlap,
 * so they are fitted in turn, each to what the others leave.
 */
final class BeatTrain {
    private static final int ROUNDS = 3;
    /** The variance by which a shape drifts from one beat to the next, as a share of the lead's power. */
    private static final double DRIFT = 1e-4;
    /** The variance by which one beat differs from its kind even without noise, in the same terms. */
    private static final double VARIATION = 0.02;

    /** The sum of the fused shapes. */
    final float[] predicted;
    /** The signal less that sum. */
    final float[] residual;
    /** For each sample, the share of one beat's noise variance that is left in the prediction; 0 where there is none. */
    final float[] leftover;
    /** For each beat, whether its QRS complex was fused with others. */
    final boolean[] fused;

    private final double[] marks;
    private final double rateHz;
    private final Map<BeatZones.Zone, float[][]> shapes = new HashMap<>();

    BeatTrain(float[] signal, double rateHz, double[] marks, List<BeatZones.Zone> zones) {
        this.marks = marks;
        this.rateHz = rateHz;
        residual = signal.clone();
        predicted = new float[signal.length];
        leftover = new float[signal.length];
        fused = new boolean[marks.length];
        double power = Windows.dot(signal, signal) / Math.max(1, signal.length) + Float.MIN_NORMAL;
        for (int round = 0; round < ROUNDS; round++) {
            double[] noise = Arrays.stream(marks)
                    .map(mark -> VARIATION + powerAround(mark) / power)
                    .toArray();
            zones.forEach(zone -> fit(zone, noise));
        }
        for (int i = 0; i < signal.length; i++) {
            predicted[i] = signal[i] - residual[i];
        }
        for (BeatZones.Zone zone : zones) {
            for (int beat : zone.beats()) {
                fused[beat] |= zone.isQrs();
                int first = (int) Math.round(marks[beat]) + zone.offset();
                for (int i = Math.max(0, -first); i < Math.min(zone.fade().length, signal.length - first); i++) {
                    leftover[first + i] += zone.fade()[i] / zone.beats().length;
                }
            }
        }
    }

    private double powerAround(double mark) {
        int reach = (int) (0.6 * rateHz) + 1;
        float[] near = Windows.cut(residual, (int) mark - reach, 2 * reach);
        return Windows.dot(near, near) / near.length;
    }

    /** Runs the Kalman filter over a zone's beats, and then the Rauch-Tung-Striebel smoother back over them. */
    private void fit(BeatZones.Zone zone, double[] noise) {
        int[] beats = zone.beats();
        int length = zone.fade().length;
        float[][] before = shapes.getOrDefault(zone, new float[beats.length][length]);
        float[][] states = new float[beats.length][];
        double[] variances = new double[beats.length];
        float[] state = new float[length];
        double variance = 1e6;
        for (int b = 0; b < beats.length; b++) {
            double from = marks[beats[b]] + zone.offset();
            float[] seen = Windows.interpolated(residual, from, length);
            boolean whole = from >= 1 && from + length + 2 <= residual.length;
            variance += DRIFT;
            float gain = whole ? (float) (variance / (variance + noise[beats[b]])) : 0;
            for (int i = 0; i < length; i++) {
                state[i] += gain * (seen[i] + before[b][i] - state[i]);
            }
            variance *= 1 - gain;
            states[b] = state.clone();
            variances[b] = variance;
        }
        for (int b = beats.length - 1; b >= 0; b--) {
            float back = (float) (variances[b] / (variances[b] + DRIFT));
            float[] change = new float[length];
            for (int i = 0; i < length; i++) {
                states[b][i] += b + 1 < beats.length ? back * (states[b + 1][i] - states[b][i]) : 0;
                change[i] = zone.fade()[i] * (states[b][i] - before[b][i]);
            }
            subtract(change, marks[beats[b]] + zone.offset());
        }
        shapes.put(zone, states);
    }

    private void subtract(float[] shape, double from) {
        int first = (int) Math.floor(from);
        float[] moved = Windows.interpolated(shape, first - from, shape.length + 1);
        for (int i = Math.max(0, -first); i < Math.min(moved.length, residual.length - first); i++) {
            residual[first + i] -= moved[i];
        }
    }
}
