package org.rhythmdesk.detect.smf;

/** What is done to a window at the input and after every filter. */
public enum Scaling {
    /** As published: stretched to fill [-1, 1], so that even a pause has a peak. */
    MIN_MAX("stretched to [−1, 1]"),
    /** For whole recordings: tanh, which evens out tall and small beats and leaves a flat window flat. */
    TANH("limited by tanh");

    private final String description;

    Scaling(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }

    public float[] apply(float[] signal) {
        return this == MIN_MAX ? stretched(signal) : limited(signal);
    }

    private static float[] stretched(float[] signal) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        for (float value : signal) {
            low = Math.min(low, value);
            high = Math.max(high, value);
        }
        float[] out = new float[signal.length];
        for (int i = 0; i < out.length && high > low; i++) {
            out[i] = 2 * (signal[i] - low) / (high - low) - 1;
        }
        return out;
    }

    private static float[] limited(float[] signal) {
        float[] out = new float[signal.length];
        for (int i = 0; i < out.length; i++) {
            // Math.exp is an intrinsic and Math.tanh is not, which makes this several times faster.
            out[i] = (float) (1 - 2 / (Math.exp(2 * signal[i]) + 1));
        }
        return out;
    }
}
