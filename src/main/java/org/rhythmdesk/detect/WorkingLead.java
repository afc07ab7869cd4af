package org.rhythmdesk.detect;

import java.util.Arrays;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * A lead made ready for a classic detector: gaps bridged, thinned to between 120 and 240 Hz, baseline removed. It also
 * moves detections onto their R-peaks.
 */
public final class WorkingLead {
    private static final double LOWEST_RATE_HZ = 120;
    private static final double PLACING_REACH_SECONDS = 0.08;

    /** A deflection against the lead's usual polarity is the R-peak only if it is this much larger. */
    private static final float CONTRARY_FACTOR = 1.6f;

    private final float[] samples;
    private final double rateHz;
    private final double firstSeconds;
    private final double lastSeconds;

    public WorkingLead(Lead lead) {
        int step = (int) (lead.rateHz() / LOWEST_RATE_HZ);
        rateHz = step == 0 ? LOWEST_RATE_HZ : lead.rateHz() / step;
        firstSeconds = Math.max(0, step - 1) / 2.0 / lead.rateHz();
        lastSeconds = Math.max(0, lead.length() - 1) / lead.rateHz();
        float[] even = step == 0
                ? Resampling.resample(Gaps.bridged(lead.millivolts()), lead.rateHz(), rateHz)
                : Gaps.bridged(blockMeans(lead.millivolts(), step));
        float[] baseline = Windows.mean(startingAtZero(even), samples(0.3));
        int reach = samples(0.3);
        samples = new float[even.length];
        for (int i = 0; i < even.length; i++) {
            int counted = Math.min(even.length - 1, i + reach) - Math.max(0, i - reach) + 1;
            samples[i] = even[i] - even[0] - baseline[i] * (2 * reach + 1) / counted;
        }
    }

    private static float[] startingAtZero(float[] x) {
        float[] out = new float[x.length];
        for (int i = 0; i < x.length; i++) {
            out[i] = x[i] - x[0];
        }
        return out;
    }

    private static float[] blockMeans(float[] x, int step) {
        float[] out = new float[x.length / step];
        for (int i = 0; i < out.length; i++) {
            float sum = 0;
            for (int k = 0; k < step; k++) {
                sum += x[i * step + k];
            }
            out[i] = sum / step;
        }
        return out;
    }

    /** The signal, which must not be written to. */
    public float[] samples() {
        return samples;
    }

    /** The number of samples nearest to a duration, at least one. */
    public int samples(double seconds) {
        return (int) Math.max(1, Math.round(seconds * rateHz));
    }

    public double rateHz() {
        return rateHz;
    }

    /** The time of the first sample in the original lead. */
    public double firstSeconds() {
        return firstSeconds;
    }

    /** 1 if the detected complexes mostly point up, else -1. */
    public int polarity(int[] detections) {
        int reach = samples(PLACING_REACH_SECONDS);
        int upward = 0;
        for (int at : detections) {
            upward += samples[extreme(at, reach, 1)] >= -samples[extreme(at, reach, -1)] ? 1 : -1;
        }
        return upward >= 0 ? 1 : -1;
    }

    /** Moves each detection to the extreme within 80 ms. */
    public int[] onPeaks(int[] detections, int polarity) {
        int reach = samples(PLACING_REACH_SECONDS);
        int[] peaks = new int[detections.length];
        for (int i = 0; i < peaks.length; i++) {
            int usual = extreme(detections[i], reach, polarity);
            int contrary = extreme(detections[i], reach, -polarity);
            peaks[i] = -polarity * samples[contrary] > CONTRARY_FACTOR * polarity * samples[usual] ? contrary : usual;
        }
        return peaks;
    }

    /** The beats at the R-peaks nearest to some detections. */
    public Beats beats(int[] detections) {
        return beatsAt(Arrays.stream(onPeaks(detections, polarity(detections)))
                .sorted()
                .distinct()
                .toArray());
    }

    /** The beats at these very samples, timed to a fraction of a sample. */
    public Beats beatsAt(int[] peaks) {
        return Beats.of(Arrays.stream(peaks)
                .mapToDouble(peak -> Math.min(lastSeconds, firstSeconds + Peaks.refined(samples, peak) / rateHz))
                .toArray());
    }

    private int extreme(int at, int reach, int sign) {
        int best = at;
        for (int i = Math.max(0, at - reach); i <= Math.min(samples.length - 1, at + reach); i++) {
            best = sign * samples[i] > sign * samples[best] ? i : best;
        }
        return best;
    }
}
