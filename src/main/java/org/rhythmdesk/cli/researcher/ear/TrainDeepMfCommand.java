package org.rhythmdesk.cli.researcher.ear;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.ear.EarCrossValidation;
import org.rhythmdesk.evaluation.ear.EarScores;
import org.rhythmdesk.evaluation.ear.SubjectFolds;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.DeepMfTraining;
import org.rhythmdesk.training.ear.EarCorpus;
import org.rhythmdesk.training.ear.EarRecording;
import org.rhythmdesk.training.run.TrainingRun;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk train deep-mf}. */
@Command(
        name = "deep-mf",
        description =
                "Cross-validates Deep-MF by subject, then trains it on everybody. Run it again after an interruption, and it goes on.")
public final class TrainDeepMfCommand extends Subcommand {
    /** How the first kernels start. */
    enum Start {
        TEMPLATE,
        RANDOM
    }

    @Mixin
    private EarFolderOptions folder = new EarFolderOptions();

    @Mixin
    private DeepMfOptions options = new DeepMfOptions();

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "The model file to write (.rdm). The curve and the folds' models go beside it.")
    private Path out = Path.of("");

    @Option(
            names = "--init",
            paramLabel = "template|random",
            description = "How the first kernels start. Default: template.")
    private Start start = Start.TEMPLATE;

    @Option(
            names = "--folds",
            paramLabel = "N",
            description = "Folds of subjects; 0 to skip the cross-validation. Default: 3.")
    private int folds = 3;

    @Override
    public Integer call() throws UserException {
        DeepMfTraining.Plan plan = options.plan(start == Start.TEMPLATE);
        List<EarRecording> recordings = folder.read(progress());
        if (folds != 0) {
            List<EarScores> scores = new EarCrossValidation(SubjectFolds.of(recordings, folds))
                    .deepMf(plan, TrainingRun.beside(out, "-folds"), progress());
            EarScoreTable.printHeader(this);
            EarScoreTable.print(this, scores);
        }
        Weights model = new DeepMfTraining(plan, EarCorpus.of(recordings, plan.seed()))
                .train(out, progress())
                .model();
        print(
                "Wrote %s: validation F1 %.4f at threshold %.2f",
                out, model.number("validationF1"), model.number("threshold"));
        return 0;
    }
}
