package org.rhythmdesk.cli.researcher.ear;

import java.nio.file.Path;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.detect.ear.EarModel;
import org.rhythmdesk.neural.WeightsFile;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.TrackerTraining;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rhythmdesk train ear-tracker}. */
@Command(
        name = "ear-tracker",
        description = "Learns the template and thresholds of the default ear detector and the plain matched filter.")
public final class TrainEarTrackerCommand extends Subcommand {
    @Mixin
    private EarFolderOptions folder = new EarFolderOptions();

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file to write (.rdm).")
    private Path out = Path.of("");

    @Override
    public Integer call() throws UserException {
        EarModel model = TrackerTraining.train(folder.read(progress()), progress());
        WeightsFile.write(out, model.weights());
        print(
                "Wrote %s: a heartbeat needs a log-likelihood ratio of %.2f a second",
                out, model.leastEvidencePerSecond());
        return 0;
    }
}
