package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.WholeFile;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.trace.TraceTraining;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk train unet}. */
@Command(
        name = "unet",
        description =
                "Trains the default detector, which reads beats, types, P waves and quality. Run again, it resumes after an interruption.")
public final class TrainUNetCommand extends Subcommand {
    @Parameters(paramLabel = "FOLDER", description = "The folder that holds mitdb, nstdb, episodes and more.")
    Path data = Path.of("");

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file to write.")
    Path out = Path.of("");

    @Option(
            names = "--steps",
            paramLabel = "N",
            description = "Batches of 11 stretches of up to 16 s. Default: ${DEFAULT-VALUE}.")
    int steps = 48_000;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description =
                    "A model to go on training. One of an earlier release has other layers, so training then starts afresh.")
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
        print(
                "Wrote %s; validation F1 %.4f",
                out, TraceTraining.standard(data, steps, seed, out).run(start, progress()));
        return 0;
    }
}
