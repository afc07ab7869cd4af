package org.rhythmdesk.evaluation.icm;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;

/** A network that gives a strip one of the five labels, trained by cross-entropy for a fixed number of steps. */
record StripNetwork(
        Map<String, Tensor> initial,
        Function<Strip, float[]> input,
        BiFunction<ParameterSet, NDArray, NDArray> logits) {
    record Plan(int steps, int batch, double learningRate, long seed) {}

    /** Trains, and returns each test strip's probabilities in the order of the labels. */
    List<float[]> probabilities(List<Strip> training, List<Strip> test, Plan plan, Progress progress)
            throws UserException {
        Supervised.Loss loss = (parameters, scope, random) -> {
            List<Strip> batch = random.ints(plan.batch(), 0, training.size())
                    .mapToObj(training::get)
                    .toList();
            float[][] wanted = new float[batch.size()][Label.values().length];
            IntStream.range(0, batch.size())
                    .forEach(i -> wanted[i][batch.get(i).label().ordinal()] = -1f / batch.size());
            return run(parameters, scope, batch)
                    .logSoftmax(1)
                    .mul(Tensor.matrix(wanted).in(scope))
                    .sum();
        };
        try (Learner learner = new Supervised(initial, loss, plan.learningRate(), plan.seed());
                var parameters = new ParameterSet(new TrainingRun("", plan.steps(), 1, null)
                        .run(learner, model -> 0, progress, curve -> {})
                        .best())) {
            List<float[]> probabilities = new ArrayList<>();
            for (int from = 0; from < test.size(); from += plan.batch()) {
                try (NDManager scope = parameters.newScope()) {
                    List<Strip> batch = test.subList(from, Math.min(test.size(), from + plan.batch()));
                    Collections.addAll(
                            probabilities,
                            Tensor.of(run(parameters, scope, batch).softmax(1)).rows());
                }
            }
            return probabilities;
        }
    }

    private NDArray run(ParameterSet parameters, NDManager scope, List<Strip> batch) {
        return logits.apply(
                parameters,
                Tensor.matrix(batch.stream().map(input).toArray(float[][]::new)).in(scope));
    }

    static Label likeliest(float[] probabilities) {
        return Collections.max(
                List.of(Label.values()), Comparator.comparingDouble(label -> probabilities[label.ordinal()]));
    }
}
