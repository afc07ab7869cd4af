package org.rhythmdesk.rhythm;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.Progress;

/**
 * A network with one hidden layer, from ranked features to a probability for each label.
 *
 * @param hidden a row of weights for each feature, then a row of biases
 * @param output a row of weights for each label, its bias last
 */
record Perceptron(float[][] hidden, float[][] output) {
    private static final int UNITS = 96;
    private static final int BATCH = 64;
    private static final float INPUT_DROPOUT = 0.3f;
    private static final float WEIGHT_DECAY = 0.5f;

    /** What to learn from: the right answer is any of the labels. */
    record Lesson(float[] ranks, Set<Label> labels, float weight) {}

    static Perceptron random(int features, Random random) {
        return new Perceptron(
                gaussian(features + 1, UNITS, Math.sqrt(1.0 / features), random),
                gaussian(Label.values().length, UNITS + 1, 0.05, random));
    }

    float[] probabilities(float[] ranks) {
        return softmax(activations(ranks));
    }

    /** A copy, trained by AdamW with a cosine decay on the log-probability of each lesson's labels together. */
    Perceptron trained(List<Lesson> lessons, int steps, double learningRate, Random random, Progress progress) {
        Perceptron net = new Perceptron(copy(hidden), copy(output));
        Moments first = new Moments(net.hidden);
        Moments second = new Moments(net.output);
        float[] input = new float[hidden.length - 1];
        SplittableRandom dropout = new SplittableRandom(random.nextLong());
        for (int step = 1; step <= steps; step++) {
            progress.report((double) step / steps, "Learning the projection");
            for (int i = 0; i < BATCH; i++) {
                Lesson lesson = lessons.get(random.nextInt(lessons.size()));
                for (int f = 0; f < input.length; f++) {
                    input[f] = dropout.nextFloat() < INPUT_DROPOUT ? 0 : lesson.ranks[f] / (1 - INPUT_DROPOUT);
                }
                net.addGradient(input, lesson, first.gradient, second.gradient);
            }
            float rate = (float) (learningRate * Math.min(1, step / 50.0) * (1 + Math.cos(Math.PI * step / steps)) / 2);
            first.descend(rate, step);
            second.descend(rate, step);
        }
        return net;
    }

    private void addGradient(float[] input, Lesson lesson, float[][] ofHidden, float[][] ofOutput) {
        float[] active = activations(input);
        float[] p = softmax(active);
        float allowed = 1e-12f;
        for (Label label : lesson.labels) {
            allowed += p[label.ordinal()];
        }
        float[] back = new float[active.length];
        for (Label label : Label.values()) {
            int l = label.ordinal();
            float error = lesson.weight * (p[l] - (lesson.labels.contains(label) ? (p[l] + 1e-12f) / allowed : 0));
            addScaled(ofOutput[l], active, error);
            addScaled(back, output[l], error);
        }
        for (int u = 0; u < back.length; u++) {
            back[u] = active[u] > 0 ? back[u] : 0;
        }
        for (int f = 0; f < ofHidden.length; f++) {
            addScaled(ofHidden[f], back, f < input.length ? input[f] : 1);
        }
    }

    /** The hidden units, and a last one that is always 1. */
    private float[] activations(float[] ranks) {
        float[] sums = hidden[ranks.length].clone();
        for (int f = 0; f < ranks.length; f++) {
            addScaled(sums, hidden[f], ranks[f]);
        }
        float[] active = new float[sums.length + 1];
        for (int u = 0; u < sums.length; u++) {
            active[u] = Math.max(0, sums[u]);
        }
        active[sums.length] = 1;
        return active;
    }

    private float[] softmax(float[] active) {
        float[] p = new float[output.length];
        float highest = Float.NEGATIVE_INFINITY;
        for (int l = 0; l < p.length; l++) {
            p[l] = Windows.dot(active, output[l]);
            highest = Math.max(highest, p[l]);
        }
        float sum = 0;
        for (int l = 0; l < p.length; l++) {
            p[l] = (float) Math.exp(Math.max(-25, p[l] - highest));
            sum += p[l];
        }
        for (int l = 0; l < p.length; l++) {
            p[l] /= sum;
        }
        return p;
    }

    private static void addScaled(float[] sum, float[] term, float factor) {
        if (factor != 0) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += factor * term[i];
            }
        }
    }

    private static float[][] gaussian(int rows, int columns, double deviation, Random random) {
        float[][] values = new float[rows][columns];
        for (float[] row : values) {
            for (int i = 0; i < columns; i++) {
                row[i] = (float) (deviation * random.nextGaussian());
            }
        }
        return values;
    }

    private static float[][] copy(float[][] values) {
        return Arrays.stream(values).map(float[]::clone).toArray(float[][]::new);
    }

    private static final class Moments {
        private final float[][] weights;
        private final float[][] gradient;
        private final float[][] mean;
        private final float[][] square;

        Moments(float[][] weights) {
            this.weights = weights;
            gradient = new float[weights.length][weights[0].length];
            mean = copy(gradient);
            square = copy(gradient);
        }

        void descend(float rate, int step) {
            float corrected = (float) (rate * Math.sqrt(1 - Math.pow(0.99, step)) / (1 - Math.pow(0.9, step)));
            for (int r = 0; r < weights.length; r++) {
                float[] w = weights[r];
                float[] g = gradient[r];
                float[] m = mean[r];
                float[] v = square[r];
                for (int i = 0; i < w.length; i++) {
                    // The small constants keep an idle unit's moments out of the slow subnormal range.
                    m[i] = 0.9f * m[i] + 0.1f * g[i] + 1e-20f;
                    v[i] = 0.99f * v[i] + 0.01f * g[i] * g[i] + 1e-14f;
                    w[i] -= corrected * m[i] / (float) Math.sqrt(v[i]) + rate * WEIGHT_DECAY * w[i];
                }
                Arrays.fill(g, 0);
            }
        }
    }
}
