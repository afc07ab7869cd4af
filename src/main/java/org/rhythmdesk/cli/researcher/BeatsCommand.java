package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk beats}. */
@Command(name = "beats", description = "Finds a recording's beats and writes them as CSV or as WFDB annotations.")
public final class BeatsCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "IN", description = "The recording.")
    Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT", description = "A .csv, .atr or .qrs file.")
    Path out = Path.of("");

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Mixin
    AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws UserException {
        if (!Exports.canWriteBeats(out)) {
            throw wrongUsage("OUT must end in .csv, .atr or .qrs");
        }
        Recording recording = Recordings.read(in, reading.toReadOptions());
        Exports.requireApart(in, out);
        Analysis result = analysis.analyzer().analyze(recording);
        result.warnings().forEach(warning -> err().println(in + ": " + warning));
        Exports.beats(out, result.beats(), recording.lead().rateHz());
        return 0;
    }
}
