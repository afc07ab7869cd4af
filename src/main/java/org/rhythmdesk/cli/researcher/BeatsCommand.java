package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.trace.TraceDetector;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk beats}. */
@Command(name = "beats", description = "Finds a recording's beats and writes them as CSV or as WFDB annotations.")
public final class BeatsCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "IN", description = "The recording.")
    Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT", description = "A .csv, .atr or .qrs file.")
    Path out = Path.of("");

    @Option(
            names = "--types",
            description = "Also gives the beats of another detector than the default their types, which takes longer.")
    boolean types;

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
        Consumer<String> warnings = warning -> err().println(in + ": " + warning);
        recording.warnings().forEach(warnings);
        BeatDetector detector =
                Detectors.namedOrVote(analysis.detectorFor(recording.kind()), recording.kind(), warnings);
        Beats beats = types || detector instanceof TraceDetector
                ? Signals.reading(recording.lead(), Corrections.NONE, detector, warnings)
                        .beats()
                : Signals.timesAlone(recording.lead(), detector, warnings);
        Exports.beats(out, beats, recording.lead().rateHz());
        return 0;
    }
}
