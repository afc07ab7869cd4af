package org.rhythmdesk.training.window;

import java.util.Arrays;
import org.rhythmdesk.detect.window.WindowInput;
import org.rhythmdesk.scoring.BeatScore;

/**
 * A window and its reference peaks, which may lie a little outside it.
 *
 * @param toleranceSamples the furthest that a detection may be from its peak
 * @param marginSamples this near to an edge, where a beat is cut in two, nothing is counted as an error
 */
public record LabelledWindow(float[] samples, int[] peaks, int toleranceSamples, int marginSamples) {
    public BeatScore score(int[] detected) {
        int found = 0;
        int invented = 0;
        int missed = 0;
        int r = 0;
        int d = 0;
        while (r < peaks.length || d < detected.length) {
            if (r < peaks.length && d < detected.length && Math.abs(peaks[r] - detected[d]) <= toleranceSamples) {
                found++;
                r++;
                d++;
            } else if (r == peaks.length || (d < detected.length && detected[d] < peaks[r])) {
                invented += counts(detected[d++]) ? 1 : 0;
            } else {
                missed += counts(peaks[r++]) ? 1 : 0;
            }
        }
        return new BeatScore(found, invented, missed);
    }

    public boolean counts(int sample) {
        return sample >= marginSamples && sample < samples.length - marginSamples;
    }

    /** 1 within a reach of each peak, else 0. */
    public float[] marks(int reachSamples) {
        float[] marks = new float[samples.length];
        for (int peak : peaks) {
            for (int i = Math.max(0, peak - reachSamples); i <= Math.min(marks.length - 1, peak + reachSamples); i++) {
                marks[i] = 1;
            }
        }
        return marks;
    }

    /** Another window read from a signal, from a position on and at a pace, with the peaks moved along. */
    static LabelledWindow resampled(
            float[] signal, int[] peaks, double start, double pace, int toleranceSamples, int marginSamples) {
        float[] samples = new float[WindowInput.WINDOW_SAMPLES];
        for (int i = 0; i < samples.length; i++) {
            double position = Math.max(0, Math.min(signal.length - 1, start + i * pace));
            int whole = (int) position;
            samples[i] = (float) (signal[whole]
                    + (position - whole) * (signal[Math.min(signal.length - 1, whole + 1)] - signal[whole]));
        }
        int[] moved = Arrays.stream(peaks)
                .map(peak -> (int) Math.round((peak - start) / pace))
                .toArray();
        return new LabelledWindow(samples, moved, toleranceSamples, marginSamples);
    }
}
