package org.rhythmdesk.cli.researcher.train;

import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.task.UserException;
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
public final class TrainBiRnnCommand extends Subcommand {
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
        Weights model = SampleClassifier.biRnn(training.seed)
                .trainTo(
                        training.out,
                        data,
                        new SampleClassifier.Plan(steps, BATCH, VALIDATIONS, training.seed),
                        progress());
        print("Wrote %s: validation F1 %.4f", training.out, model.number("validationF1"));
        return 0;
    }
}
