package org.rhythmdesk.detect.ear;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Gaps;
import org.rhythmdesk.dsp.Resampling;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * The preprocessing that the ear detectors share: 250 Hz, 1 to 45 Hz, and beats cut from before the P wave to after the
 * T.
 */
public final class EarSignal {
    public static final double RATE_HZ = 250;
    public static final int BEFORE_SAMPLES = 70;
    public static final int BEAT_SAMPLES = 201;

    private static final int SCALE_BLOCK_SAMPLES = 500;

    private EarSignal() {}

    /** Returns the lead at {@link #RATE_HZ}, with missing samples interpolated. */
    public static float[] resampled(Lead lead) {
        return Resampling.resample(Gaps.bridged(lead.millivolts()), lead.rateHz(), RATE_HZ);
    }

    /** Returns the lead resampled and band-passed, in units of its typical RMS. */
    public static float[] of(Lead lead) {
        float[] raw = resampled(lead);
        float[] band = bandPassed(raw);
        return scaled(band, gain(band, raw));
    }

    public static float[] bandPassed(float[] samples) {
        return Butterworth.bandPass(2, RATE_HZ, 1, 45).zeroPhase(samples);
    }

    /** One over the median RMS of the 2 s blocks that are not flat, which artefacts hardly move; 0 if all are flat. */
    public static double gain(float[] band, float[] raw) {
        double floor = 1e-5 * rms(raw, 0, raw.length);
        double[] levels = IntStream.iterate(0, from -> from < band.length, from -> from + SCALE_BLOCK_SAMPLES)
                .mapToDouble(from -> rms(band, from, Math.min(band.length, from + SCALE_BLOCK_SAMPLES)))
                .filter(level -> level > floor)
                .toArray();
        return levels.length == 0 ? 0 : 1 / Sample.of(levels).median();
    }

    public static float[] scaled(float[] samples, double gain) {
        float[] out = new float[samples.length];
        for (int i = 0; i < out.length; i++) {
            out[i] = (float) (gain * samples[i]);
        }
        return out;
    }

    public static double rms(float[] samples, int from, int to) {
        return Math.sqrt(dot(samples, samples, from, to) / Math.max(1, to - from));
    }

    public static double dot(float[] a, float[] b, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }

    /** Scales a signal to unit energy. A signal of zeros stays as it is. */
    public static float[] normalised(float[] template) {
        double norm = Math.sqrt(dot(template, template, 0, template.length));
        return scaled(template, norm > 0 ? 1 / norm : 0);
    }

    /** The mean beat, each weighted by its confidence, fading to zero at both ends. */
    public static float[] meanBeat(float[] samples, Beats beats) {
        float[] mean = new float[BEAT_SAMPLES];
        double total = 1e-9;
        for (int b = 0; b < beats.count(); b++) {
            int start = sampleAt(beats.seconds()[b]) - BEFORE_SAMPLES;
            total += beats.confidence()[b];
            for (int i = Math.max(0, -start); i < Math.min(BEAT_SAMPLES, samples.length - start); i++) {
                mean[i] += beats.confidence()[b] * samples[start + i];
            }
        }
        for (int i = 0; i < BEAT_SAMPLES; i++) {
            // The long fades keep the neighbouring beats out, at a fast rate.
            double edge = Math.min(1, Math.min(i / 35.0, (BEAT_SAMPLES - 1 - i) / 45.0));
            mean[i] *= (float) ((1 - Math.cos(Math.PI * edge)) / 2 / total);
        }
        return mean;
    }

    /** A mean beat's largest deflection within 24 ms of its R-peak, with its sign. */
    public static double height(float[] meanBeat) {
        return IntStream.rangeClosed(BEFORE_SAMPLES - 6, BEFORE_SAMPLES + 6)
                .mapToObj(i -> meanBeat[i])
                .max(Comparator.comparingDouble(Math::abs))
                .orElseThrow();
    }

    /** A signal that holds one template at each beat, scaled by the beat's confidence. */
    public static float[] repeated(float[] template, Beats beats, int length) {
        float[] out = new float[length];
        for (int b = 0; b < beats.count(); b++) {
            int start = sampleAt(beats.seconds()[b]) - BEFORE_SAMPLES;
            for (int i = Math.max(0, -start); i < Math.min(BEAT_SAMPLES, length - start); i++) {
                out[start + i] += beats.confidence()[b] * template[i];
            }
        }
        return out;
    }

    /** The signal less its mean beat: the noise alone. */
    public static float[] withoutBeats(float[] samples, Beats beats) {
        float[] rest = repeated(meanBeat(samples, beats), beats, samples.length);
        for (int i = 0; i < rest.length; i++) {
            rest[i] = samples[i] - rest[i];
        }
        return rest;
    }

    public static int sampleAt(double seconds) {
        return (int) Math.round(seconds * RATE_HZ);
    }

    /** The beats that do not fall on a missing sample. */
    public static Beats recorded(Beats beats, Lead lead) {
        return beats.keeping(
                i -> !Float.isNaN(lead.millivolts()[Math.min(lead.length() - 1, lead.indexAt(beats.seconds()[i]))]));
    }
}
