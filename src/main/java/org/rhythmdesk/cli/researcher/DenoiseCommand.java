package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.analysis.signals.Signals;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.denoise.Denoised;
import org.rhythmdesk.denoise.Denoiser;
import org.rhythmdesk.denoise.estimate.DenoiseMethod;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.io.Exports;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk denoise}. */
@Command(name = "denoise", description = "Writes every ECG lead denoised, at the same length and rate.")
public final class DenoiseCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "IN", description = "The recording.")
    private Path in = Path.of("");

    @Parameters(index = "1", paramLabel = "OUT", description = "A .csv, .edf or .hea file.")
    private Path out = Path.of("");

    @Option(
            names = "--method",
            paramLabel = "auto|hkf|rmgd|intra|inter",
            description = "Default: auto. The others are the paper's, and can repaint an unusual beat.")
    private DenoiseMethod method = DenoiseMethod.AUTO;

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = AnalysisOptions.DetectorName.class,
            description = "Finds the beats in the first lead. Default: auto.")
    private String detector = Detectors.AUTO;

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Override
    public Integer call() throws UserException {
        if (!Exports.canWriteSignals(out)) {
            throw wrongUsage("OUT must end in .csv, .edf or .hea");
        }
        Consumer<String> warnings = warning -> err().println(in + ": " + warning);
        List<Lead> all = Recordings.readEcgLeads(in, reading.toReadOptions(), warnings);
        Exports.requireApart(in, out);
        Lead first = all.get(0);
        List<Lead> leads = new ArrayList<>();
        for (Lead lead : all) {
            if (lead.rateHz() == first.rateHz() && lead.length() == first.length()) {
                leads.add(lead);
            } else {
                warnings.accept(lead.name() + " has another rate or length than " + first.name()
                        + " and was left out; denoise it with --channel");
            }
        }
        TraceReading waves =
                Signals.reading(first, Corrections.NONE, Detectors.named(detector, reading.kind), warnings);
        Denoised denoised = Denoiser.denoise(leads, waves, method);
        denoised.notes().forEach(warnings);
        Exports.signals(out, denoised.leads(), EpisodeFacts.NONE);
        return 0;
    }
}
