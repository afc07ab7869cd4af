package org.rhythmdesk.denoise;

import java.util.function.IntPredicate;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Smooths a signal in white noise of variance 1, knowing nothing of beats: a Wiener filter on short frames, which opens
 * wherever a frame holds more than noise can explain. So a lone P wave or an odd QRS passes, and the baseline is quiet.
 *
 * @param errorVariance for each sample, the mean gain of its frames, which is the variance that the filter expects
 */
record LocalWiener(float[] signal, float[] errorVariance) {
    private static final double FRAME_SECONDS = 0.3;
    /** In a pause everything below this passes, and some up to twice it: P waves, and the bulk of a small QRS. */
    private static final double PAUSE_OPEN_HZ = 12;

    private static final int OVERLAP = 4;
    private static final double STEADY_REACH_SECONDS = 8;
    /** Local power counts as signal beyond this many times the usual. */
    private static final float SURPRISE = 2f;

    private static final float SURPRISE_WEIGHT = 1.5f;

    /** @param inPause for a sample, whether the slow waves there must pass however faint they are */
    static LocalWiener of(float[] input, double rateHz, IntPredicate inPause) {
        int hop = Math.max(2, 1 << Math.round(Math.log(FRAME_SECONDS * rateHz / OVERLAP) / Math.log(2)));
        int size = OVERLAP * hop;
        int frames = input.length / hop + OVERLAP;
        var fft = new FloatFFT_1D(size);
        float[] taper = new float[size];
        for (int i = 0; i < size; i++) {
            taper[i] = (float) Math.sin(Math.PI * (i + 0.5) / size);
        }
        float[][] spectra = new float[frames][size];
        float[][] power = new float[frames][size / 2];
        for (int frame = 0; frame < frames; frame++) {
            int start = (frame + 1) * hop - size;
            float[] spectrum = spectra[frame];
            for (int i = 0; i < size && input.length > 0; i++) {
                spectrum[i] = taper[i] * input[Math.max(0, Math.min(input.length - 1, start + i))];
            }
            fft.realForward(spectrum);
            // The second slot is the Nyquist bin, which goes with the one below it.
            power[frame][0] = spectrum[0] * spectrum[0] * 2 / size;
            for (int bin = 1; bin < size / 2; bin++) {
                power[frame][bin] =
                        (spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1])
                                * 2
                                / size;
            }
        }
        float[][] steady = meanOverFrames(power, (int) (STEADY_REACH_SECONDS * rateHz / hop), 30);
        float[][] local = meanOverFrames(power, 1, Float.MAX_VALUE);
        var result = new LocalWiener(new float[input.length], new float[input.length]);
        for (int frame = 0; frame < frames; frame++) {
            int start = (frame + 1) * hop - size;
            double openBins = inPause.test(start + size / 2) ? PAUSE_OPEN_HZ * size / rateHz : 0;
            float meanGain = shrink(spectra[frame], steady[frame], local[frame], openBins);
            fft.realInverse(spectra[frame], true);
            for (int i = Math.max(0, -start); i < Math.min(size, input.length - start); i++) {
                result.signal[start + i] += spectra[frame][i] * taper[i] * 2 / OVERLAP;
                result.errorVariance[start + i] += meanGain * taper[i] * taper[i] * 2 / OVERLAP;
            }
        }
        return result;
    }

    private static float shrink(float[] spectrum, float[] steady, float[] local, double openBins) {
        int bins = steady.length;
        float sum = 0;
        float gain = 0;
        for (int bin = 0; bin < bins; bin++) {
            float usual = Math.max(0, steady[bin] - 1.05f);
            float near = (local[Math.min(bins - 1, bin + 1)] + local[bin] + local[Math.max(0, bin - 1)]) / 3;
            // Neighbouring bins support an unusual power, but a strong neighbour must not open a bin that holds only
            // noise.
            float variance =
                    usual + SURPRISE_WEIGHT * Math.max(0, Math.min(near, 2 * local[bin]) - SURPRISE * (1 + usual));
            gain = Math.max(
                    variance / (variance + 1), bin < 2 * openBins ? (float) Math.min(1, 2 - bin / openBins) : 0);
            spectrum[2 * bin] *= gain;
            spectrum[2 * bin + 1] *= bin == 0 ? 1 : gain;
            sum += gain;
        }
        spectrum[1] *= gain;
        return sum / bins;
    }

    private static float[][] meanOverFrames(float[][] power, int reach, float ceiling) {
        int bins = power[0].length;
        double[] sum = new double[bins];
        float[][] means = new float[power.length][bins];
        int count = 0;
        for (int entering = 0; entering < power.length + reach; entering++) {
            int leaving = entering - 2 * reach - 1;
            count += (entering < power.length ? 1 : 0) - (leaving >= 0 ? 1 : 0);
            for (int bin = 0; bin < bins; bin++) {
                sum[bin] += entering < power.length ? Math.min(ceiling, power[entering][bin]) : 0;
                sum[bin] -= leaving >= 0 ? Math.min(ceiling, power[leaving][bin]) : 0;
                if (entering >= reach) {
                    means[entering - reach][bin] = (float) (sum[bin] / count);
                }
            }
        }
        return means;
    }
}
