package org.rhythmdesk.cli.researcher.ear;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.training.ear.EarFolder;
import org.rhythmdesk.training.ear.EarRecording;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The recordings of a command that needs an ear lead beside a reference lead. */
final class EarFolderOptions {
    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Parameters(
            arity = "1..*",
            paramLabel = "PATH",
            description = "Files or folders of recordings with an ear lead and a reference lead.")
    List<Path> paths = new ArrayList<>();

    List<EarRecording> read(Progress progress) throws UserException {
        return EarFolder.read(paths, reading.toReadOptions(), progress);
    }
}
