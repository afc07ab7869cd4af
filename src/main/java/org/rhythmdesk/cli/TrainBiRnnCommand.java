package org.rhythmdesk.cli;

import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.run.TrainingRun;
import org.rhythmdesk.training.window.SampleClassifier;
import org.rhythmdesk.training.window.WindowSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk train bi-rnn}. */
@Command(
        name = "bi-rnn",
        description =
                "Trains the bidirectional RNN baseline. Run it again after an interruption, and it goes on from its checkpoint.")
final class TrainBiRnnCommand extends Subcommand {
    private static final int BATCH = 32;
    private static final int VALIDATIONS = 2;

    @Mixin
    private WindowTrainingOptions training = new WindowTrainingOptions();

    @Option(
            names = "--steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Batches of 32 windows. Default: 2000.")
    private int steps = 2000;

    @Override
    public Integer call() throws UserException {
        WindowSet data = training.read(true, progress());
        var run = new TrainingRun(
                steps + " steps, seed " + training.seed + "; " + data.description(),
                steps,
                VALIDATIONS,
                TrainingRun.beside(training.out, ".checkpoint"));
        SampleClassifier.Trained trained =
                SampleClassifier.biRnn(training.seed).train(data, run, BATCH, training.seed, progress());
        WeightsFile.write(training.out, trained.model());
        trained.outcome().writeCurve(TrainingRun.beside(training.out, "-curve.csv"), "validation_f1");
        run.discardCheckpoint();
        print("Wrote %s: validation F1 %.4f", training.out, trained.outcome().bestScore());
        return 0;
    }
}
