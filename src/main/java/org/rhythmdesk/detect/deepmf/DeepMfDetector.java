package org.rhythmdesk.detect.deepmf;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.OwnBeat;
import org.rhythmdesk.dsp.SlidingDot;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/**
 * Deep-MF on a whole recording: 2 s windows every 0.4 s, their outputs averaged.
 *
 * <p>Two things are not in the paper. The network is trained on upright beats, so a lead is first turned upright. And
 * its third input is the match with the lead's {@link OwnBeat}, unless the model was trained as published.
 */
public final class DeepMfDetector implements BeatDetector, AutoCloseable {
    private static final int BATCH = 64;
    private static final double SILENT_RMS = 0.02;
    private static final int POLARITY_WINDOWS = 32;

    private final Weights model;
    private final ParameterSet parameters;

    public DeepMfDetector(Weights model) throws EngineUnavailableException {
        this.model = model;
        parameters = new ParameterSet(model.tensors());
    }

    public Weights model() {
        return model;
    }

    @Override
    public Beats detect(Lead lead) {
        return EarSignal.recorded(inspect(lead).beats(), lead);
    }

    public DeepMfResult inspect(Lead lead) {
        DeepMfInput input = DeepMfInput.of(lead);
        if (!DeepMfInput.takesMatch(model) || input.length() < OwnBeat.SHORTEST_SAMPLES) {
            return inspectUnadapted(lead);
        }
        OwnBeat own = OwnBeat.find(
                input.channels().get(0), model.tensor(DeepMfInput.GENERIC_BEAT).values());
        return inspect(input.scaled(own.inverted() ? -1 : 1).withMatch(own.logRatio()), own.inverted());
    }

    /** Runs the network with nothing fitted to the lead. A sample of windows is tried both ways up. */
    public DeepMfResult inspectUnadapted(Lead lead) {
        DeepMfInput input = DeepMfInput.takesMatch(model) ? DeepMfInput.of(lead).withoutMatch() : DeepMfInput.of(lead);
        DeepMfInput turned = input.scaled(-1);
        boolean inverted = energy(turned) > energy(input);
        return inspect(inverted ? turned : input, inverted);
    }

    /** Runs the network on a lead whose polarity has already been chosen. */
    public DeepMfResult inspect(DeepMfInput input, boolean inverted) {
        float[] mean = new float[input.length()];
        // Every sample has the same divisor, even near the ends: the windows that are missing there would have seen it
        // only at their edges.
        float share = (float) DeepMfInput.HOP_SAMPLES / DeepMfInput.WINDOW_SAMPLES;
        for (int first = 0; first < input.windowCount(); first += BATCH) {
            int[] starts = IntStream.range(first, Math.min(input.windowCount(), first + BATCH))
                    .map(DeepMfInput::startSample)
                    .toArray();
            float[][] outputs = outputs(input, starts).rows();
            for (int w = 0; w < starts.length; w++) {
                // Even silence gives a small output, whose ripple a low threshold would take for beats.
                if (EarSignal.rms(
                                input.channels().get(0),
                                Math.max(0, starts[w]),
                                Math.min(mean.length, starts[w] + DeepMfInput.WINDOW_SAMPLES))
                        < SILENT_RMS) {
                    continue;
                }
                for (int i = Math.max(0, -starts[w]);
                        i < Math.min(DeepMfInput.WINDOW_SAMPLES, mean.length - starts[w]);
                        i++) {
                    mean[starts[w] + i] += share * outputs[w][i];
                }
            }
        }
        return new DeepMfResult(input, inverted, mean, model.number("threshold"), true);
    }

    /** The same output, read by the paper's rule at the threshold that was tuned for it. */
    public DeepMfResult asPublished(DeepMfResult result) {
        return new DeepMfResult(
                result.input(), result.inverted(), result.output(), model.number("publishedThreshold"), false);
    }

    public DeepMfPath path(DeepMfInput input, int window) {
        try (NDManager scope = parameters.newScope()) {
            Tensor inputs = input.windows(DeepMfInput.startSample(window));
            List<NDArray> layers = DeepMfNetwork.encode(parameters, inputs.in(scope), UnaryOperator.identity());
            NDArray latent = layers.get(layers.size() - 1);
            return new DeepMfPath(
                    DeepMfInput.startSample(window),
                    inputs.rows(),
                    layers.stream().map(layer -> Tensor.of(layer).rows()).toList(),
                    DeepMfNetwork.decode(parameters, latent).toFloatArray(),
                    DeepMfNetwork.classify(parameters, latent).toFloatArray());
        }
    }

    /**
     * Returns one kernel's contribution to its output channel along the whole input. It is aligned on the kernel's QRS,
     * or on its middle if it has none.
     */
    public float[] response(Kernel kernel, DeepMfInput input) {
        int anchor = kernel.marks().getOrDefault("QRS", kernel.taps().length / 2);
        if (kernel.layer() == 1) {
            return SlidingDot.correlate(input.channels().get(kernel.input()), kernel.taps(), anchor);
        }
        float[] response = new float[input.length()];
        for (int from = 0; from < response.length; from += DeepMfNetwork.FEATURES) {
            try (NDManager scope = parameters.newScope()) {
                NDArray window =
                        input.windows(from - DeepMfNetwork.FEATURE_OFFSET).in(scope);
                float[] before = Tensor.of(DeepMfNetwork.encode(parameters, window, UnaryOperator.identity())
                                .get(kernel.layer() - 2))
                        .rows()[kernel.input()];
                System.arraycopy(
                        SlidingDot.correlate(before, kernel.taps(), anchor),
                        (before.length - DeepMfNetwork.FEATURES) / 2,
                        response,
                        from,
                        Math.min(DeepMfNetwork.FEATURES, response.length - from));
            }
        }
        return response;
    }

    private double energy(DeepMfInput input) {
        int count = Math.min(POLARITY_WINDOWS, input.length() / DeepMfNetwork.FEATURES + 1);
        int[] starts = IntStream.range(0, count)
                .map(i -> (int) ((long) i * input.length() / count) - DeepMfNetwork.FEATURE_OFFSET)
                .toArray();
        float[] outputs = outputs(input, starts).values();
        return EarSignal.dot(outputs, outputs, 0, outputs.length);
    }

    private Tensor outputs(DeepMfInput input, int[] starts) {
        try (NDManager scope = parameters.newScope()) {
            return Tensor.of(DeepMfNetwork.classify(
                    parameters,
                    DeepMfNetwork.latent(parameters, input.windows(starts).in(scope), UnaryOperator.identity())));
        }
    }

    @Override
    public void close() {
        parameters.close();
    }
}
