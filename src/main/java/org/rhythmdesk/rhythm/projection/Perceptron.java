package org.rhythmdesk.rhythm.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.Progress;

/**
 * A network with one hidden layer, from ranked features to a probability for each label. Each feature's range is
 * cut into parts, and each part is an input of its own (Gorishniy et al., arXiv 2203.05556), which lets so small a network learn thresholds.
 *
 * @param hidden a row of weights for each input, then a row of biases
 * @param output a row of weights for each label, its bias last
 */
public record Perceptron(float[][] hidden, float[][] output) {
    private static final int UNITS = 96;
    static final int BATCH = 128;

    private static final float WEIGHT_DECAY = 1;

    /** Some labels are wrong, so a lesson counts by this power of its probability (Zhang and Sabuncu, arXiv 1805.07836). */
    private static final double DOUBT = 0.25;

    /** What to learn from: the right answer is any of the labels. */
    public record Lesson(float[] ranks, Set<Label> labels, float weight) {}

    /** More parts need more lessons, and more time. */
    public static Perceptron random(int features, int parts, Random random) {
        return new Perceptron(
                gaussian(parts * features + 1, UNITS, Math.sqrt(1.0 / (parts * features)), random),
                gaussian(Label.values().length, UNITS + 1, 0.05, random));
    }

    public float[] probabilities(float[] ranks) {
        return softmax(activations(inputs(ranks)));
    }

    /** Returns what each group of features adds to the hidden units, as {@code [group][unit]}. */
    float[][] parts(float[] ranks, int[] groupOf, int groups) {
        float[] inputs = inputs(ranks);
        float[][] parts = new float[groups][hidden[0].length];
        int each = inputs.length / ranks.length;
        for (int f = 0; f < ranks.length; f++) {
            float[] part = parts[groupOf[f]];
            int i = f * each;
            for (; i + 4 <= (f + 1) * each; i += 4) {
                addFour(part, hidden, inputs, i, i + 1, i + 2, i + 3);
            }
            for (; i < (f + 1) * each; i++) {
                addScaled(part, hidden[i], inputs[i]);
            }
        }
        return parts;
    }

    /** Returns the log-odds of one label against another, given the sum of all {@link #parts}. */
    double logOdds(float[] sums, Label label, Label rival) {
        float[] biases = hidden[hidden.length - 1];
        float[] up = output[label.ordinal()];
        float[] down = output[rival.ordinal()];
        float odds = up[sums.length] - down[sums.length];
        for (int u = 0; u < sums.length; u++) {
            float sum = sums[u] + biases[u];
            odds += 0.5f * (sum + Math.abs(sum)) * (up[u] - down[u]);
        }
        return odds;
    }

    /** Each runs from −1 to 1 while the rank crosses its part of the range. */
    private float[] inputs(float[] ranks) {
        int parts = (hidden.length - 1) / ranks.length;
        float[] inputs = new float[parts * ranks.length];
        for (int f = 0; f < ranks.length; f++) {
            float along = parts * (ranks[f] / RankScale.REACH + 1);
            for (int part = 0; part < parts; part++) {
                inputs[parts * f + part] = Math.max(-1, Math.min(1, along - 2 * part - 1));
            }
        }
        return inputs;
    }

    /** A copy, trained by AdamW with a cosine decay on the log-probability of each lesson's labels together. */
    public Perceptron trained(List<Lesson> lessons, int steps, double learningRate, Random random, Progress progress) {
        Perceptron net = new Perceptron(copy(hidden), copy(output));
        Moments first = new Moments(net.hidden);
        Moments second = new Moments(net.output);

        SplittableRandom dropout = new SplittableRandom(random.nextLong());
        for (int step = 1; step <= steps; step++) {
            progress.report((double) step / steps, "Learning the projection");
            float[][] inputs = new float[BATCH][];
            float[][] backs = new float[BATCH][];
            for (int i = 0; i < BATCH; i++) {
                Lesson lesson = lessons.get(random.nextInt(lessons.size()));
                float[] input = inputs(lesson.ranks);
                for (int f = 0; f < input.length; f++) {
                    // Half of the inputs are dropped, and the others doubled.
                    input[f] *= 2 * (dropout.nextInt() >>> 31);
                }
                inputs[i] = input;
                backs[i] = net.backward(input, lesson, second.gradient);
            }
            float[] column = new float[BATCH];
            for (int f = 0; f < hidden.length; f++) {
                for (int i = 0; i < BATCH; i++) {
                    column[i] = f < inputs[i].length ? inputs[i][f] : 1;
                }
                addScaled(first.gradient[f], backs, column);
            }
            float rate = (float) (learningRate * Math.min(1, step / 50.0) * (1 + Math.cos(Math.PI * step / steps)) / 2);
            first.descend(rate, step);
            second.descend(rate, step);
        }
        return net;
    }

    /** Adds to the output layer's gradient, and returns that of the hidden units. */
    private float[] backward(float[] input, Lesson lesson, float[][] ofOutput) {
        float[] active = activations(input);
        float[] p = softmax(active);
        float allowed = 1e-12f;
        for (Label label : lesson.labels) {
            allowed += p[label.ordinal()];
        }
        float weight = (float) (lesson.weight * Math.pow(allowed, DOUBT));
        float[] back = new float[active.length];
        for (Label label : Label.values()) {
            int l = label.ordinal();
            float error = weight * (p[l] - (lesson.labels.contains(label) ? (p[l] + 1e-12f) / allowed : 0));
            addScaled(ofOutput[l], active, error);
            addScaled(back, output[l], error);
        }
        for (int u = 0; u < back.length; u++) {
            back[u] = active[u] > 0 ? back[u] : 0;
        }
        return back;
    }

    /** The hidden units, and a last one that is always 1. */
    private float[] activations(float[] input) {
        float[] sums = hidden[input.length].clone();
        addScaled(sums, hidden, input);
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

    /** Passes over the zeros, and takes four terms at once, since starting so short a loop costs more than running it. */
    private static void addScaled(float[] sum, float[][] terms, float[] factors) {
        int[] used = new int[factors.length + 1];
        int count = 0;
        for (int t = 0; t < factors.length; t++) {
            used[count] = t;
            count += Integer.signum(Float.floatToRawIntBits(factors[t]) & Integer.MAX_VALUE);
        }
        int next = 0;
        for (; next + 4 <= count; next += 4) {
            addFour(sum, terms, factors, used[next], used[next + 1], used[next + 2], used[next + 3]);
        }
        for (; next < count; next++) {
            addScaled(sum, terms[used[next]], factors[used[next]]);
        }
    }

    private static void addFour(
            float[] sum, float[][] terms, float[] factors, int first, int second, int third, int fourth) {
        float[] a = terms[first];
        float[] b = terms[second];
        float[] c = terms[third];
        float[] d = terms[fourth];
        float fa = factors[first];
        float fb = factors[second];
        float fc = factors[third];
        float fd = factors[fourth];
        for (int i = 0; i < sum.length; i++) {
            sum[i] = sum[i] + fa * a[i] + fb * b[i] + fc * c[i] + fd * d[i];
        }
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
