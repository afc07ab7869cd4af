package org.rhythmdesk.training.trace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.trace.BeatNetwork;
import org.rhythmdesk.detect.trace.TraceDetector;
import org.rhythmdesk.detect.trace.TraceNetwork;
import org.rhythmdesk.detect.unet.FirstUNet;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.UNet;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.data.NoiseBank;
import org.rhythmdesk.training.run.Learner;
import org.rhythmdesk.training.run.Supervised;
import org.rhythmdesk.training.run.TrainingRun;

/**
 * Trains the default detector. The trace network first learns from what people labelled. It then labels the beats and P
 * waves that they did not, and learns on from those and from real waves laid on other rhythms. It can
 * then mark the beats of sustained ventricular tachycardia, and learns from those too. Last, the beat network
 * learns from what the finished trace network reads. Each stage resumes from its own checkpoint.
 *
 * @param data the folder that holds {@code mitdb}, {@code nstdb}, {@code episodes} and {@code more}
 * @param start a model to go on from, or null
 * @param steps the number of batches for the trace network, in its first two stages; the third adds a quarter as many
 */
public record TraceTraining(Path data, @Nullable Path start, int steps, long seed) {
    private static final double LEARNING_RATE = 3.5e-3;
    private static final int FIRST_STAGE_ONE_IN = 10;
    /** This share of each noise record is for training, and the rest for validation. */
    private static final double TRAINING_NOISE = 0.9;
    /** The lengths of the beat network's examples in seconds, taken in turn. */
    private static final int[] LESSON_SECONDS = {56, 56, 56, 28, 28, 10, 10};

    private static final int MOST_VALIDATION_LESSONS = 1000;

    /** Trains, writes the model with its learning curve beside it, and returns the trace network's validation score. */
    public double run(Path out, Progress progress) throws UserException {
        Weights from = startingWeights();
        Corpus corpus = Corpus.read(data);
        Mixtures training = new Mixtures(corpus::training, NoiseBank.read(data.resolve("nstdb"), 0, TRAINING_NOISE));
        Mixtures heldOut = new Mixtures(corpus::validation, NoiseBank.read(data.resolve("nstdb"), TRAINING_NOISE, 1));
        RecordedRhythms rhythms = RecordedRhythms.read(data.resolve("more/timing"), new Random(seed));
        TraceValidation validation = TraceValidation.draw(heldOut.marked(), new Random(seed));
        int firstSteps = Math.max(1, steps / FIRST_STAGE_ONE_IN);
        TrainingRun first = new TrainingRun(toString(), firstSteps, 1, TrainingRun.beside(out, ".first.checkpoint"));
        TrainingRun second = new TrainingRun(toString(), steps - firstSteps, 8, TrainingRun.beside(out, ".checkpoint"));
        TrainingRun third = new TrainingRun(toString(), steps / 4 + 1, 1, TrainingRun.beside(out, ".third.checkpoint"));
        TrainingRun last = new TrainingRun(toString(), steps / 4, 6, TrainingRun.beside(out, ".beats.checkpoint"));

        Map<String, Tensor> early = train(
                        first,
                        from.tensorsUnder(TraceDetector.TRACE_PREFIX),
                        new TraceLoss(training.labelled()),
                        LEARNING_RATE,
                        validation::score,
                        progress.stage(0, 0.08))
                .best();
        addModelLabels(corpus, new ModelLabels(early));
        TrainingRun.Outcome longest = train(
                second,
                early,
                new TraceLoss(training.all(rhythms)),
                LEARNING_RATE,
                validation::score,
                progress.stage(0.08, 0.72));
        ModelLabels labels = new ModelLabels(longest.best());
        corpus.all(Corpus.Group.VENTRICULAR_TACHYCARDIA)
                .forEach(one -> labels.addVentricularTachycardia(one, corpus.tachycardiaOf(one)));
        TrainingRun.Outcome trace = train(
                third,
                longest.best(),
                new TraceLoss(training.withTachycardia(rhythms)),
                LEARNING_RATE / 3,
                validation::score,
                progress.stage(0.72, 0.88));
        int lessons = Math.max(LESSON_SECONDS.length, steps * 2 / 3);
        BeatLoss taught = lessons(training, rhythms, trace.best(), lessons, progress.stage(0.88, 0.95));
        BeatLoss checked =
                lessons(heldOut, rhythms, trace.best(), Math.min(lessons, MOST_VALIDATION_LESSONS), Progress.NONE);
        TrainingRun.Outcome beats = train(
                last,
                from.tensorsUnder(TraceDetector.BEAT_PREFIX),
                taught,
                LEARNING_RATE,
                checked::score,
                progress.stage(0.95, 1));

        WeightsFile.write(
                out, model(trace.best(), beats.best()).with("steps", steps).with("seed", seed));
        longest.writeCurve(TrainingRun.beside(out, ".curve.csv"), "validation_f1");
        for (TrainingRun run : List.of(first, second, third, last)) {
            run.discardCheckpoint();
        }
        return trace.bestScore();
    }

    /** A model of the first release has other layers, so only its beat detection could be carried over, and is not. */
    private Weights startingWeights() throws UserException {
        Weights earlier = start == null ? null : WeightsFile.read(start, TraceDetector.KIND, FirstUNet.KIND);
        return earlier != null && earlier.kind().equals(TraceDetector.KIND)
                ? earlier
                : model(TraceNetwork.LAYERS.initialTensors(seed), BeatNetwork.LAYERS.initialTensors(seed));
    }

    private static Weights model(Map<String, Tensor> traceNetwork, Map<String, Tensor> beatNetwork) {
        return new Weights(TraceDetector.KIND, Map.of(), Map.of())
                .withTensors(TraceDetector.TRACE_PREFIX, traceNetwork)
                .withTensors(TraceDetector.BEAT_PREFIX, beatNetwork);
    }

    private TrainingRun.Outcome train(
            TrainingRun run,
            Map<String, Tensor> from,
            Supervised.Loss loss,
            double learningRate,
            TrainingRun.Validation validation,
            Progress progress)
            throws UserException {
        try (Supervised learner = new Supervised(from, loss, learningRate, seed + run.steps(), UNet::isHiddenWeight)) {
            return run.run(learner, validation, progress, curve -> {});
        }
    }

    private BeatLoss lessons(
            Mixtures mixtures, RecordedRhythms rhythms, Map<String, Tensor> network, int count, Progress progress) {
        Map<Integer, Examples> byLength = new HashMap<>();
        List<BeatLesson> lessons = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            progress.report((double) i / count, "Reading examples for the beat network");
            Random random = Learner.random(-seed, i);
            int length = LabelledTrace.index(LESSON_SECONDS[i % LESSON_SECONDS.length]);
            Examples examples = byLength.computeIfAbsent(length, any -> mixtures.lasting(length, rhythms));
            lessons.add(BeatLesson.of(examples.draw(random, length), network, random));
        }
        return new BeatLoss(
                lessons.stream().filter(lesson -> lesson.count() > 0).toList());
    }

    private static void addModelLabels(Corpus corpus, ModelLabels labels) {
        for (Corpus.Group group : List.of(Corpus.Group.MIT_BIH, Corpus.Group.HOLTER)) {
            corpus.all(group).forEach(labels::addPWaves);
        }
        for (Corpus.Group group : List.of(Corpus.Group.RHYTHM, Corpus.Group.RARE_RHYTHM)) {
            corpus.all(group).forEach(trace -> labels.addBeatsAndPWaves(trace, corpus.typeOfAllBeats(trace)));
        }
    }
}
