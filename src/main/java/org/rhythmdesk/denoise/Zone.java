package org.rhythmdesk.denoise;

/** A part of the beat, described by its few slowest cosines in each lead. White noise stays white in them. */
final class Zone {
    private final int offset;
    private final float[][] cosines;
    private final float[] fade;

    /** The times count from the R-peak. */
    Zone(double fromSeconds, double toSeconds, double highestHz, double fadeSeconds, double rateHz) {
        offset = (int) Math.round(fromSeconds * rateHz);
        int length = Math.max(2, (int) Math.round((toSeconds - fromSeconds) * rateHz));
        cosines = new float[Math.min(length, (int) (2 * highestHz * length / rateHz) + 1)][length];
        for (int k = 0; k < cosines.length; k++) {
            for (int i = 0; i < length; i++) {
                cosines[k][i] =
                        (float) (Math.sqrt((k == 0 ? 1.0 : 2.0) / length) * Math.cos(Math.PI * k * (i + 0.5) / length));
            }
        }
        fade = new float[length];
        for (int i = 0; i < length; i++) {
            fade[i] = (float) (1
                            - Math.cos(Math.PI
                                    * Math.min(1, Math.min(i + 0.5, length - i - 0.5) / (fadeSeconds * rateHz))))
                    / 2;
        }
    }

    int offset() {
        return offset;
    }

    int length() {
        return fade.length;
    }

    boolean fits(int peak, int signalLength) {
        return peak + offset >= 0 && peak + offset + length() <= signalLength;
    }

    /** Element {@code k * leads + lead} is the lead's k-th cosine. */
    double[] describe(float[][] signals, int peak) {
        double[] coefficients = new double[cosines.length * signals.length];
        for (int c = 0; c < coefficients.length; c++) {
            float[] cosine = cosines[c / signals.length];
            float[] signal = signals[c % signals.length];
            float sum = 0;
            for (int i = 0; i < cosine.length; i++) {
                sum += cosine[i] * signal[peak + offset + i];
            }
            coefficients[c] = sum;
        }
        return coefficients;
    }

    /** One lead's samples, not yet faded. */
    float[] shape(double[] coefficients, int lead) {
        int leads = coefficients.length / cosines.length;
        float[] shape = new float[length()];
        for (int k = 0; k < cosines.length; k++) {
            float weight = (float) coefficients[k * leads + lead];
            float[] cosine = cosines[k];
            for (int i = 0; i < shape.length; i++) {
                shape[i] += weight * cosine[i];
            }
        }
        return shape;
    }

    /** Adds a shape to a signal at a beat, fading it in and out. */
    void add(float[] shape, float factor, float[] signal, int peak) {
        for (int i = 0; i < shape.length; i++) {
            signal[peak + offset + i] += factor * fade[i] * shape[i];
        }
    }
}
