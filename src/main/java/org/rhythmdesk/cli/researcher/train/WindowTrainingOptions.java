package org.rhythmdesk.cli.researcher.train;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.smf.SmfData;
import org.rhythmdesk.training.window.WindowSet;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of the commands that train on windows. */
final class WindowTrainingOptions {
    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Parameters(
            arity = "1..*",
            paramLabel = "PATH",
            description = "A window table, or files and folders of recordings with reference beats, or both.")
    List<Path> paths = new ArrayList<>();

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "The model file to write (.rdm). The learning curve goes beside it.")
    Path out = Path.of("");

    @Option(
            names = "--noise",
            arity = "1..*",
            paramLabel = "PATH",
            description = "Recordings of noise alone, to add to the training windows.")
    List<Path> noise = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    WindowSet read(boolean augmented, Progress progress) throws UserException {
        return SmfData.read(paths, noise, reading.toReadOptions(), augmented, seed, progress);
    }
}
