package org.rhythmdesk.denoise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorts beats by the shape of their QRS, and lines each up with its kind. A beat joins a kind unless its distance from
 * the kind's mean is more than noise of variance 1 and a little natural variation explain.
 *
 * @param peaks the beats' samples after lining up
 * @param kinds for each beat, from 1 for the commonest kind; 0 for a beat like no other, or too near an end
 */
record BeatKinds(int[] peaks, int[] kinds) {
    private static final double HALF_QRS_SECONDS = 0.1;
    private static final double LARGEST_SHIFT_SECONDS = 0.035;
    /** Beats of one kind may differ by this share of their energy: a correlation of about .93. */
    private static final double NATURAL_SHARE = 0.14;

    private static final double NOISE_DEVIATIONS = 3;
    private static final int MOST_KINDS = 16;

    private record Match(int kind, int peak, double excess) {}

    /** A kind's running mean. */
    private static final class Shape {
        private final float[][] mean;
        private int count;

        Shape(int leads, int length) {
            mean = new float[leads][length];
        }

        void add(float[][] signals, int start) {
            count++;
            for (int lead = 0; lead < mean.length; lead++) {
                for (int i = 0; i < mean[lead].length; i++) {
                    mean[lead][i] += (signals[lead][start + i] - mean[lead][i]) / count;
                }
            }
        }

        /** The squared distance, whatever the baseline's level. */
        double distance(float[][] signals, int start) {
            double total = 0;
            for (int lead = 0; lead < mean.length; lead++) {
                double sum = 0;
                for (int i = 0; i < mean[lead].length; i++) {
                    double difference = signals[lead][start + i] - mean[lead][i];
                    sum += difference;
                    total += difference * difference;
                }
                total -= sum * sum / mean[lead].length;
            }
            return total;
        }

        double energy() {
            return distance(new float[mean.length][mean[0].length], 0);
        }
    }

    static BeatKinds of(float[][] signals, double rateHz, int[] detected) {
        int half = (int) Math.max(1, Math.round(HALF_QRS_SECONDS * rateHz));
        int shift = (int) Math.round(LARGEST_SHIFT_SECONDS * rateHz);
        int[] inside = IntStream.range(0, detected.length)
                .filter(b -> detected[b] >= half + shift && detected[b] + half + shift < signals[0].length)
                .toArray();
        List<Shape> shapes = new ArrayList<>();
        for (int beat : inside) {
            Match match = nearest(shapes, signals, detected[beat], half, shift);
            if (match.excess() > 0) {
                if (shapes.size() == MOST_KINDS) {
                    shapes.remove(Collections.min(shapes, Comparator.comparingInt(shape -> shape.count)));
                }
                shapes.add(new Shape(signals.length, 2 * half + 1));
                match = new Match(shapes.size() - 1, detected[beat], 0);
            }
            shapes.get(match.kind()).add(signals, match.peak() - half);
            shapes.sort(Comparator.comparingInt(shape -> -shape.count));
        }
        // The first beats were compared with means of only a few beats, so all are sorted again by the final means.
        shapes.removeIf(shape -> shape.count < 2);
        var result = new BeatKinds(detected.clone(), new int[detected.length]);
        for (int beat : inside) {
            Match match = nearest(shapes, signals, detected[beat], half, shift);
            if (match.excess() <= 0) {
                result.peaks[beat] = match.peak();
                result.kinds[beat] = match.kind() + 1;
            }
        }
        return result;
    }

    /** The commonest kind that the beat fits, so that chance does not split a kind in two. */
    private static Match nearest(List<Shape> shapes, float[][] signals, int peak, int half, int shift) {
        double samples = signals.length * 2.0 * half;
        for (int kind = 0; kind < shapes.size(); kind++) {
            Shape shape = shapes.get(kind);
            double allowed = (samples + NOISE_DEVIATIONS * Math.sqrt(2 * samples)) * (1 + 1.0 / shape.count)
                    + NATURAL_SHARE * shape.energy();
            var best = new Match(kind, peak, Double.POSITIVE_INFINITY);
            for (int moved = peak - shift; moved <= peak + shift; moved++) {
                double excess = shape.distance(signals, moved - half) - allowed;
                best = excess < best.excess() ? new Match(kind, moved, excess) : best;
            }
            if (best.excess() <= 0) {
                return best;
            }
        }
        return new Match(0, peak, Double.POSITIVE_INFINITY);
    }
}
