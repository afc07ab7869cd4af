package org.rhythmdesk.training.trace;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.rhythmdesk.detect.trace.BeatNetwork;
import org.rhythmdesk.detect.trace.BeatOutput;
import org.rhythmdesk.detect.trace.BeatSequence;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.training.run.Supervised;

/** The beat network's loss: cross-entropy wherever an answer is known. Lessons are laid end to end, with gaps between. */
record BeatLoss(List<BeatLesson> lessons) implements Supervised.Loss {
    private static final int ROWS = 16;
    private static final int LENGTH = 192;
    private static final int GAP = 8;
    private static final int OUTPUTS = BeatOutput.values().length;
    private static final float FEATURE_NOISE = 0.1f;

    private static float weight(BeatOutput output) {
        return switch (output) {
            case HEARTBEAT, VENTRICULAR -> 2;
            case SUPRAVENTRICULAR -> 1.5f;
            case PACED, ATRIAL_FIBRILLATION, ATRIAL_FLUTTER -> 0.5f;
        };
    }

    @Override
    public NDArray of(ParameterSet parameters, NDManager scope, Random random) {
        float[] input = new float[ROWS * BeatSequence.FEATURES * LENGTH];
        float[] targets = new float[ROWS * OUTPUTS * LENGTH];
        float[] weights = new float[targets.length];
        for (int row = 0; row < ROWS; row++) {
            for (int start = 0; start < LENGTH - 2 * GAP; ) {
                BeatLesson lesson = lessons.get(random.nextInt(lessons.size()));
                int count = Math.min(lesson.count(), LENGTH - start);
                int from = random.nextInt(lesson.count() - count + 1);
                for (int f = 0; f < BeatSequence.FEATURES; f++) {
                    // A feature that is the same for a whole lesson could otherwise be used to learn it by heart.
                    float offset = FEATURE_NOISE * (float) random.nextGaussian();
                    for (int i = 0; i < count; i++) {
                        input[(row * BeatSequence.FEATURES + f) * LENGTH + start + i] =
                                lesson.features()[f][from + i] + offset;
                    }
                }
                for (BeatOutput output : BeatOutput.values()) {
                    for (int i = 0; i < count; i++) {
                        byte answer = lesson.answers()[output.ordinal()][from + i];
                        int at = (row * OUTPUTS + output.ordinal()) * LENGTH + start + i;
                        targets[at] = Math.max(0, answer);
                        weights[at] = answer == LabelledTrace.UNKNOWN ? 0 : OUTPUTS * weight(output);
                    }
                }
                start += count + GAP + random.nextInt(4);
            }
        }
        Shape shape = new Shape(ROWS, OUTPUTS, LENGTH);
        NDArray logits = BeatNetwork.LAYERS.logits(
                parameters, scope.create(input, new Shape(ROWS, BeatSequence.FEATURES, LENGTH)));
        return Supervised.crossEntropy(logits, scope.create(targets, shape))
                .mul(scope.create(weights, shape))
                .mean();
    }

    /** Returns the mean F1 of a network's answers on whether a candidate is a beat, a V beat and an S beat. */
    double score(Map<String, Tensor> network) {
        List<BeatOutput> scored = List.of(BeatOutput.HEARTBEAT, BeatOutput.VENTRICULAR, BeatOutput.SUPRAVENTRICULAR);
        double[] right = new double[OUTPUTS];
        double[] wrong = new double[OUTPUTS];
        for (BeatLesson lesson : lessons) {
            float[][] logits = BeatNetwork.LAYERS.logits(network, lesson.features());
            for (int output = 0; output < OUTPUTS; output++) {
                for (int i = 0; i < lesson.count(); i++) {
                    byte answer = lesson.answers()[output][i];
                    boolean yes = logits[output][i] > 0;
                    right[output] += yes && answer == LabelledTrace.YES ? 2 : 0;
                    wrong[output] += answer == (yes ? LabelledTrace.NO : LabelledTrace.YES) ? 1 : 0;
                }
            }
        }
        return scored.stream()
                .mapToInt(BeatOutput::ordinal)
                .mapToDouble(o -> right[o] / Math.max(1, right[o] + wrong[o]))
                .average()
                .orElseThrow();
    }
}
