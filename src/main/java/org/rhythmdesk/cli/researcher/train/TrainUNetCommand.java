package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.source.ProtectedFiles;
import org.rhythmdesk.io.source.WholeFile;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.unet.UNetTraining;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk train unet}. */
@Command(name = "unet", description = "Trains the U-Net beat detector. Run again, it resumes after an interruption.")
public final class TrainUNetCommand extends Subcommand {
    @Parameters(paramLabel = "FOLDER", description = "The folder that holds mitdb, nstdb and episodes.")
    Path data = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file to write.")
    Path out = Path.of("");

    @Option(names = "--steps", paramLabel = "N", description = "Batches of 22 crops. Default: ${DEFAULT-VALUE}.")
    int steps = 16_000;

    @Option(names = "--from", paramLabel = "FILE", description = "A U-Net model to go on training.")
    @Nullable
    Path start;

    @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Override
    public Integer call() throws UserException {
        if (steps < 1) {
            throw wrongUsage("--steps must be 1 or more");
        }
        if (start != null) {
            ProtectedFiles.input(start);
        }
        WholeFile.check(out);
        print("Wrote %s; validation F1 %.4f", out, new UNetTraining(data, start, steps, seed).run(out, progress()));
        return 0;
    }
}
