package org.rhythmdesk.evaluation.ear;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.detect.deepmf.DeepMfDetector;
import org.rhythmdesk.detect.deepmf.DeepMfInput;
import org.rhythmdesk.detect.deepmf.DeepMfNetwork;
import org.rhythmdesk.detect.deepmf.DeepMfResult;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.detect.ear.EarResult;
import org.rhythmdesk.detect.ear.EarTracker;
import org.rhythmdesk.detect.ear.HilbertMatchedFilter;
import org.rhythmdesk.detect.ear.PlainMatchedFilter;
import org.rhythmdesk.detect.smf.SmfDetector;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.DeepMfTraining;
import org.rhythmdesk.training.ear.EarCorpus;
import org.rhythmdesk.training.ear.EarRecording;
import org.rhythmdesk.training.ear.TrackerTraining;
import org.rhythmdesk.training.smf.Reward;
import org.rhythmdesk.training.smf.SmfPlan;
import org.rhythmdesk.training.smf.SmfTraining;

/**
 * Scores ear detectors on unseen subjects. Within a fold, templates, noise, checkpoints and thresholds all come from
 * the training subjects alone.
 *
 * @param pauseCopies how many copies of each clear recording get {@link ConstructedPauses}
 */
public record EarCrossValidation(SubjectFolds folds, int pauseCopies) {
    public EarCrossValidation(SubjectFolds folds) {
        this(folds, 0);
    }
    /** The result of each detector that one trained model gives, by name. */
    @FunctionalInterface
    private interface Fold {
        void run(int fold, Progress progress, BiConsumer<String, EarScores.Scored> results) throws UserException;
    }

    /** Scores the detectors that need no network: the tracker, and the paper's two baselines. */
    public List<EarScores> withoutNetworks(Progress progress) throws UserException {
        return each(progress, (fold, stage, results) -> {
            EarModel model = TrackerTraining.train(folds.training(fold), stage);
            for (EarRecording truth : folds.test(fold)) {
                Lead lead = truth.recording().lead();
                EarResult tracked = new EarTracker(model).inspect(lead);
                results.accept(
                        "auto",
                        new EarScores.Scored(truth, tracked.beats(), tracked.hasHeartbeat(), List.of())
                                .withPauses(pauseCopies, new EarTracker(model)));
                results.accept(
                        "mf-ht",
                        new EarScores.Scored(truth, new HilbertMatchedFilter(null).detect(lead), true, List.of()));
                float[] output = new PlainMatchedFilter(model).output(lead);
                results.accept(
                        "mf",
                        swept(
                                truth,
                                model.matchThreshold(),
                                8,
                                threshold -> PlainMatchedFilter.beats(output, threshold)));
            }
        });
    }

    /** @param models where each fold's model is kept, and taken from if it is of the same training; null to keep none */
    public List<EarScores> deepMf(DeepMfTraining.Plan plan, @Nullable Path models, Progress progress)
            throws UserException {
        String name = plan.fromTemplate() ? "deep-mf" : "deep-mf-random";
        return each(progress, (fold, stage, results) -> {
            var training = new DeepMfTraining(plan, EarCorpus.of(folds.training(fold), plan.seed()));
            Path file = models == null ? null : models.resolve(name + "-fold" + (fold + 1) + WeightsFile.EXTENSION);
            Weights kept = file != null && Files.exists(file) ? WeightsFile.read(file, DeepMfNetwork.MODEL_KIND) : null;
            Weights model = kept != null && kept.text("training").equals(training.identity())
                    ? kept
                    : training.train(file, stage).model();
            try (var detector = new DeepMfDetector(model)) {
                for (EarRecording truth : folds.test(fold)) {
                    DeepMfResult result = detector.inspect(truth.recording().lead());
                    results.accept(
                            name,
                            swept(
                                            truth,
                                            result.threshold(),
                                            0.6,
                                            threshold -> result.withThreshold(threshold)
                                                    .beats())
                                    .withPauses(pauseCopies, detector));
                    DeepMfResult plain = detector.asPublished(result);
                    results.accept(
                            name + ", paper's peaks",
                            swept(
                                    truth,
                                    plain.threshold(),
                                    0.6,
                                    threshold -> plain.withThreshold(threshold).beats()));
                    if (DeepMfInput.takesMatch(model)) {
                        DeepMfResult unaided = detector.asPublished(
                                detector.inspectUnadapted(truth.recording().lead()));
                        results.accept(
                                name + ", kernels alone",
                                swept(
                                        truth,
                                        unaided.threshold(),
                                        0.6,
                                        threshold ->
                                                unaided.withThreshold(threshold).beats()));
                    }
                }
            }
        });
    }

    /** An SMF with a supervised start, which is where nearly all of the shipped ear SMF's skill comes from. */
    public List<EarScores> smf(int steps, long seed, Progress progress) throws UserException {
        return each(progress, (fold, stage, results) -> {
            var plan = new SmfPlan(SmfPlan.Algorithm.SUPERVISED, 3, 8, Reward.RATES, steps, seed, false);
            try (var detector = new SmfDetector(new SmfTraining(
                            plan, EarCorpus.of(folds.training(fold), seed).windows(), null)
                    .train(stage)
                    .model())) {
                for (EarRecording truth : folds.test(fold)) {
                    results.accept(
                            "smf",
                            new EarScores.Scored(
                                    truth, detector.detect(truth.recording().lead()), true, List.of()));
                }
            }
        });
    }

    private static EarScores.Scored swept(
            EarRecording truth, double threshold, double highest, DoubleFunction<Beats> beatsAt) {
        return new EarScores.Scored(
                truth,
                beatsAt.apply(threshold),
                true,
                PrecisionRecall.curve(
                        highest, truth.beats(), truth.recording().lead().durationSeconds(), beatsAt));
    }

    private List<EarScores> each(Progress progress, Fold work) throws UserException {
        Map<String, List<EarScores.Scored>> results = new LinkedHashMap<>();
        for (int fold = 0; fold < folds.count(); fold++) {
            String prefix = "Fold " + (fold + 1) + " of " + folds.count() + ": ";
            Progress stage = progress.stage((double) fold / folds.count(), (fold + 1.0) / folds.count());
            work.run(
                    fold,
                    (fraction, message) -> stage.report(fraction, prefix + message),
                    (name, scored) -> results.computeIfAbsent(name, key -> new ArrayList<>())
                            .add(scored));
        }
        return results.entrySet().stream()
                .map(entry -> new EarScores(entry.getKey(), List.copyOf(entry.getValue())))
                .toList();
    }
}
