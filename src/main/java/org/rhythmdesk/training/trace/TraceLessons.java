package org.rhythmdesk.training.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.neural.UNetDescent;
import org.rhythmdesk.recording.BeatType;

/** Turns examples into batches for the trace network, with a target for each output wherever its answer is known. */
record TraceLessons(Examples examples) {
    private static final int BATCH = 11;
    private static final int LENGTH = 2048;
    private static final double PEAK_SIGMA_FRAMES = 1.5;
    private static final int TYPE_REACH_FRAMES = 2;

    /** Outputs that are scored in every frame weigh less than those that are scored at a few. */
    private static float weight(TraceOutput output) {
        return switch (output) {
            case QRS -> 2.5f;
            case P_WAVE -> 1.8f;
            case INSIDE_QRS, INSIDE_P_WAVE -> 0.4f;
            case VENTRICULAR -> 1.5f;
            case SUPRAVENTRICULAR, PACED -> 0.7f;
            case VENTRICULAR_FIBRILLATION, ATRIAL_FIBRILLATION -> 0.18f;
            case JUNCTIONAL, ECTOPIC_ATRIAL, WENCKEBACH, SECOND_DEGREE_BLOCK, COMPLETE_BLOCK -> 0.14f;
            case ATRIAL_FLUTTER, LOST -> 0.1f;
            case UNREADABLE -> 0.08f;
        };
    }

    List<UNetDescent.Lesson> batch(Random random) {
        List<UNetDescent.Lesson> batch = new ArrayList<>();
        for (int i = 0; i < BATCH; i++) {
            LabelledTrace trace = examples.draw(random, LENGTH);
            float[][] targets = new float[TraceOutput.values().length][trace.frames(TraceOutput.QRS).length];
            float[][] weights = new float[targets.length][targets[0].length];
            for (TraceOutput output : TraceOutput.values()) {
                write(trace, output, targets[output.ordinal()], weights[output.ordinal()]);
            }
            batch.add(new UNetDescent.Lesson(input(trace, random), targets, weights));
        }
        return batch;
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

    private static void write(LabelledTrace trace, TraceOutput output, float[] targets, float[] weights) {
        float weight = weight(output);
        BeatType type = switch (output) {
            case VENTRICULAR -> BeatType.VENTRICULAR;
            case SUPRAVENTRICULAR -> BeatType.SUPRAVENTRICULAR;
            case PACED -> BeatType.PACED;
            default -> null;
        };
        if (type != null) {
            for (LabelledTrace.Beat beat : trace.beats) {
                int centre = (int) Math.round(beat.seconds() * TraceNetwork.FRAME_RATE_HZ);
                int last =
                        beat.type() == BeatType.UNKNOWN ? -1 : Math.min(targets.length - 1, centre + TYPE_REACH_FRAMES);
                for (int frame = Math.max(0, centre - TYPE_REACH_FRAMES); frame <= last; frame++) {
                    targets[frame] = beat.type() == type ? 1 : 0;
                    weights[frame] = weight;
                }
            }
            return;
        }
        byte[] known = trace.frames(output);
        for (int frame = 0; frame < targets.length; frame++) {
            targets[frame] = Math.max(0, known[frame]);
            weights[frame] = known[frame] == LabelledTrace.UNKNOWN ? 0 : weight;
        }
        if (output == TraceOutput.QRS) {
            trace.beats.forEach(beat -> writePeak(beat.seconds(), targets));
        } else if (output == TraceOutput.P_WAVE) {
            trace.pWaves.forEach(seconds -> writePeak(seconds, targets));
        }
    }

    private static void writePeak(double seconds, float[] targets) {
        double centre = seconds * TraceNetwork.FRAME_RATE_HZ;
        for (int frame = (int) Math.max(0, centre - 5); frame < Math.min(targets.length, centre + 6); frame++) {
            targets[frame] = (float) Math.exp(-0.5 * Math.pow((frame - centre) / PEAK_SIGMA_FRAMES, 2));
        }
    }
}
