package org.rhythmdesk.training.trace;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.BeatNetwork;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNetDescent;
import org.rhythmdesk.simulation.Draws;

/** Turns sequences of beats into batches for the beat network, and scores it on them. */
record BeatLessons(List<BeatLesson> lessons) {
    private static final int BATCH = 32;
    private static final int OUTPUTS = BeatOutput.values().length;
    private static final float FEATURE_NOISE = 0.1f;

    private static float weight(BeatOutput output) {
        return switch (output) {
            case HEARTBEAT, VENTRICULAR -> 2;
            case SUPRAVENTRICULAR -> 1.5f;
            case ATRIAL_FIBRILLATION -> 0.8f;
            default -> 0.5f;
        };
    }

    List<UNetDescent.Lesson> batch(Random random) {
        return Stream.generate(() -> taught(Draws.any(random, lessons), random))
                .limit(BATCH)
                .toList();
    }

    private static UNetDescent.Lesson taught(BeatLesson lesson, Random random) {
        float[][] input = new float[lesson.features().length][lesson.count() + BeatNetwork.EMPTY_PLACES];
        for (int f = 0; f < input.length; f++) {
            // A feature that is the same for a whole lesson could otherwise be used to learn it by heart.
            float offset = FEATURE_NOISE * (float) random.nextGaussian();
            for (int i = 0; i < lesson.count(); i++) {
                input[f][i] = lesson.features()[f][i] + offset;
            }
        }
        float[][] targets = new float[OUTPUTS][lesson.count()];
        float[][] weights = new float[OUTPUTS][lesson.count()];
        for (BeatOutput output : BeatOutput.values()) {
            for (int i = 0; i < lesson.count(); i++) {
                byte answer = lesson.answers()[output.ordinal()][i];
                targets[output.ordinal()][i] = Math.max(0, answer);
                weights[output.ordinal()][i] = answer == LabelledTrace.UNKNOWN ? 0 : weight(output);
            }
        }
        return new UNetDescent.Lesson(input, targets, weights);
    }

    /** Returns the mean F1 of a network's outputs. */
    double score(Map<String, Tensor> tensors) {
        TrainedUNet network = new TrainedUNet(BeatNetwork.LAYERS, tensors);
        double[] right = new double[OUTPUTS];
        double[] wrong = new double[OUTPUTS];
        for (BeatLesson lesson : lessons) {
            float[][] probabilities = BeatNetwork.read(network, lesson.features());
            for (int output = 0; output < OUTPUTS; output++) {
                for (int i = 0; i < lesson.count(); i++) {
                    byte answer = lesson.answers()[output][i];
                    boolean yes = probabilities[output][i] > 0.5;
                    right[output] += yes && answer == LabelledTrace.YES ? 2 : 0;
                    wrong[output] += answer == (yes ? LabelledTrace.NO : LabelledTrace.YES) ? 1 : 0;
                }
            }
        }
        double[] scores = IntStream.range(0, OUTPUTS)
                .mapToDouble(o -> right[o] / Math.max(1, right[o] + wrong[o]))
                .toArray();
        System.getLogger(BeatLessons.class.getName())
                .log(System.Logger.Level.DEBUG, () -> "F1 of each output: " + Arrays.toString(scores));
        return Sample.of(scores).mean();
    }
}
