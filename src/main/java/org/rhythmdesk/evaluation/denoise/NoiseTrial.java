package org.rhythmdesk.evaluation.denoise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Clean leads, and the same with independent white noise added to each. */
public record NoiseTrial(List<Lead> clean, List<Lead> noisy) {
    /** The ratio is of each lead's own variance to its noise's. */
    public static NoiseTrial of(List<Lead> clean, double snrDecibels, long seed) {
        var random = new Random(seed);
        List<Lead> noisy = new ArrayList<>();
        for (Lead lead : clean) {
            float[] samples = lead.millivolts().clone();
            double[] present = IntStream.range(0, samples.length)
                    .mapToDouble(i -> samples[i])
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(present).average().orElse(0);
            double deviation = Math.sqrt(Arrays.stream(present)
                            .map(value -> Math.pow(value - mean, 2))
                            .average()
                            .orElse(0)
                    / Math.pow(10, snrDecibels / 10));
            for (int i = 0; i < samples.length; i++) {
                samples[i] += (float) (deviation * random.nextGaussian());
            }
            noisy.add(lead.withMillivolts(samples));
        }
        return new NoiseTrial(clean, List.copyOf(noisy));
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
