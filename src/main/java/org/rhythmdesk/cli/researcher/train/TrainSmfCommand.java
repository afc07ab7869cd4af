package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.detect.smf.SmfChain;
import org.rhythmdesk.detect.smf.SmfDesign;
import org.rhythmdesk.detect.smf.SmfPolicy;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.neural.Weights;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.smf.Reward;
import org.rhythmdesk.training.smf.SmfPlan;
import org.rhythmdesk.training.smf.SmfTraining;
import org.rhythmdesk.training.window.BlendedWindows;
import org.rhythmdesk.training.window.WindowSet;
import org.rhythmdesk.training.window.WindowTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk train smf}. */
@Command(
        name = "smf",
        description =
                "Trains a Sequential Matched Filter. Run it again after an interruption, and it goes on from its checkpoint.")
public final class TrainSmfCommand extends Subcommand {
    @Mixin
    private WindowTrainingOptions training = new WindowTrainingOptions();

    @Option(names = "--algorithm", paramLabel = "ppo|sac|supervised", description = "Default: ppo.")
    private SmfPlan.Algorithm algorithm = SmfPlan.Algorithm.PPO;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Steps of the environment, or of the optimiser if supervised. Default: 100000, or 5000.")
    private @Nullable Long steps;

    @Option(
            names = "--filter-steps",
            paramLabel = "N",
            description = "How many templates are applied in a row. Default: 3.")
    private int filterSteps = 3;

    @Option(names = "--taps", paramLabel = "N", description = "The length of a template. Default: 8.")
    private int taps = 8;

    @Option(names = "--reward", paramLabel = "rates|counts|f1", description = "Default: rates.")
    private Reward reward = Reward.RATES;

    @Option(names = "--start", paramLabel = "MODEL", description = "A model to refine, such as a supervised start.")
    private @Nullable Path start;

    @Option(names = "--published", description = "Uses the paper's settings, and no augmentation of a window table.")
    private boolean published;

    @Override
    public Integer call() throws UserException {
        var plan = new SmfPlan(
                algorithm,
                filterSteps,
                taps,
                reward,
                steps != null ? steps : algorithm.usualSteps(),
                training.seed,
                published);
        try {
            plan.checked();
        } catch (UserException wrong) {
            throw wrongUsage(String.valueOf(wrong.getMessage()));
        }
        Weights origin = start == null ? null : WeightsFile.read(ProtectedFiles.input(start), SmfDesign.MODEL_KIND);
        WholeFile.check(training.out);
        WindowSet data = training.read(!published, progress());
        Weights model = new SmfTraining(plan, data, origin)
                .trainTo(training.out, progress(), curve -> {})
                .model();
        print(
                "Wrote %s: validation F1 %.4f at threshold %.2f",
                training.out, model.number("validationF1"), model.number("threshold"));
        WindowSet tabled = data instanceof BlendedWindows blend ? blend.table() : data;
        if (tabled instanceof WindowTable table && !table.test().isEmpty()) {
            try (var policy = new SmfPolicy(model)) {
                BeatScore score = WindowTable.score(table.test(), policy::outputsOfRaw, SmfChain.PEAK_HEIGHT);
                print(
                        "Test split: precision %.4f, recall %.4f, F1 %.4f",
                        score.precision(), score.recall(), score.f1());
            }
        }
        return 0;
    }
}
