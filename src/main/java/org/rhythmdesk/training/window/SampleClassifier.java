package org.rhythmdesk.training.window;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.Activation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.rhythmdesk.detect.birnn.BiRnn;
import org.rhythmdesk.detect.smf.Scaling;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;

/** A supervised baseline: a network that says of each sample of a window whether it is an R-peak. */
public record SampleClassifier(
        String kind, Map<String, Tensor> initial, BiFunction<ParameterSet, NDArray, NDArray> logits) {
    private static final double LEARNING_RATE = 0.005;
    private static final double[] THRESHOLDS = {0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.1};

    public static SampleClassifier biRnn(long seed) {
        return new SampleClassifier(BiRnn.MODEL_KIND, BiRnn.initial(seed), BiRnn::logits);
    }

    /** @param steps how many batches */
    public record Plan(int steps, int batch, int validations, long seed) {}

    /**
     * Minimises the binary cross-entropy, with the paper's learning rate. Writes the model, with the threshold that
     * validated best, and beside it the learning curve.
     */
    public Weights trainTo(Path file, WindowSet data, Plan plan, Progress progress) throws UserException {
        String identity =
                "%d batches of %d, seed %d; %s".formatted(plan.steps(), plan.batch(), plan.seed(), data.description());
        var run = new TrainingRun(identity, plan.steps(), plan.validations(), TrainingRun.beside(file, ".checkpoint"));
        Supervised.Loss loss = (parameters, scope, random) -> {
            List<LabelledWindow> windows = data.draw(random, plan.batch());
            NDArray inputs = scaled(windows.stream().map(LabelledWindow::samples), data.scaling())
                    .in(scope);
            NDArray targets = Tensor.matrix(windows.stream()
                            .map(window -> window.marks(window.toleranceSamples() / 4))
                            .toArray(float[][]::new))
                    .in(scope);
            return Supervised.crossEntropy(logits.apply(parameters, inputs), targets)
                    .mean();
        };
        try (Learner learner = new Supervised(initial, loss, LEARNING_RATE, plan.seed())) {
            TrainingRun.Outcome outcome =
                    run.run(learner, model -> tune(model, data).f1(), progress, curve -> {});
            WindowSet.Tuning tuning = tune(outcome.best(), data);
            Weights trained = new Weights(kind, Map.of("training", identity), outcome.best())
                    .with("threshold", tuning.threshold())
                    .with("validationF1", tuning.f1());
            WeightsFile.write(file, trained);
            outcome.writeCurve(TrainingRun.beside(file, "-curve.csv"), "validation_f1");
            run.discardCheckpoint();
            return trained;
        }
    }

    private WindowSet.Tuning tune(Map<String, Tensor> model, WindowSet data) throws EngineUnavailableException {
        try (var parameters = new ParameterSet(model)) {
            return data.validate(network(parameters, data.scaling()), THRESHOLDS);
        }
    }

    /** From raw windows to probabilities. */
    public UnaryOperator<float[][]> network(ParameterSet parameters, Scaling scaling) {
        return windows -> {
            try (NDManager scope = parameters.newScope()) {
                return Tensor.of(Activation.sigmoid(logits.apply(
                                parameters,
                                scaled(Arrays.stream(windows), scaling).in(scope))))
                        .rows();
            }
        };
    }

    private static Tensor scaled(Stream<float[]> windows, Scaling scaling) {
        return Tensor.matrix(windows.map(scaling::apply).toArray(float[][]::new));
    }
}
