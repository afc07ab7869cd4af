package org.rhythmdesk.evaluation.denoise;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Clean leads, and the same with independent noise added to each. */
public record NoiseTrial(List<Lead> clean, List<Lead> noisy) {
    /** Adds white noise. */
    public static NoiseTrial of(List<Lead> clean, double snrDecibels, long seed) {
        return of(clean, AddedNoise.WHITE.simulated(), snrDecibels, seed);
    }

    /** Adds noise without its mean. The ratio is of each lead's own variance to its noise's. */
    public static NoiseTrial of(List<Lead> clean, AddedNoise.Source source, double snrDecibels, long seed) {
        var random = new Random(seed);
        List<Lead> noisy = new ArrayList<>();
        for (Lead lead : clean) {
            float[] samples = lead.millivolts().clone();
            float[] noise = source.draw(random, samples.length, lead.rateHz());
            double mean = mean(noise, value -> value);
            double gain = Math.sqrt(
                    variance(samples) / (variance(noise) + Float.MIN_NORMAL) / Math.pow(10, snrDecibels / 10));
            for (int i = 0; i < samples.length; i++) {
                samples[i] += (float) (gain * (noise[i] - mean));
            }
            noisy.add(lead.withMillivolts(samples));
        }
        return new NoiseTrial(clean, List.copyOf(noisy));
    }

    private static double variance(float[] samples) {
        double mean = mean(samples, value -> value);
        return mean(samples, value -> (value - mean) * (value - mean));
    }

    private static double mean(float[] samples, DoubleUnaryOperator of) {
        return IntStream.range(0, samples.length)
                .mapToDouble(i -> samples[i])
                .filter(Double::isFinite)
                .map(of)
                .average()
                .orElse(0);
    }

    /** How far the squared error fell below the noise's, over all of the signal. */
    public double gainDecibels(List<Lead> denoised) {
        return gainDecibels(denoised, List.of(new Span(0, clean.get(0).durationSeconds())));
    }

    /** The same over some spans, pooling the leads. */
    public double gainDecibels(List<Lead> denoised, List<Span> spans) {
        return 10 * Math.log10(squaredError(noisy, spans) / squaredError(denoised, spans));
    }

    private double squaredError(List<Lead> leads, List<Span> spans) {
        double sum = 0;
        for (int lead = 0; lead < clean.size(); lead++) {
            Lead truth = clean.get(lead);
            for (Span span : spans) {
                for (int i = truth.indexAt(span.startSeconds()); i < truth.indexAt(span.endSeconds()); i++) {
                    double error = leads.get(lead).millivolts()[i] - truth.millivolts()[i];
                    sum += Float.isNaN(truth.millivolts()[i]) ? 0 : error * error;
                }
            }
        }
        return sum;
    }
}
