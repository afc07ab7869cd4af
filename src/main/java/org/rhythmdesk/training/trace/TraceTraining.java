package org.rhythmdesk.training.trace;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.trace.BeatNetwork;
import org.rhythmdesk.detect.trace.TraceModel;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.unet.FirstUNet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.TrainedUNet;
import org.rhythmdesk.neural.UNetDescent;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;
import org.rhythmdesk.training.data.ValidationPatients;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.TrainingRun;
import org.rhythmdesk.training.run.UNetLearner;

/**
 * Trains the default detector by a {@link Recipe}. The trace network first learns from what people labelled. Twice, it
 * then marks the beats and P waves that they did not, and learns on from those and from real waves laid on other
 * rhythms. A short stage adds {@link HardExamples}. Last, the beat network learns from what the finished trace network reads. Each stage resumes from its own
 * checkpoint.
 */
public final class TraceTraining {
    private static final double LEARNING_RATE = 3e-3;
    private static final double WEIGHT_DECAY = 0.03;

    /** The trace network's stages. The last starts from a finished network, so it learns gently and keeps the labels. */
    private static final List<Stage> STAGES =
            List.of(new Stage(0.04, 1, 1), new Stage(0.14, 1, 1), new Stage(0.82, 1, 8), new Stage(0.125, 0.15, 1));

    private static final int LAST_STAGE = STAGES.size() - 1;

    /** A stage's share of the recipe's steps and of the learning rate, and how often it is validated. */
    private record Stage(double stepShare, double rateShare, int validations) {}

    /** The longest lengths of the beat network's examples in seconds, taken in turn. */
    private static final int[] LESSON_SECONDS = {56, 56, 30, 30, 30, 10};

    private static final int MOST_VALIDATION_EXAMPLES = 1200;

    /**
     * What a training reads besides its recipe's sources.
     *
     * @param heldOut says which patients are kept for validation
     * @param recordedTiming draws a minute of recorded beat times
     */
    record Supplies(
            Path data,
            Predicate<String> heldOut,
            NoiseBank trainingNoise,
            NoiseBank validationNoise,
            Function<Random, RhythmPlan> recordedTiming) {}

    private final Recipe recipe;
    private final Supplies supplies;
    private final Path out;
    private final List<TrainingRun> runs = new ArrayList<>();

    TraceTraining(Recipe recipe, Supplies supplies, Path out) {
        this.recipe = recipe;
        this.supplies = supplies;
        this.out = out;
    }

    /**
     * Prepares a training by the shipped model's recipe.
     *
     * @param data the folder that holds {@code mitdb}, {@code nstdb}, {@code episodes} and {@code more}
     * @param out the model file to write; its learning curve is written beside it
     */
    public static TraceTraining standard(Path data, int steps, long seed, Path out) throws UserException {
        Path noise = data.resolve("nstdb");
        return new TraceTraining(
                Recipe.standard(steps, seed),
                new Supplies(
                        data,
                        ValidationPatients.read(data)::contains,
                        NoiseBank.read(noise, 0, NoiseBank.TRAINING_SHARE),
                        NoiseBank.read(noise, NoiseBank.TRAINING_SHARE, 1),
                        RecordedRhythms.read(data.resolve("more/timing"), new Random(seed))::draw),
                out);
    }

    /**
     * Trains, writes the model, and returns the trace network's validation score.
     *
     * @param start a model to go on from, or null. One of an earlier release has other layers, and is passed over.
     */
    public double run(@Nullable Path start, Progress progress) throws UserException {
        Optional<TraceModel> earlier = earlier(start);
        Corpus corpus = corpus();
        String dataHash = corpus.hash();
        String identity = recipe.describe() + "; data: " + dataHash
                + earlier.map(model -> "; from: " + model.checksum()).orElse("");
        TraceValidation validation = TraceValidation.draw(
                heldOut(corpus).marked(), Math.min(recipe.steps(), 500), new Random(recipe.seed()));
        var trace = new TrainingRun.Outcome(
                earlier.map(model -> model.traceNetwork().tensors())
                        .orElseGet(() -> TraceNetwork.LAYERS.initialTensors(recipe.seed())),
                List.of());
        TrainingRun.Outcome curve = trace;
        double total = STAGES.stream().mapToDouble(Stage::stepShare).sum() / 0.9;
        double done = 0;
        for (int index = 0; index <= LAST_STAGE; index++) {
            Stage stage = STAGES.get(index);
            // The labels of a stage that an interrupted run finished are needed only if the last stage keeps them.
            if (index == LAST_STAGE - 1 || index > 0 && index < LAST_STAGE && !Files.exists(checkpoint(index + 1))) {
                corpus = corpus().with(new ModelLabels(new TrainedUNet(TraceNetwork.LAYERS, trace.best())));
            }
            Examples examples = index == 0
                    ? training(corpus).labelled()
                    : index < LAST_STAGE ? training(corpus).all(supplies.recordedTiming) : finishing(training(corpus));
            trace = train(
                    new TrainingRun(
                            identity,
                            (int) Math.ceil(recipe.steps() * stage.stepShare),
                            stage.validations,
                            checkpoint(index)),
                    new UNetDescent(TraceNetwork.LAYERS, trace.best(), WEIGHT_DECAY),
                    new TraceLessons(examples)::batch,
                    stage.rateShare,
                    validation::score,
                    progress.stage(done / total, (done + stage.stepShare) / total));
            curve = trace.curve().size() >= curve.curve().size() ? trace : curve;
            done += stage.stepShare;
        }
        Map<String, Tensor> beats = trainBeatNetwork(
                corpus,
                new TrainedUNet(TraceNetwork.LAYERS, trace.best()),
                earlier.map(model -> model.beatNetwork().tensors())
                        .orElseGet(() -> BeatNetwork.LAYERS.initialTensors(recipe.seed())),
                identity,
                progress.stage(0.9, 1));
        WeightsFile.write(
                out,
                TraceModel.weightsOf(trace.best(), beats)
                        .with("recipe", recipe.describe())
                        .with("data.sha256", dataHash));
        curve.writeCurve(TrainingRun.beside(out, ".curve.csv"), "validation_f1");
        for (TrainingRun run : runs) {
            run.discardCheckpoint();
        }
        return trace.bestScore();
    }

    private Map<String, Tensor> trainBeatNetwork(
            Corpus corpus, TrainedUNet traceNetwork, Map<String, Tensor> start, String identity, Progress progress)
            throws UserException {
        int count = Math.max(LESSON_SECONDS.length, recipe.steps() * 2 / 3);
        BeatLessons taught = lessons(training(corpus), traceNetwork, count, progress.stage(0, 0.5));
        BeatLessons checked =
                lessons(heldOut(corpus), traceNetwork, Math.min(count, MOST_VALIDATION_EXAMPLES), Progress.NONE);
        return train(
                        new TrainingRun(
                                identity, recipe.steps() / 5 + 1, 5, TrainingRun.beside(out, ".beats.checkpoint")),
                        new UNetDescent(BeatNetwork.LAYERS, start, 3 * WEIGHT_DECAY),
                        taught::batch,
                        0.7,
                        checked::score,
                        progress.stage(0.5, 1))
                .best();
    }

    private static Optional<TraceModel> earlier(@Nullable Path start) throws UserException {
        if (start == null) {
            return Optional.empty();
        }
        Weights weights = WeightsFile.read(start, TraceModel.KIND, FirstUNet.KIND);
        return weights.kind().equals(TraceModel.KIND)
                ? Optional.of(WeightsFile.fitted(start, () -> TraceModel.of(weights)))
                        .filter(model -> model.traceNetwork().layers().equals(TraceNetwork.LAYERS)
                                && model.beatNetwork().layers().equals(BeatNetwork.LAYERS))
                : Optional.empty();
    }

    private Path checkpoint(int stage) {
        return TrainingRun.beside(out, "." + (stage + 1) + ".checkpoint");
    }

    private Corpus corpus() throws UserException {
        return Corpus.read(supplies.data, recipe.sources(), supplies.heldOut);
    }

    private Mixtures training(Corpus corpus) {
        return new Mixtures(recipe.shares(), corpus::training, supplies.trainingNoise);
    }

    private Examples finishing(Mixtures mixtures) {
        return mixtures.finishing(supplies.recordedTiming, recipe.finishing());
    }

    private Mixtures heldOut(Corpus corpus) {
        return new Mixtures(recipe.shares(), corpus::validation, supplies.validationNoise);
    }

    private TrainingRun.Outcome train(
            TrainingRun run,
            UNetDescent descent,
            Function<Random, List<UNetDescent.Lesson>> batches,
            double rateShare,
            TrainingRun.Validation validation,
            Progress progress)
            throws UserException {
        runs.add(run);
        return run.run(
                new UNetLearner(descent, batches, rateShare * LEARNING_RATE, recipe.seed() + run.steps()),
                validation,
                progress,
                curve -> {});
    }

    private BeatLessons lessons(Mixtures mixtures, TrainedUNet network, int count, Progress progress) {
        Examples examples = finishing(mixtures);
        List<BeatLesson> lessons = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            progress.report((double) i / count, "Reading examples for the beat network");
            Random random = Learner.random(-recipe.seed(), i);
            lessons.add(BeatLesson.of(
                    examples.draw(random, LabelledTrace.index(LESSON_SECONDS[i % LESSON_SECONDS.length])),
                    network,
                    random));
        }
        return new BeatLessons(
                lessons.stream().filter(lesson -> lesson.count() > 0).toList());
    }
}
