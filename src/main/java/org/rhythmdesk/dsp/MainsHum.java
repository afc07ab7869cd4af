package org.rhythmdesk.dsp;

import java.util.Arrays;
import java.util.Optional;

/**
 * Tracks mains hum at 50 or 60 Hz with its harmonics, wherever the sampling rate folds them. The fundamental's phase is
 * followed first, so that a drifting frequency is no obstacle, and each harmonic is then fitted on that phase.
 */
public final class MainsHum {
    private static final int HARMONICS = 5;
    private static final double BLOCK_SECONDS = 0.05;
    /** The reach of the fit that follows the phase, which must be short enough for a frequency that is 1 Hz off. */
    private static final double TRACKING_SECONDS = 0.2;

    private static final double FITTING_SECONDS = 0.5;
    /** A line is hum if it has this many times the power that is found this far beside it. */
    private static final double PROMINENCE = 3;

    private static final double BESIDE_HZ = 3.3;

    private final float[] signal;
    private final double rateHz;
    private final int block;
    private final int blocks;

    /** A sinusoid of unit size whose frequency may vary. */
    private record Carrier(float[] cos, float[] sin) {
        Carrier times(Carrier other) {
            Carrier product = new Carrier(new float[cos.length], new float[cos.length]);
            for (int i = 0; i < cos.length; i++) {
                product.cos[i] = cos[i] * other.cos[i] - sin[i] * other.sin[i];
                product.sin[i] = sin[i] * other.cos[i] + cos[i] * other.sin[i];
            }
            return product;
        }
    }

    /** The weights of a carrier's cosine and sine in each block. */
    private record Fit(float[] cos, float[] sin) {
        double power() {
            return Sample.of(0, (cos.length + 3) / 4, b -> cos[4 * b] * cos[4 * b] + sin[4 * b] * sin[4 * b])
                    .quantile(0.7);
        }
    }

    /** A steady frequency, with the power that is found at it and beside it. */
    private record Line(Carrier carrier, double power, double besidePower) {}

    private MainsHum(float[] signal, double rateHz) {
        this.signal = signal;
        this.rateHz = rateHz;
        block = (int) Math.max(1, Math.round(BLOCK_SECONDS * rateHz));
        blocks = (signal.length + block - 1) / block;
    }

    /** Returns the hum in a signal without wander, or nothing if no line stands out. */
    public static Optional<float[]> in(float[] signal, double rateHz) {
        return signal.length < 2 * rateHz ? Optional.empty() : new MainsHum(signal, rateHz).find();
    }

    /** Returns a copy of a signal, less a part of it if there is one. */
    public static float[] less(float[] signal, Optional<float[]> part) {
        float[] rest = signal.clone();
        part.ifPresent(taken -> {
            for (int i = 0; i < rest.length; i++) {
                rest[i] -= taken[i];
            }
        });
        return rest;
    }

    private Optional<float[]> find() {
        Carrier beside = carrier(BESIDE_HZ);
        Line fifty = line(50, beside);
        Line sixty = line(60, beside);
        Line nominal = fifty.power / fifty.besidePower > sixty.power / sixty.besidePower ? fifty : sixty;
        Fit tracking = fit(nominal.carrier, TRACKING_SECONDS);
        if (tracking.power()
                        < PROMINENCE
                                * fit(nominal.carrier.times(beside), TRACKING_SECONDS)
                                        .power()
                && nominal.power < PROMINENCE * nominal.besidePower) {
            return Optional.empty();
        }
        Carrier fundamental = tracked(nominal.carrier, tracking);
        float[] hum = new float[signal.length];
        MainsHum rest = new MainsHum(signal.clone(), rateHz);
        Carrier harmonic = fundamental;
        for (int k = 1; k <= HARMONICS; k++, harmonic = harmonic.times(fundamental)) {
            Fit fit = rest.fit(harmonic, FITTING_SECONDS);
            if (k == 1 || fit.power() >= PROMINENCE * rest.besidePower(harmonic, beside)) {
                float[] cos = spread(fit.cos);
                float[] sin = spread(fit.sin);
                for (int i = 0; i < hum.length; i++) {
                    float value = cos[i] * harmonic.cos[i] + sin[i] * harmonic.sin[i];
                    hum[i] += value;
                    rest.signal[i] -= value;
                }
            }
        }
        return Optional.of(hum);
    }

    private Line line(double hertz, Carrier beside) {
        Carrier carrier = carrier(hertz);
        return new Line(carrier, fit(carrier, FITTING_SECONDS).power(), besidePower(carrier, beside));
    }

    private double besidePower(Carrier line, Carrier beside) {
        return fit(line.times(beside), FITTING_SECONDS).power() + Float.MIN_NORMAL;
    }

    /** Returns a carrier that has the phase which the hum near a nominal frequency has at each moment. */
    private Carrier tracked(Carrier nominal, Fit fit) {
        Carrier turn = new Carrier(spread(fit.cos), spread(fit.sin));
        for (int i = 0; i < signal.length; i++) {
            float size = (float) Math.sqrt(turn.cos[i] * turn.cos[i] + turn.sin[i] * turn.sin[i]) + Float.MIN_NORMAL;
            turn.cos[i] /= size;
            turn.sin[i] /= -size;
        }
        return nominal.times(turn);
    }

    private Carrier carrier(double hertz) {
        Carrier carrier = new Carrier(new float[signal.length], new float[signal.length]);
        double stepCos = Math.cos(2 * Math.PI * hertz / rateHz);
        double stepSin = Math.sin(2 * Math.PI * hertz / rateHz);
        double cos = 1;
        double sin = 0;
        for (int i = 0; i < signal.length; i++) {
            carrier.cos[i] = (float) cos;
            carrier.sin[i] = (float) sin;
            double next = cos * stepCos - sin * stepSin;
            sin = sin * stepCos + cos * stepSin;
            cos = next;
        }
        return carrier;
    }

    /** Fits by least squares around each block, which also works where a line folds onto half the sampling rate. */
    private Fit fit(Carrier carrier, double reachSeconds) {
        float[][] sums = new float[5][blocks];
        for (int b = 0; b < blocks; b++) {
            float cosCos = 0;
            float cosSin = 0;
            float onCos = 0;
            float onSin = 0;
            int end = Math.min(signal.length, (b + 1) * block);
            for (int i = b * block; i < end; i++) {
                cosCos += carrier.cos[i] * carrier.cos[i];
                cosSin += carrier.cos[i] * carrier.sin[i];
                onCos += signal[i] * carrier.cos[i];
                onSin += signal[i] * carrier.sin[i];
            }
            sums[0][b] = cosCos;
            sums[1][b] = cosSin;
            sums[2][b] = end - b * block - cosCos;
            sums[3][b] = onCos;
            sums[4][b] = onSin;
        }
        int reach = (int) Math.max(1, Math.round(reachSeconds * rateHz / block / 2));
        Arrays.setAll(sums, s -> Windows.mean(Windows.mean(sums[s], reach), reach));
        Fit fit = new Fit(new float[blocks], new float[blocks]);
        for (int b = 0; b < blocks; b++) {
            float ridge = 2e-3f * (sums[0][b] + sums[2][b]) + 1e-9f;
            float determinant = (sums[0][b] + ridge) * (sums[2][b] + ridge) - sums[1][b] * sums[1][b];
            fit.cos[b] = (sums[3][b] * (sums[2][b] + ridge) - sums[4][b] * sums[1][b]) / determinant;
            fit.sin[b] = (sums[4][b] * (sums[0][b] + ridge) - sums[3][b] * sums[1][b]) / determinant;
        }
        return fit;
    }

    /** Interpolates from blocks to samples. */
    private float[] spread(float[] perBlock) {
        float[] samples = new float[signal.length];
        for (int i = 0; i < samples.length; i++) {
            float at = Math.max(0, (i + 0.5f) / block - 0.5f);
            int below = Math.min(blocks - 1, (int) at);
            samples[i] = perBlock[below] + (at - below) * (perBlock[Math.min(blocks - 1, below + 1)] - perBlock[below]);
        }
        return samples;
    }
}
