package org.rhythmdesk.cli.researcher.evaluate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.detect.smf.SmfDetector;
import org.rhythmdesk.evaluation.smf.SmfExperiment;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.recording.Kind;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarFolder;
import org.rhythmdesk.training.ear.EarWindows;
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
    @Parameters(
            paramLabel = "TABLE",
            description =
                    "A CSV with the columns split, peaks and millivolts; or a folder of ear recordings with reference leads.")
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

    @Option(
            names = "--score",
            split = ",",
            paramLabel = "NAME",
            description = "Trains nothing, and scores these on the test rows: smf-ppo, smf-sac or model files.")
    private List<String> trained = new ArrayList<>();

    @Override
    public Integer call() throws UserException {
        Kind lead = Files.isDirectory(file) ? Kind.EAR : Kind.ICM;
        WindowTable table = lead == Kind.EAR
                ? EarWindows.table(EarFolder.read(List.of(file), ReadOptions.DEFAULT, progress()), !published)
                : WindowTable.read(file, !published);
        if (table.test().isEmpty()) {
            throw new UserException(file, "it has no rows whose split is test");
        }
        var experiment = new SmfExperiment(
                table,
                lead,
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
                "%-22s %5s %9s %7s %7s %15s %10s %7s %9s",
                "method", "seeds", "precision", "recall", "F1", "F1 range", "validation", "paper", "ms/window");
        for (String name : trained) {
            if (!(Detectors.named(name, lead) instanceof SmfDetector detector)) {
                throw wrongUsage("--score takes SMF models, and " + name + " is none");
            }
            printRow(experiment.trained(FileNames.name(Path.of(name)), detector.policy()));
        }
        if (!trained.isEmpty()) {
            return 0;
        }
        List<SmfExperiment.Row> rows = new ArrayList<>();
        SmfExperiment.Row better = experiment.methods(progress(), row -> {
            rows.add(row);
            printRow(row);
        });
        printTests(rows);
        print(
                "Chosen on validation data: %s, seed %d, test F1 %.4f",
                better.method(), better.chosen().seed(), better.chosen().test().f1());
        if (ablationSteps > 0) {
            print("Ablations with PPO, %d steps each", ablationSteps);
            experiment.ablations(progress(), this::printRow);
        }
        return 0;
    }

    /** The paper's table 2: each sequential filter against each other method that learns. */
    private void printTests(List<SmfExperiment.Row> rows) {
        Map<Boolean, List<SmfExperiment.Row>> bySequential = rows.stream()
                .skip(1)
                .collect(Collectors.partitioningBy(row -> row.method().endsWith(" steps")));
        List<SmfExperiment.Row> rivals = bySequential.getOrDefault(false, List.of());
        print(
                "%-22s%s",
                "p by Welch's t-test",
                rivals.stream().map(row -> "%13s".formatted(row.method())).collect(Collectors.joining()));
        for (SmfExperiment.Row row : bySequential.getOrDefault(true, List.of())) {
            print(
                    "%-22s%s",
                    row.method(),
                    rivals.stream()
                            .map(rival -> "%13s".formatted(Figures.text(row.pValueAgainst(rival), 3)))
                            .collect(Collectors.joining()));
        }
    }

    private void printRow(SmfExperiment.Row row) {
        double[] f1 = row.scores();
        print(
                "%-22s %5d %9.4f %7.4f %7.4f %8.4f-%.4f %10s %7s %9.3f",
                row.method(),
                f1.length,
                row.mean(BeatScore::precision),
                row.mean(BeatScore::recall),
                row.mean(BeatScore::f1),
                f1[0],
                f1[f1.length - 1],
                Figures.text(row.chosen().validationF1(), 4),
                Figures.text(row.paperF1(), 4),
                row.milliseconds());
    }
}
