package org.rhythmdesk.training.run;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.neural.Tensor;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Runs a {@link Learner}, keeps the model that validates best, and checkpoints. Run again after an interruption, it
 * goes on from the checkpoint; one left by other settings or data is refused, not overwritten.
 *
 * @param identity the settings and data in words, by which a checkpoint is recognised
 * @param checkpoint null for a run too short to need one
 */
public record TrainingRun(
        String identity,
        long steps,
        int validations,
        @Nullable Path checkpoint) {
    private static final String KIND = "checkpoint";
    private static final long CHECKPOINT_NANOS = 20_000_000_000L;

    /** Scores a model on data that it was not trained on; higher is better. */
    @FunctionalInterface
    public interface Validation {
        double score(Map<String, Tensor> model) throws UserException;
    }

    /** @param best the model at the curve's highest point, the latest of equals */
    public record Outcome(Map<String, Tensor> best, List<CurvePoint> curve) {
        public double bestScore() {
            return curve.stream().mapToDouble(CurvePoint::validationScore).max().orElse(Double.NEGATIVE_INFINITY);
        }

        private Outcome with(Map<String, Tensor> model, CurvePoint point) {
            return new Outcome(
                    point.validationScore() >= bestScore() ? model : best,
                    Stream.concat(curve.stream(), Stream.of(point)).toList());
        }

        /** Writes the learning curve as CSV. */
        public void writeCurve(Path file, String scoreName) throws UserException {
            Stream<String> rows = curve.stream()
                    .map(point -> String.format(Locale.ROOT, "%d,%.5f", point.steps(), point.validationScore()));
            String text = rows.collect(Collectors.joining("\n", "steps," + scoreName + "\n", "\n"));
            WholeFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
        }
    }

    /** A file beside a model, named after it. */
    public static Path beside(Path model, String suffix) {
        return model.resolveSibling(model.getFileName().toString().replaceFirst("\\.rdm$", "") + suffix);
    }

    /** The checkpoint is left in place: {@link #discardCheckpoint} once the result is safe. */
    public Outcome run(Learner learner, Validation validation, Progress progress, Consumer<List<CurvePoint>> curve)
            throws UserException {
        int rounds = Math.toIntExact(Math.max(1, (steps + learner.stepsPerRound() - 1) / learner.stepsPerRound()));
        var outcome = new Outcome(Map.of(), List.of());
        int first = 0;
        if (checkpoint != null && Files.exists(checkpoint)) {
            Weights saved = WeightsFile.readOwn(checkpoint, KIND);
            if (!saved.text("identity").equals(identity)) {
                throw new UserException(
                        checkpoint,
                        "was left by a run with other settings or data (" + saved.text("identity")
                                + "); repeat that run to finish it, or delete this file");
            }
            first = saved.integer("rounds");
            learner.restore(new Weights(KIND, Map.of(), saved.tensorsUnder("learner.")), first);
            outcome = new Outcome(saved.tensorsUnder("best."), parseCurve(saved.text("curve")));
            curve.accept(outcome.curve());
        }
        // A checkpoint is written at once, so that a folder that cannot be written is found before the work and not
        // after it.
        save(learner, first, outcome);
        long savedAt = System.nanoTime();
        for (int done = first + 1; done <= rounds; done++) {
            learner.learn(done - 1, rounds);
            if ((long) done * validations / rounds > (done - 1L) * validations / rounds) {
                Map<String, Tensor> model = learner.model();
                outcome = outcome.with(
                        model, new CurvePoint((long) done * learner.stepsPerRound(), validation.score(model)));
                curve.accept(outcome.curve());
            }
            long now = System.nanoTime();
            if (done == rounds || now - savedAt > CHECKPOINT_NANOS) {
                save(learner, done, outcome);
                savedAt = now;
            }
            try {
                // The share of what was left at the start, so that the time left comes out right on resuming.
                progress.report(
                        (double) (done - first) / (rounds - first),
                        message(outcome, (long) done * learner.stepsPerRound()));
            } catch (CancellationException cancelled) {
                save(learner, done, outcome);
                throw cancelled;
            }
        }
        return outcome;
    }

    public void discardCheckpoint() throws UserException {
        if (checkpoint != null) {
            try {
                Files.deleteIfExists(checkpoint);
            } catch (IOException failure) {
                throw new UserException(checkpoint, failure);
            }
        }
    }

    private void save(Learner learner, int roundsDone, Outcome outcome) throws UserException {
        if (checkpoint != null) {
            String curve = outcome.curve().stream()
                    .map(point -> point.steps() + ":" + point.validationScore())
                    .collect(Collectors.joining(" "));
            WeightsFile.write(
                    checkpoint,
                    new Weights(KIND, Map.of("identity", identity, "curve", curve), Map.of())
                            .with("rounds", roundsDone)
                            .withTensors("learner.", learner.state())
                            .withTensors("best.", outcome.best()));
        }
    }

    private static List<CurvePoint> parseCurve(String text) {
        return Arrays.stream(text.split(" "))
                .filter(point -> !point.isEmpty())
                .map(point -> point.split(":"))
                .map(parts -> new CurvePoint(Long.parseLong(parts[0]), Double.parseDouble(parts[1])))
                .toList();
    }

    private String message(Outcome outcome, long stepsDone) {
        String step = "Step " + Math.min(steps, stepsDone) + " of " + steps;
        return outcome.curve().isEmpty()
                ? step
                : String.format(Locale.ROOT, "%s, best validation score %.4f", step, outcome.bestScore());
    }
}
