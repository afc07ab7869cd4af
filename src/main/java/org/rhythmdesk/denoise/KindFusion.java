package org.rhythmdesk.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.Quantiles;

/**
 * The default method. Like HKF it has a stage within beats and one across them, but it works on the continuous signal:
 * what like beats share is fused ({@link ZoneFusion}), and all the rest, between the beats and within them, is smoothed
 * and put back ({@link LocalWiener}). Whatever stands above the noise therefore survives, expected or not.
 */
record KindFusion(float[][] signals, double rateHz) {
    /** A longer recording is taken in parts, which keeps the cost linear and follows changes of shape and noise. */
    private static final double PART_SECONDS = 240;

    private static final double MARGIN_SECONDS = 3;
    /** An interval this long has room for a blocked P wave or a missed beat. */
    private static final double PAUSE_SECONDS = 1.4;

    private static final double QRS_REACH_SECONDS = 0.07;
    /**
     * A share of the QRS height, from trough to peak. A lead with less noise than this is clean, and its QRS samples
     * may then change by no more than this.
     */
    private static final double CLEAN_SHARE = 0.022;

    private static final double BASELINE_HZ = 0.5;
    /** The cost grows with the cube of the leads that are modelled together, and the gain hardly at all. */
    private static final int LEADS_TOGETHER = 3;

    Estimate run(int[] peaks) {
        int length = signals[0].length;
        int parts = (int) Math.max(1, Math.round(length / rateHz / PART_SECONDS));
        int margin = (int) (MARGIN_SECONDS * rateHz);
        Estimate whole = Estimate.empty(signals.length, length, new ArrayList<>(), BeatPrior.NONE);
        BeatPrior prior = BeatPrior.NONE;
        for (int part = 0; part < parts && length > 0; part++) {
            int ownFrom = (int) ((long) length * part / parts);
            int ownTo = (int) ((long) length * (part + 1) / parts);
            int from = Math.max(0, ownFrom - margin);
            int to = Math.min(length, ownTo + margin);
            int[] inside = Arrays.stream(peaks, indexFrom(peaks, from), indexFrom(peaks, to))
                    .map(peak -> peak - from)
                    .toArray();
            for (int first = 0; first < signals.length; first += LEADS_TOGETHER) {
                Estimate piece = piece(
                        Arrays.stream(signals, first, Math.min(signals.length, first + LEADS_TOGETHER))
                                .map(signal -> Arrays.copyOfRange(signal, from, to))
                                .toArray(float[][]::new),
                        inside);
                for (int lead = 0; lead < piece.signals().length; lead++) {
                    System.arraycopy(
                            piece.signals()[lead],
                            ownFrom - from,
                            whole.signals()[first + lead],
                            ownFrom,
                            ownTo - ownFrom);
                    System.arraycopy(
                            piece.intraBeat()[lead],
                            ownFrom - from,
                            whole.intraBeat()[first + lead],
                            ownFrom,
                            ownTo - ownFrom);
                    System.arraycopy(
                            piece.deviation()[lead],
                            ownFrom - from,
                            whole.deviation()[first + lead],
                            ownFrom,
                            ownTo - ownFrom);
                }
                if (first == 0) {
                    prior = prior == BeatPrior.NONE ? piece.prior() : prior;
                    piece.beats()
                            .subList(indexFrom(inside, ownFrom - from), indexFrom(inside, ownTo - from))
                            .forEach(beat -> whole.beats()
                                    .add(new BeatFusion(
                                            beat.seconds() + from / rateHz, beat.kind(), beat.gain(), beat.novelty())));
                }
            }
        }
        return new Estimate(whole.signals(), whole.intraBeat(), whole.deviation(), whole.beats(), prior);
    }

    private Estimate piece(float[][] raw, int[] peaks) {
        int length = raw[0].length;
        IntPredicate inPause = sample -> inPause(peaks, sample, length);
        double[] noise = new double[raw.length];
        float[][] rest = new float[raw.length][];
        float[][] smoothed = new float[raw.length][];
        float[][] intraBeat = new float[raw.length][length];
        for (int lead = 0; lead < raw.length; lead++) {
            float[] baseline = Butterworth.lowPass(2, rateHz, BASELINE_HZ).zeroPhase(raw[lead]);
            rest[lead] = new float[length];
            double largest = 0;
            for (int i = 0; i < length; i++) {
                rest[lead][i] = raw[lead][i] - baseline[i];
                largest = Math.max(largest, Math.abs(rest[lead][i]));
            }
            noise[lead] = Math.max(NoiseLevel.of(raw[lead], rateHz, peaks), 1e-4 * largest + 1e-20);
            for (int i = 0; i < length; i++) {
                rest[lead][i] /= (float) noise[lead];
            }
            smoothed[lead] = LocalWiener.of(rest[lead], rateHz, inPause).signal();
            for (int i = 0; i < length; i++) {
                intraBeat[lead][i] = (float) (baseline[i] + noise[lead] * smoothed[lead][i]);
            }
        }
        var fusion = new ZoneFusion(rest, smoothed, rateHz, peaks);
        var result = new Estimate(
                new float[raw.length][length],
                intraBeat,
                new float[raw.length][length],
                fusion.outcomes(),
                fusion.prior(noise[0]));
        for (int lead = 0; lead < raw.length; lead++) {
            LocalWiener kept = LocalWiener.of(rest[lead], rateHz, inPause);
            for (int i = 0; i < length; i++) {
                // The only thing removed from the raw signal is the part of the remainder that looks like noise.
                result.signals()[lead][i] = (float) (raw[lead][i] - noise[lead] * (rest[lead][i] - kept.signal()[i]));
                result.deviation()[lead][i] = (float) (noise[lead]
                        * Math.sqrt(Math.min(
                                1, kept.errorVariance()[i] + fusion.errorVariance()[i] + 2 * BASELINE_HZ / rateHz)));
            }
            keepHeights(raw[lead], result.signals()[lead], peaks, noise[lead]);
        }
        return result;
    }

    private boolean inPause(int[] peaks, int sample, int length) {
        int next = indexFrom(peaks, sample);
        double sinceSeconds = (sample - (next == 0 ? 0 : peaks[next - 1])) / rateHz;
        double untilSeconds = ((next == peaks.length ? length : peaks[next]) - sample) / rateHz;
        return sinceSeconds + untilSeconds > PAUSE_SECONDS && sinceSeconds > 0.55 && untilSeconds > 0.3;
    }

    /**
     * On a clean lead there is little to gain, so no QRS, however small, may be changed by more than {@link
     * #CLEAN_SHARE} of its height.
     */
    private void keepHeights(float[] raw, float[] denoised, int[] peaks, double noise) {
        int reach = (int) Math.ceil(QRS_REACH_SECONDS * rateHz);
        double[] heights = new double[peaks.length];
        for (int beat = 0; beat < peaks.length; beat++) {
            float low = raw[peaks[beat]];
            float high = low;
            for (int i = Math.max(0, peaks[beat] - reach); i < Math.min(raw.length, peaks[beat] + reach); i++) {
                low = Math.min(low, raw[i]);
                high = Math.max(high, raw[i]);
            }
            heights[beat] = high - low;
        }
        boolean clean = noise < CLEAN_SHARE * Quantiles.median(heights);
        for (int beat = 0; clean && beat < peaks.length; beat++) {
            float limit = (float) (CLEAN_SHARE * heights[beat]);
            for (int i = Math.max(0, peaks[beat] - reach); i < Math.min(raw.length, peaks[beat] + reach); i++) {
                denoised[i] = Math.max(raw[i] - limit, Math.min(raw[i] + limit, denoised[i]));
            }
        }
    }

    private static int indexFrom(int[] sorted, int value) {
        int found = Arrays.binarySearch(sorted, value);
        return found >= 0 ? found : -found - 1;
    }
}
