package org.rhythmdesk.evaluation.denoise;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.InitialWeights;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Supervised;

/**
 * The HKF paper's learned baseline: a fully convolutional denoising auto-encoder, after Chiang and others (2019). Three
 * convolutions halve the rate, a narrow one follows, and three double the rate again. Nothing skips the narrow layer.
 */
public final class AutoEncoder implements AutoCloseable {
    /** It learns from windows of this many samples. */
    public static final int WINDOW = 512;

    private static final int LEVELS = 3;
    private static final int CHANNELS = 32;
    private static final int NARROW_CHANNELS = 4;
    private static final int TAPS = 15;
    private static final int BATCH = 8;
    private static final double LEARNING_RATE = 2e-3;

    private final ParameterSet parameters;

    private AutoEncoder(Map<String, Tensor> tensors) throws EngineUnavailableException {
        parameters = new ParameterSet(tensors);
    }

    /**
     * Trains one to give the clean leads of some trials from their noisy ones.
     *
     * @param trials without gaps, and each longer than a {@link #WINDOW}
     */
    public static AutoEncoder trained(List<NoiseTrial> trials, int steps, long seed, Progress progress)
            throws UserException {
        InitialWeights start = new InitialWeights(seed).conv("narrow", CHANNELS, NARROW_CHANNELS, TAPS);
        for (int level = 0; level < LEVELS; level++) {
            start.conv("down" + level, level == 0 ? 1 : CHANNELS, CHANNELS, TAPS);
            start.conv("up" + level, level == 0 ? NARROW_CHANNELS : CHANNELS, CHANNELS, TAPS);
        }
        start.layer("head", 0.1, 1, CHANNELS, TAPS);
        List<float[][]> pairs = new ArrayList<>();
        for (NoiseTrial trial : trials) {
            for (int lead = 0; lead < trial.clean().size(); lead++) {
                float[] noisy = trial.noisy().get(lead).millivolts();
                float scale = scale(noisy);
                pairs.add(new float[][] {
                    times(noisy, 1 / scale), times(trial.clean().get(lead).millivolts(), 1 / scale)
                });
            }
        }
        try (Supervised learner = new Supervised(
                start.tensors(),
                (weights, scope, random) -> loss(pairs, weights, scope, random),
                LEARNING_RATE,
                seed)) {
            int rounds = Math.max(1, steps / learner.stepsPerRound());
            for (int round = 0; round < rounds; round++) {
                progress.report((double) round / rounds, "Training the auto-encoder");
                learner.learn(round, rounds);
            }
            return new AutoEncoder(learner.model());
        }
    }

    /** Denoises a lead without gaps, at the rate of the leads that it learned from. */
    public Lead denoise(Lead lead) {
        float scale = scale(lead.millivolts());
        float[] padded = Arrays.copyOf(
                times(lead.millivolts(), 1 / scale), lead.length() + Math.floorMod(-lead.length(), 1 << LEVELS));
        try (NDManager scope = parameters.newScope()) {
            float[] result =
                    forward(parameters, scope.create(padded).reshape(1, 1, -1)).toFloatArray();
            return lead.withMillivolts(times(Arrays.copyOf(result, lead.length()), scale));
        }
    }

    @Override
    public void close() {
        parameters.close();
    }

    private static NDArray loss(List<float[][]> pairs, ParameterSet weights, NDManager scope, Random random) {
        float[][] batch = new float[2][BATCH * WINDOW];
        for (int example = 0; example < BATCH; example++) {
            float[][] pair = pairs.get(random.nextInt(pairs.size()));
            int from = random.nextInt(pair[0].length - WINDOW);
            for (int side = 0; side < 2; side++) {
                System.arraycopy(pair[side], from, batch[side], example * WINDOW, WINDOW);
            }
        }
        return forward(weights, scope.create(batch[0]).reshape(BATCH, 1, WINDOW))
                .sub(scope.create(batch[1]).reshape(BATCH, 1, WINDOW))
                .square()
                .mean();
    }

    private static NDArray forward(ParameterSet weights, NDArray input) {
        NDArray x = input;
        for (int level = 0; level < LEVELS; level++) {
            x = weights.conv("down" + level, x, 2, TAPS / 2)
                    .getNDArrayInternal()
                    .relu();
        }
        x = weights.conv("narrow", x, 1, TAPS / 2);
        for (int level = 0; level < LEVELS; level++) {
            x = weights.conv("up" + level, x, 1, TAPS / 2).getNDArrayInternal().relu();
            x = x.stack(x, 3).reshape(x.getShape().get(0), CHANNELS, -1);
        }
        return weights.conv("head", x, 1, TAPS / 2);
    }

    private static float scale(float[] samples) {
        return (float) Math.sqrt(Windows.dot(samples, samples) / samples.length) + Float.MIN_NORMAL;
    }

    private static float[] times(float[] samples, float factor) {
        float[] scaled = new float[samples.length];
        for (int i = 0; i < scaled.length; i++) {
            scaled[i] = factor * samples[i];
        }
        return scaled;
    }
}
