package org.rhythmdesk.training.trace;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.training.run.Supervised;

/** The trace network's loss on a batch of examples: cross-entropy for each output, wherever its answer is known. */
record TraceLoss(Examples examples) implements Supervised.Loss {
    private static final int BATCH = 24;
    private static final int LENGTH = 1280;
    private static final int FRAMES = LENGTH / 2;
    private static final int OUTPUTS = TraceOutput.values().length;
    private static final double PEAK_SIGMA_FRAMES = 1.5;
    private static final int TYPE_REACH_FRAMES = 2;

    /** Outputs that are scored in every frame weigh less than those that are scored at a few. */
    private static float weight(TraceOutput output) {
        return switch (output) {
            case QRS -> 2.5f;
            case P_WAVE -> 1;
            case INSIDE_QRS, INSIDE_P_WAVE -> 0.4f;
            case VENTRICULAR -> 1.2f;
            case SUPRAVENTRICULAR, PACED -> 0.5f;
            case VENTRICULAR_FIBRILLATION, ATRIAL_FIBRILLATION -> 0.12f;
            case ATRIAL_FLUTTER, LOST -> 0.08f;
            case UNREADABLE -> 0.06f;
        };
    }

    @Override
    public NDArray of(ParameterSet parameters, NDManager scope, Random random) {
        int inputs = TraceNetwork.LAYERS.inputs();
        float[] input = new float[BATCH * inputs * LENGTH];
        float[] targets = new float[BATCH * OUTPUTS * FRAMES];
        float[] weights = new float[targets.length];
        for (int i = 0; i < BATCH; i++) {
            LabelledTrace trace = examples.draw(random, LENGTH);
            float[][] channels = input(trace, random);
            for (int channel = 0; channel < inputs; channel++) {
                System.arraycopy(channels[channel], 0, input, (i * inputs + channel) * LENGTH, LENGTH);
            }
            for (TraceOutput output : TraceOutput.values()) {
                write(trace, output, targets, weights, (i * OUTPUTS + output.ordinal()) * FRAMES);
            }
        }
        Shape shape = new Shape(BATCH, OUTPUTS, FRAMES);
        NDArray logits = TraceNetwork.LAYERS.logits(parameters, scope.create(input, new Shape(BATCH, inputs, LENGTH)));
        return Supervised.crossEntropy(logits, scope.create(targets, shape))
                .mul(scope.create(weights, shape))
                .mean();
    }

    /** The detector takes its scale from a minute or two, which may be noisier, cleaner or emptier than an example. */
    private static float[][] input(LabelledTrace trace, Random random) {
        float[] unfiltered = TraceNetwork.centred(trace.signal);
        float[] band = MonitorBand.filtered(unfiltered);
        double measured = MonitorBand.typicalHeight(band, false);
        double height = Math.exp(0.25 * random.nextGaussian());
        if (measured > 1) {
            height *= Math.pow(Math.min(8, measured), random.nextDouble());
        } else if (random.nextDouble() < (trace.beats.isEmpty() ? 0.6 : 0.2)) {
            height *= Math.max(
                    measured, Double.isNaN(trace.heightMillivolts) ? 0.01 : Math.min(1, 0.05 / trace.heightMillivolts));
        }
        return TraceNetwork.input(unfiltered, band, height, height * trace.heightMillivolts);
    }

    private static void write(LabelledTrace trace, TraceOutput output, float[] targets, float[] weights, int offset) {
        float weight = OUTPUTS * weight(output);
        BeatType type = switch (output) {
            case VENTRICULAR -> BeatType.VENTRICULAR;
            case SUPRAVENTRICULAR -> BeatType.SUPRAVENTRICULAR;
            case PACED -> BeatType.PACED;
            default -> null;
        };
        if (type != null) {
            for (LabelledTrace.Beat beat : trace.beats) {
                int centre = (int) Math.round(beat.seconds() * TraceNetwork.FRAME_RATE_HZ);
                int last = beat.type() == BeatType.UNKNOWN ? -1 : Math.min(FRAMES - 1, centre + TYPE_REACH_FRAMES);
                for (int frame = Math.max(0, centre - TYPE_REACH_FRAMES); frame <= last; frame++) {
                    targets[offset + frame] = beat.type() == type ? 1 : 0;
                    weights[offset + frame] = weight;
                }
            }
            return;
        }
        byte[] known = trace.frames(output);
        for (int frame = 0; frame < FRAMES; frame++) {
            targets[offset + frame] = Math.max(0, known[frame]);
            weights[offset + frame] = known[frame] == LabelledTrace.UNKNOWN ? 0 : weight;
        }
        if (output == TraceOutput.QRS) {
            trace.beats.forEach(beat -> writePeak(beat.seconds(), targets, offset));
        } else if (output == TraceOutput.P_WAVE) {
            trace.pWaves.forEach(seconds -> writePeak(seconds, targets, offset));
        }
    }

    private static void writePeak(double seconds, float[] targets, int offset) {
        double centre = seconds * TraceNetwork.FRAME_RATE_HZ;
        for (int frame = (int) Math.max(0, centre - 5); frame < Math.min(FRAMES, centre + 6); frame++) {
            targets[offset + frame] = (float) Math.exp(-0.5 * Math.pow((frame - centre) / PEAK_SIGMA_FRAMES, 2));
        }
    }
}
