package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Path;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.smf.SmfExperiment;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.window.WindowTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk evaluate smf}. */
@Command(
        name = "smf",
        description =
                "Runs the SMF paper's experiment and ablations on a window table. Run it again after an interruption, and it goes on.")
public final class EvaluateSmfCommand extends Subcommand {
    @Parameters(paramLabel = "TABLE", description = "A CSV with the columns split, peaks and millivolts.")
    private Path file = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the models and learning curves are kept. Default: smf-experiment.")
    private Path folder = Path.of("smf-experiment");

    @Option(names = "--ppo-steps", paramLabel = "N", converter = PositiveCount.class, description = "Default: 600000.")
    private int ppoSteps = 600_000;

    @Option(names = "--sac-steps", paramLabel = "N", converter = PositiveCount.class, description = "Default: 60000.")
    private int sacSteps = 60_000;

    @Option(
            names = "--baseline-steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Batches for the Bi-RNN and the U-Net. Default: 500.")
    private int baselineSteps = 500;

    @Option(names = "--ablation-steps", paramLabel = "N", description = "0 leaves the ablations out. Default: 100000.")
    private int ablationSteps = 100_000;

    @Option(names = "--seeds", paramLabel = "N", converter = PositiveCount.class, description = "For PPO. Default: 2.")
    private int seeds = 2;

    @Option(names = "--sac-seeds", paramLabel = "N", converter = PositiveCount.class, description = "Default: 1.")
    private int sacSeeds = 1;

    @Option(names = "--baseline-seeds", paramLabel = "N", converter = PositiveCount.class, description = "Default: 2.")
    private int baselineSeeds = 2;

    @Option(names = "--ablation-seeds", paramLabel = "N", converter = PositiveCount.class, description = "Default: 1.")
    private int ablationSeeds = 1;

    @Option(names = "--published", description = "Uses the paper's settings, and no augmentation.")
    private boolean published;

    @Override
    public Integer call() throws UserException {
        WindowTable table = WindowTable.read(file, !published);
        if (table.test().isEmpty()) {
            throw new UserException(file, "it has no rows whose split is test");
        }
        var experiment = new SmfExperiment(
                table,
                folder,
                new SmfExperiment.Sizes(
                        ppoSteps,
                        sacSteps,
                        baselineSteps,
                        ablationSteps,
                        seeds,
                        sacSeeds,
                        baselineSeeds,
                        ablationSeeds),
                published);
        print("Means on the %d test windows", table.test().size());
        print(
                "%-22s %5s %9s %7s %7s %15s %10s %7s",
                "method", "seeds", "precision", "recall", "F1", "F1 range", "validation", "paper");
        SmfExperiment.Row better = experiment.methods(progress(), this::printRow);
        print(
                "Chosen on validation data: %s, seed %d, test F1 %.4f",
                better.method(), better.chosen().seed(), better.chosen().test().f1());
        if (ablationSteps > 0) {
            print("Ablations with PPO, %d steps each", ablationSteps);
            experiment.ablations(progress(), this::printRow);
        }
        return 0;
    }

    private void printRow(SmfExperiment.Row row) {
        double[] f1 =
                row.runs().stream().mapToDouble(run -> run.test().f1()).sorted().toArray();
        print(
                "%-22s %5d %9.4f %7.4f %7.4f %8.4f-%.4f %10s %7s",
                row.method(),
                f1.length,
                row.mean(BeatScore::precision),
                row.mean(BeatScore::recall),
                row.mean(BeatScore::f1),
                f1[0],
                f1[f1.length - 1],
                Figures.text(row.chosen().validationF1(), 4),
                Figures.text(row.paperF1(), 4));
    }
}
