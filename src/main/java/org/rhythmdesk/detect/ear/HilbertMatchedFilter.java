package org.rhythmdesk.detect.ear;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.FloatFFT_1D;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.dsp.Butterworth;
import org.rhythmdesk.dsp.LocalMaxima;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * MF-HT (Chanwimalueang et al., DSP 2015), as section II-B of the Deep-MF paper describes it. A QRS of the recording is
 * the template. From each beat it looks 20 % to 150 % of the mean RR interval ahead, takes the peaks of the matched
 * filter's Hilbert envelope, and picks the best match, or the one nearest to the expected time if the best one's
 * interval is out of range.
 *
 * <p>As published it always finds a next beat, so it invents beats in a pause: it is a baseline, not a monitor.
 *
 * @param templateSeconds the time of the QRS that a person chose; null to pick the one that recurs best
 */
public record HilbertMatchedFilter(@Nullable Double templateSeconds) implements BeatDetector {
    private static final int REACH = 15;
    private static final int CHOICES = 40;
    private static final int CHOICE_SAMPLES = 15_000;
    private static final double RR_RANGE = 0.3;
    private static final double CANDIDATE_SHARE = 0.5;
    private static final int ENVELOPE_BLOCK = 4096;
    private static final int ENVELOPE_MARGIN = 128;

    /** @param envelope at {@link EarSignal#RATE_HZ}, like the template */
    public record Result(double templateSeconds, float[] template, float[] envelope, Beats beats) {}

    @Override
    public Beats detect(Lead lead) {
        return inspect(lead).beats();
    }

    public Result inspect(Lead lead) {
        float[] signal = EarSignal.of(lead);
        if (signal.length <= 2 * REACH + 1) {
            return new Result(0, new float[0], new float[signal.length], Beats.NONE);
        }
        int centre = templateSeconds == null
                ? mostRecurrent(signal)
                : extremeNear(signal, EarSignal.sampleAt(templateSeconds));
        float[] template = template(signal, centre);
        float[] match = SlidingDot.correlate(signal, template, REACH);
        float[] envelope = envelope(match);
        Beats beats = Beats.atSamples(follow(match, envelope), EarSignal.RATE_HZ);
        return new Result(centre / EarSignal.RATE_HZ, template, envelope, EarSignal.recorded(beats, lead));
    }

    private static int[] follow(float[] match, float[] envelope) {
        int[] candidates = Arrays.stream(LocalMaxima.find(envelope, 1e-6, 12))
                .map(peak -> highestNear(match, peak))
                .distinct()
                .toArray();
        double meanRr = firstInterval(match);
        double previousRr = meanRr;
        IntStream.Builder beats = IntStream.builder();
        int last = -1;
        int next = 0;
        while (next < candidates.length) {
            double end = last < 0 ? candidates[next] + meanRr : last + 1.5 * meanRr;
            int stop = next;
            while (stop < candidates.length && candidates[stop] <= end) {
                stop++;
            }
            if (stop == next) {
                last = -1;
                continue;
            }
            int chosen = choose(Arrays.copyOfRange(candidates, next, stop), match, envelope, last, meanRr, previousRr);
            if (last >= 0) {
                if (end >= match.length && chosen - last < (1 - RR_RANGE) * meanRr) {
                    break;
                }
                previousRr = chosen - last;
                meanRr = Math.max(75, Math.min(400, 0.95 * meanRr + 0.05 * previousRr));
            }
            beats.add(chosen);
            last = chosen;
            while (next < candidates.length && candidates[next] < last + 0.2 * meanRr) {
                next++;
            }
        }
        return beats.build().toArray();
    }

    private static int choose(
            int[] window, float[] match, float[] envelope, int last, double meanRr, double previousRr) {
        int best = Arrays.stream(window)
                .boxed()
                .max(Comparator.comparingDouble(at -> match[at]))
                .orElseThrow();
        if (last < 0 || Math.abs(best - last - meanRr) <= RR_RANGE * meanRr) {
            return best;
        }
        return Arrays.stream(window)
                .filter(at -> envelope[at] >= CANDIDATE_SHARE * envelope[best])
                .boxed()
                .min(Comparator.comparingDouble(at -> Math.abs(at - last - previousRr)))
                .orElse(best);
    }

    /**
     * The lag, from 0.35 to 1.5 s, at which the strong matches best repeat; a lag is preferred to its own multiples.
     */
    private static double firstInterval(float[] match) {
        float[] strong = new float[Math.min(match.length, CHOICE_SAMPLES)];
        double level = EarSignal.rms(match, 0, strong.length);
        for (int i = 0; i < strong.length; i++) {
            strong[i] = (float) Math.min(3 * level, Math.max(0, match[i] - 1.5 * level));
        }
        float[] box = new float[21];
        Arrays.fill(box, 1);
        float[] repeat = SlidingDot.correlate(SlidingDot.correlate(strong, box, 10), strong, 0);
        return IntStream.range(88, Math.min(375, repeat.length))
                .boxed()
                .max(Comparator.comparingDouble(lag -> repeat[lag] / Math.pow(lag, 0.2)))
                .orElse(200);
    }

    /** Picks the template: of the tallest peaks in the first minute, the one whose matches elsewhere stand out most. */
    private static int mostRecurrent(float[] signal) {
        float[] head = Arrays.copyOf(signal, Math.min(signal.length, CHOICE_SAMPLES));
        float[] sharp = Butterworth.highPass(2, EarSignal.RATE_HZ, 12).zeroPhase(head);
        float[] height = new float[head.length];
        for (int i = REACH; i < height.length - REACH; i++) {
            height[i] = Math.abs(sharp[i]);
        }
        Map<Integer, Double> contrast = new TreeMap<>();
        Arrays.stream(LocalMaxima.find(height, 1e-6, 100))
                .boxed()
                .sorted(Comparator.comparingDouble(at -> -height[at]))
                .limit(CHOICES)
                .forEach(at -> {
                    float[] match = SlidingDot.correlate(head, template(head, at), REACH);
                    double[] peaks = Arrays.stream(LocalMaxima.find(match, 0, 125))
                            .mapToDouble(peak -> match[peak])
                            .toArray();
                    contrast.put(
                            at,
                            peaks.length == 0 ? 0 : Sample.of(peaks).median() / EarSignal.rms(match, 0, match.length));
                });
        return contrast.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(REACH);
    }

    private static float[] template(float[] signal, int centre) {
        float[] template = Arrays.copyOfRange(signal, centre - REACH, centre + REACH + 1);
        double mean = IntStream.range(0, template.length)
                .mapToDouble(i -> template[i])
                .average()
                .orElse(0);
        for (int i = 0; i < template.length; i++) {
            template[i] -= (float) mean;
        }
        return EarSignal.normalised(template);
    }

    private static int extremeNear(float[] signal, int sample) {
        int centre = Math.max(REACH, Math.min(signal.length - REACH - 1, sample));
        return IntStream.rangeClosed(Math.max(REACH, centre - 10), Math.min(signal.length - REACH - 1, centre + 10))
                .boxed()
                .max(Comparator.comparingDouble(at -> Math.abs(signal[at])))
                .orElse(centre);
    }

    private static int highestNear(float[] match, int sample) {
        int best = sample;
        for (int i = Math.max(0, sample - 5); i <= Math.min(match.length - 1, sample + 5); i++) {
            best = match[i] > match[best] ? i : best;
        }
        return best;
    }

    /** The magnitude of the analytic signal, in overlapping blocks. */
    static float[] envelope(float[] signal) {
        var fft = new FloatFFT_1D(ENVELOPE_BLOCK);
        float[] envelope = new float[signal.length];
        for (int start = -ENVELOPE_MARGIN;
                start + ENVELOPE_MARGIN < signal.length;
                start += ENVELOPE_BLOCK - 2 * ENVELOPE_MARGIN) {
            float[] complex = new float[2 * ENVELOPE_BLOCK];
            for (int i = Math.max(0, -start); i < Math.min(ENVELOPE_BLOCK, signal.length - start); i++) {
                complex[2 * i] = 2 * signal[start + i];
            }
            fft.complexForward(complex);
            complex[0] /= 2;
            Arrays.fill(complex, ENVELOPE_BLOCK, complex.length, 0);
            fft.complexInverse(complex, true);
            for (int i = ENVELOPE_MARGIN; i < Math.min(ENVELOPE_BLOCK - ENVELOPE_MARGIN, signal.length - start); i++) {
                envelope[start + i] =
                        (float) Math.sqrt(complex[2 * i] * complex[2 * i] + complex[2 * i + 1] * complex[2 * i + 1]);
            }
        }
        return envelope;
    }
}
