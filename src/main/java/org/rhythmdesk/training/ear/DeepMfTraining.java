package org.rhythmdesk.training.ear;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.deepmf.DeepMfDetector;
import org.rhythmdesk.detect.deepmf.DeepMfInput;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.DeepMfResult;
import org.rhythmdesk.detect.ear.EarSignal;
import org.rhythmdesk.detect.ear.OwnBeat;
import org.rhythmdesk.neural.EngineUnavailableException;
import org.rhythmdesk.neural.ParameterSet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;
import org.rhythmdesk.training.window.WindowSet;

/**
 * Deep-MF's two stages (section II-C): encoder and decoder learn to give the reference ECG, then the classifier learns
 * the R-peaks from the frozen encoder's latent. Both minimise the squared error, in batches of 10.
 */
public final class DeepMfTraining {
    private static final int BATCH = 10;
    private static final int LENGTH = DeepMfInput.WINDOW_SAMPLES;
    private static final double LEARNING_RATE = 2e-3;
    private static final double PUBLISHED_DROPOUT = 0.5;

    /** The share of windows shown without the own-beat match, so that the kernels learn to find beats unaided. */
    private static final double UNAIDED_SHARE = 0.25;

    /** The share shown upside down, with the match: a two-sided QRS has no plain polarity, so the detector can choose wrongly. */
    private static final double INVERTED_SHARE = 0.15;

    private static final int VALIDATIONS = 5;
    private static final int VALIDATION_WINDOWS = 200;
    private static final double[] THRESHOLDS =
            IntStream.rangeClosed(3, 50).mapToDouble(i -> i / 200.0).toArray();

    /**
     * @param steps of the first stage; the second takes a third as many
     * @param published whether to use the paper's third input and its dropout of a half
     */
    public record Plan(boolean fromTemplate, int steps, boolean published, long seed) {
        public String description() {
            return String.format(
                    Locale.ROOT,
                    "%s initialisation, %d steps, seed %d%s",
                    fromTemplate ? "template" : "random",
                    steps,
                    seed,
                    published ? ", published settings" : "");
        }
    }

    /** @param decoding the first stage, whose score is minus the mean absolute error of the decoded ECG */
    public record Trained(Weights model, TrainingRun.Outcome decoding) {}

    private record Example(DeepMfInput input, float[] reference, float[] peaks, Beats beats) {}

    private record Batch(Tensor inputs, Tensor references, Tensor peaks) {}

    private final Plan plan;
    private final String identity;
    private final List<Example> training;
    private final List<Example> validation;
    private final int[] lottery;
    private final float[] genericBeat;

    public DeepMfTraining(Plan plan, EarCorpus corpus) {
        this.plan = plan;
        identity = plan.description() + "; " + corpus.description();
        training = corpus.training().stream()
                .map(recording -> example(recording, plan))
                .toList();
        validation = corpus.validation().stream()
                .map(recording -> example(recording, plan))
                .toList();
        genericBeat = meanBeat(training, example -> example.input().channels().get(0));
        // A recording is drawn once for every 10 s of it, less one.
        lottery = IntStream.range(0, training.size())
                .flatMap(i -> IntStream.generate(() -> i)
                        .limit(Math.max(1, Math.min(30, training.get(i).input().length() / 2500 - 1))))
                .toArray();
    }

    /** The plan and the data in words, which the model file keeps as its {@code training}. */
    public String identity() {
        return identity;
    }

    private static Example example(Recording recording, Plan plan) {
        DeepMfInput input = DeepMfInput.of(recording.lead());
        Beats beats = Objects.requireNonNull(recording.referenceBeats());
        if (!plan.published()) {
            // Each stretch is matched with the mean of the other stretches' beats, so the match does not give its beats
            // away.
            input = input.withMatch(OwnBeat.logRatio(input.channels().get(0), beats));
        }
        float[] peaks = new float[input.length()];
        for (double seconds : beats.seconds()) {
            int peak = Math.min(peaks.length, EarSignal.sampleAt(seconds));
            Arrays.fill(peaks, Math.max(0, peak - 1), Math.min(peaks.length, peak + 2), 1);
        }
        return new Example(input, Objects.requireNonNull(recording.reference()).millivolts(), peaks, beats);
    }

    /** @param file the model file beside which checkpoints are kept; null for none */
    public Trained train(@Nullable Path file, Progress progress) throws UserException {
        var first = new TrainingRun(
                identity,
                plan.steps(),
                VALIDATIONS,
                file == null ? null : TrainingRun.beside(file, "-stage1.checkpoint"));
        var second = new TrainingRun(
                identity, plan.steps() / 3, 1, file == null ? null : TrainingRun.beside(file, "-stage2.checkpoint"));
        var draws = new Random(plan.seed());
        Batch held = batch(() -> validation.get(draws.nextInt(validation.size())), VALIDATION_WINDOWS, draws);
        TrainingRun.Outcome decoding;
        try (Learner learner = new Supervised(
                DeepMfStart.autoencoder(
                        plan.seed(), plan.fromTemplate() ? meanBeat(training, Example::reference) : null),
                this::decodingLoss,
                LEARNING_RATE,
                plan.seed())) {
            decoding = first.run(learner, model -> -decodingError(model, held), progress.stage(0, 0.8), curve -> {});
        }
        var model = new Weights(DeepMfNetwork.MODEL_KIND, Map.of("training", identity), decoding.best());
        if (!plan.published()) {
            model = model.withTensors(
                    "", Map.of(DeepMfInput.GENERIC_BEAT, Tensor.vector(EarSignal.normalised(genericBeat))));
        }
        try (var frozen = new ParameterSet(decoding.best());
                Learner learner = new Supervised(
                        DeepMfStart.classifier(plan.seed()),
                        (trained, scope, random) -> peakLoss(frozen, trained, scope, random),
                        LEARNING_RATE,
                        plan.seed() + 1)) {
            model = tuned(model.withTensors(
                    "",
                    second.run(learner, classifier -> 0, progress.stage(0.8, 1), curve -> {})
                            .best()));
        }
        if (file != null) {
            WeightsFile.write(file, model);
            decoding.writeCurve(TrainingRun.beside(file, "-curve.csv"), "negative_validation_error");
        }
        first.discardCheckpoint();
        second.discardCheckpoint();
        return new Trained(model, decoding);
    }

    private NDArray decodingLoss(ParameterSet parameters, NDManager scope, Random random) {
        Batch batch = trainingBatch(random);
        NDArray latent = DeepMfNetwork.latent(parameters, batch.inputs().in(scope), layer -> dropped(layer, random));
        return DeepMfNetwork.decode(parameters, latent)
                .sub(batch.references().in(scope))
                .square()
                .mean();
    }

    private NDArray peakLoss(ParameterSet encoder, ParameterSet classifier, NDManager scope, Random random) {
        Batch batch = trainingBatch(random);
        NDArray latent = DeepMfNetwork.latent(encoder, batch.inputs().in(scope), UnaryOperator.identity());
        return DeepMfNetwork.classify(classifier, latent)
                .sub(batch.peaks().in(scope))
                .square()
                .mean();
    }

    private NDArray dropped(NDArray layer, Random random) {
        if (!plan.published()) {
            return layer;
        }
        var draws = new SplittableRandom(random.nextLong());
        float[] mask = new float[(int) layer.size()];
        float kept = (float) (1 / (1 - PUBLISHED_DROPOUT));
        for (int i = 0; i < mask.length; i++) {
            mask[i] = draws.nextDouble() < PUBLISHED_DROPOUT ? 0 : kept;
        }
        return layer.mul(layer.getManager().create(mask, layer.getShape()));
    }

    private static double decodingError(Map<String, Tensor> model, Batch held) throws EngineUnavailableException {
        try (var parameters = new ParameterSet(model);
                NDManager scope = parameters.newScope()) {
            NDArray latent = DeepMfNetwork.latent(parameters, held.inputs().in(scope), UnaryOperator.identity());
            return DeepMfNetwork.decode(parameters, latent)
                    .sub(held.references().in(scope))
                    .abs()
                    .mean()
                    .getFloat();
        }
    }

    /** With the thresholds that give the best mean F1 on the validation subjects, for each rule of picking peaks. */
    private Weights tuned(Weights model) throws EngineUnavailableException {
        try (var detector = new DeepMfDetector(model.with("threshold", 0).with("publishedThreshold", 0))) {
            List<DeepMfResult> results = validation.stream()
                    .map(example -> detector.inspect(example.input(), false))
                    .toList();
            WindowSet.Tuning tuning = tune(results);
            return model.with("threshold", tuning.threshold())
                    .with("validationF1", tuning.f1())
                    .with(
                            "publishedThreshold",
                            tune(results.stream().map(detector::asPublished).toList())
                                    .threshold());
        }
    }

    private WindowSet.Tuning tune(List<DeepMfResult> results) {
        return WindowSet.Tuning.best(
                THRESHOLDS,
                threshold -> IntStream.range(0, results.size())
                        .mapToDouble(i -> BeatScore.of(
                                        validation.get(i).beats(),
                                        results.get(i).withThreshold(threshold).beats(),
                                        TrackerTraining.TOLERANCE_SECONDS)
                                .f1())
                        .average()
                        .orElse(0));
    }

    private static float[] meanBeat(List<Example> examples, Function<Example, float[]> signal) {
        float[] sum = new float[EarSignal.BEAT_SAMPLES];
        for (Example example : examples) {
            float[] beat = EarSignal.meanBeat(signal.apply(example), example.beats());
            for (int i = 0; i < sum.length; i++) {
                sum[i] += beat[i];
            }
        }
        return sum;
    }

    private Batch trainingBatch(Random random) {
        return batch(() -> training.get(lottery[random.nextInt(lottery.length)]), BATCH, random);
    }

    private Batch batch(Supplier<Example> examples, int size, Random random) {
        float[][] inputs = new float[size][];
        float[][] references = new float[size][];
        float[][] peaks = new float[size][];
        for (int i = 0; i < size; i++) {
            Example example = examples.get();
            int start = random.nextInt(Math.max(1, example.input().length() - LENGTH));
            inputs[i] = example.input().windows(start).values();
            double fate = plan.published() ? 1 : random.nextDouble();
            if (fate < UNAIDED_SHARE) {
                Arrays.fill(inputs[i], 2 * LENGTH, 3 * LENGTH, 0);
            } else if (fate < UNAIDED_SHARE + INVERTED_SHARE) {
                for (int sample = 0; sample < 2 * LENGTH; sample++) {
                    inputs[i][sample] = -inputs[i][sample];
                }
            }
            references[i] = Arrays.copyOfRange(example.reference(), start, start + LENGTH);
            peaks[i] = Arrays.copyOfRange(example.peaks(), start, start + LENGTH);
        }
        return new Batch(
                new Tensor(new long[] {size, 3, LENGTH}, Tensor.matrix(inputs).values()),
                Tensor.matrix(references),
                Tensor.matrix(peaks));
    }
}
