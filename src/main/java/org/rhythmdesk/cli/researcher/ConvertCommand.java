package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import java.util.List;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk convert}. */
@Command(name = "convert", description = "Writes the chosen lead at its own rate, as CSV, EDF+ or WFDB.")
public final class ConvertCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "IN", description = "The recording.")
    Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT", description = "A .csv, .edf or .hea file.")
    Path out = Path.of("");

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Override
    public Integer call() throws UserException {
        if (!Exports.canWriteSignals(out)) {
            throw wrongUsage("OUT must end in .csv, .edf or .hea; for beats, use the beats command");
        }
        Recording recording = Recordings.read(in, reading.toReadOptions());
        recording.warnings().forEach(warning -> err().println(in + ": " + warning));
        Exports.requireApart(in, out);
        Exports.signals(out, List.of(recording.lead()), recording.facts());
        return 0;
    }
}
