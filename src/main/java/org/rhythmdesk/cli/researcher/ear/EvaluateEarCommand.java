package org.rhythmdesk.cli.researcher.ear;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.evaluation.ear.EarCrossValidation;
import org.rhythmdesk.evaluation.ear.EarScores;
import org.rhythmdesk.evaluation.ear.SubjectFolds;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk evaluate ear}. */
@Command(name = "ear", description = "Cross-validates the ear detectors by subject.")
public final class EvaluateEarCommand extends Subcommand {
    private static final List<String> DETECTORS = List.of("auto", "deep-mf", "deep-mf-random", "smf");

    @Mixin
    private EarFolderOptions folder = new EarFolderOptions();

    @Mixin
    private DeepMfOptions options = new DeepMfOptions();

    @Option(
            names = "--detectors",
            split = ",",
            paramLabel = "NAME",
            description = "Any of auto (with mf and mf-ht), deep-mf, deep-mf-random and smf. Default: all.")
    private List<String> detectors = new ArrayList<>(DETECTORS);

    @Option(names = "--folds", paramLabel = "N", description = "Folds of subjects. Default: 3.")
    private int folds = 3;

    @Option(
            names = "--smf-steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Supervised steps for the SMF. Default: 1500.")
    private int smfSteps = 1500;

    @Option(names = "--models", paramLabel = "DIR", description = "Keeps each fold's Deep-MF there, and reuses it.")
    private @Nullable Path models;

    @Option(
            names = "--pauses",
            paramLabel = "N",
            description =
                    "Also tries auto and Deep-MF on N copies of each clear recording, with a pause made in every 30 s. Default: 0.")
    private int pauseCopies;

    @Option(names = "--each", description = "Also lists every recording.")
    private boolean each;

    @Override
    public Integer call() throws UserException {
        if (!DETECTORS.containsAll(detectors)) {
            throw wrongUsage("--detectors takes any of " + String.join(", ", DETECTORS));
        }
        var validation = new EarCrossValidation(SubjectFolds.of(folder.read(progress()), folds), pauseCopies);
        EarScoreTable.printHeader(this);
        for (String detector : detectors) {
            List<EarScores> scores = switch (detector) {
                case "auto" -> validation.withoutNetworks(progress());
                case "smf" -> validation.smf(smfSteps, options.seed, progress());
                default -> validation.deepMf(options.plan(detector.equals("deep-mf")), models, progress());
            };
            EarScoreTable.print(this, scores);
            for (EarScores.Scored scored : each ? scores.get(0).recordings() : List.<EarScores.Scored>of()) {
                print(
                        "  %-28s %-7s %10s %7.3f %10.3f %22s",
                        scored.truth().recording().name(),
                        scored.truth().tier().id(),
                        "",
                        scored.score().recall(),
                        scored.score().precision(),
                        scored.heartbeat() ? "" : "yes");
            }
        }
        return 0;
    }
}
