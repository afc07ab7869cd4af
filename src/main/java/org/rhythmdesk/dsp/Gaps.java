package org.rhythmdesk.dsp;

/** Fills in missing samples, so that a signal can be filtered. */
public final class Gaps {
    private Gaps() {}

    /** Draws a straight line across each run of NaN. A signal without any is returned itself. */
    public static float[] bridged(float[] samples) {
        float[] out = samples;
        int i = 0;
        while (i < samples.length) {
            if (Float.isFinite(samples[i])) {
                i++;
                continue;
            }
            if (out == samples) {
                out = samples.clone();
            }
            int start = i;
            while (i < samples.length && !Float.isFinite(samples[i])) {
                i++;
            }
            float after = i < samples.length ? samples[i] : start > 0 ? samples[start - 1] : 0;
            float before = start > 0 ? samples[start - 1] : after;
            for (int k = start; k < i; k++) {
                out[k] = before + (after - before) * (k - start + 1) / (i - start + 1);
            }
        }
        return out;
    }
}
