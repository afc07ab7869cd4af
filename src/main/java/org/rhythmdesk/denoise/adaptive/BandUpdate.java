package org.rhythmdesk.denoise.adaptive;

import java.util.Arrays;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;

/**
 * The intra-beat stage: a Kalman update of the {@link BeatTrain}'s prediction, for each sample of each octave band. The
 * noise's variance is measured around that sample in that band, between the QRS complexes. So noise of any colour, and
 * noise that comes and goes, decides how far the result leans on the other beats.
 */
final class BandUpdate {
    /** A wave differs from its prediction by this share of its own power, and by that share of the band's mean power. */
    private static final float OWN_VARIATION = 0.02f;

    private static final float MEAN_VARIATION = 0.02f;
    /** Ventricular beats vary this many times as much. */
    private static final float VENTRICULAR_FACTOR = 8;
    /** Power beyond this many times the noise's is taken for signal in a QRS complex. */
    private static final float QRS_SURPRISE = 8;

    private static final double QRS_REACH_SECONDS = 0.09;
    private static final double LEAST_NOISE_REACH_SECONDS = 0.5;

    final float[] result;
    /** The same without any other beat's samples. */
    final float[] alone;

    final float[] errorVariance;
    /** For each sample, the share of the wave's power there that comes from other beats. */
    final float[] borrowed;

    private final double rateHz;
    private final float[] outsideQrs;
    private final float[] variationFactor;
    private final float[] wavePower;

    BandUpdate(BeatTrain train, Beats beats, ExpectedWaves expected, double rateHz) {
        this.rateHz = rateHz;
        int length = train.residual.length;
        float[] residual = train.residual.clone();
        result = Spikes.takeFrom(residual, rateHz);
        alone = result.clone();
        errorVariance = new float[length];
        borrowed = new float[length];
        wavePower = new float[length];
        outsideQrs = new float[length];
        variationFactor = new float[length];
        Arrays.fill(outsideQrs, 1);
        Arrays.fill(variationFactor, 1);
        for (int beat = 0; beat < beats.count(); beat++) {
            double seconds = beats.seconds()[beat];
            fill(outsideQrs, seconds - QRS_REACH_SECONDS, seconds + QRS_REACH_SECONDS, 1e-3f);
            if (beats.types()[beat] == BeatType.VENTRICULAR) {
                fill(variationFactor, seconds - 0.25, seconds + 0.5, VENTRICULAR_FACTOR);
                fill(outsideQrs, seconds - 0.15, seconds + 0.45, 1e-3f);
            }
        }
        float[] predicted = train.predicted.clone();
        for (Band band : Band.forRate(rateHz)) {
            update(
                    band,
                    band.takeFrom(predicted, rateHz),
                    band.takeFrom(residual, rateHz),
                    train.leftover,
                    expected.of(band));
        }
        for (int i = 0; i < length; i++) {
            borrowed[i] /= wavePower[i] + Float.MIN_NORMAL;
        }
    }

    private void update(Band band, float[] predicted, float[] residual, float[] leftover, float[] open) {
        int waveReach = (int) Math.max(1, Math.max(0.015, band.periodSeconds() / 2) * rateHz);
        float[] wave = Windows.mean(squared(predicted), waveReach);
        float[] squares = squared(residual);
        float[] noise = noise(band, squares);
        float[] near = band.lowHz() >= 5 ? Windows.mean(squares, waveReach) : new float[wave.length];
        float floor = MEAN_VARIATION * Windows.dot(predicted, predicted) / Math.max(1, predicted.length);
        for (int i = 0; i < wave.length; i++) {
            float level = noise[i] + Float.MIN_NORMAL;
            float surprise = outsideQrs[i] < 1 ? near[i] - QRS_SURPRISE * level : 0;
            float prior = variationFactor[i] * (OWN_VARIATION * wave[i] + floor) + (surprise > 0 ? surprise : 0);
            float gain = prior / (prior + level);
            gain += open[i] * (1 - gain);
            // The prediction holds noise too, which is all that it holds where the heart has no power.
            float believed = wave[i] / (wave[i] + leftover[i] * level + Float.MIN_NORMAL);
            float observed = predicted[i] + residual[i];
            result[i] += gain * observed + (1 - gain) * believed * predicted[i];
            alone[i] += observed * (wave[i] + prior) / (wave[i] + prior + level);
            errorVariance[i] += level * (gain + (1 - gain) * (1 - gain) * believed * leftover[i]);
            borrowed[i] += (1 - gain) * wave[i];
            wavePower[i] += wave[i] + floor;
        }
    }

    /** Returns the mean power around each sample, with the QRS complexes left out of it. */
    private float[] noise(Band band, float[] squares) {
        int reach = (int) (Math.max(LEAST_NOISE_REACH_SECONDS, band.periodSeconds()) * rateHz);
        float[] weighted = new float[squares.length];
        for (int i = 0; i < weighted.length; i++) {
            weighted[i] = outsideQrs[i] * squares[i];
        }
        float[] power = Windows.mean(weighted, reach);
        float[] total = Windows.mean(outsideQrs, reach);
        for (int i = 0; i < power.length; i++) {
            power[i] = power[i] > 0 ? power[i] / total[i] : 0;
        }
        return power;
    }

    private void fill(float[] values, double fromSeconds, double toSeconds, float value) {
        int from = (int) Math.max(0, Math.min(values.length, fromSeconds * rateHz));
        Arrays.fill(values, from, (int) Math.max(from, Math.min(values.length, toSeconds * rateHz + 1)), value);
    }

    private static float[] squared(float[] values) {
        float[] squares = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            squares[i] = values[i] * values[i];
        }
        return squares;
    }
}
