package org.rhythmdesk.evaluation.denoise;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.recording.Lead;
import smile.wavelet.DaubechiesWavelet;
import smile.wavelet.WaveletShrinkage;

/** Textbook denoisers that know nothing of beats. The leads must have no gaps. */
final class BaselineDenoisers {
    private static final double SMOOTHING_HZ = 0.25;

    private BaselineDenoisers() {}

    /** The usual monitor band, from 0.5 to 40 Hz. */
    static Lead bandPass(Lead lead) {
        return lead.withMillivolts(
                Butterworth.bandPass(2, lead.rateHz(), 0.5, 40).zeroPhase(lead.millivolts()));
    }

    /** A stationary Wiener filter, from the smoothed periodogram; the noise is read off its top tenth. */
    static Lead wiener(Lead lead) {
        double[] spectrum = mirroredToPowerOfTwo(lead.millivolts());
        var fft = new DoubleFFT_1D(spectrum.length);
        fft.realForward(spectrum);
        int bins = spectrum.length / 2;
        double[] sums = new double[bins + 1];
        for (int bin = 0; bin < bins; bin++) {
            sums[bin + 1] = sums[bin] + Math.pow(spectrum[2 * bin], 2) + Math.pow(spectrum[2 * bin + 1], 2);
        }
        int top = Math.max(1, bins / 10);
        double noise = (sums[bins] - sums[bins - top]) / top;
        int reach = (int) (SMOOTHING_HZ * spectrum.length / lead.rateHz());
        for (int bin = 0; bin < bins; bin++) {
            int from = Math.max(0, bin - reach);
            int to = Math.min(bins, bin + reach + 1);
            double gain = Math.max(0, 1 - noise * (to - from) / (sums[to] - sums[from] + 1e-30));
            spectrum[2 * bin] *= gain;
            spectrum[2 * bin + 1] *= gain;
        }
        fft.realInverse(spectrum, true);
        return trimmed(spectrum, lead);
    }

    /** Hard thresholding of an 8-tap Daubechies transform at the universal threshold. */
    static Lead wavelet(Lead lead) {
        double[] samples = mirroredToPowerOfTwo(lead.millivolts());
        WaveletShrinkage.denoise(samples, new DaubechiesWavelet(8), false);
        return trimmed(samples, lead);
    }

    private static double[] mirroredToPowerOfTwo(float[] samples) {
        double[] padded = new double[Integer.highestOneBit(2 * samples.length - 1)];
        Arrays.setAll(padded, i -> samples[i < samples.length ? i : 2 * samples.length - 1 - i]);
        return padded;
    }

    private static Lead trimmed(double[] padded, Lead like) {
        float[] samples = new float[like.length()];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) padded[i];
        }
        return like.withMillivolts(samples);
    }
}
