package org.rhythmdesk.cli.researcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.analysis.BeatsAndGaps;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.Figures;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.hrv.Hrv;
import org.rhythmdesk.hrv.HrvFigures;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.report.HrvTable;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk hrv}. */
@Command(
        name = "hrv",
        description = "Prints heart-rate variability for each 25 s and overall. LF from 25 s is rough at best.")
public final class HrvCommand extends Subcommand {
    private static final String ROW = "%-14s %9s %8s %8s %9s %8s %8s %8s %6s";

    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Recordings, or folders of them.")
    private List<Path> paths = new ArrayList<>();

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    @Option(
            names = "--detector",
            paramLabel = "NAME",
            converter = AnalysisOptions.DetectorName.class,
            description = "Any detector, or a model file. Default: auto.")
    private String detector = Detectors.AUTO;

    @Option(names = "--annotated", description = "Uses the reference beats beside each file, and no detector.")
    private boolean annotated;

    @Option(names = "--csv", description = "Prints CSV in place of a table.")
    private boolean csv;

    @Override
    public Integer call() {
        var refusals = new Refusals(err());
        if (csv) {
            out().println(HrvTable.HEADER);
        }
        for (Path file : refusals.recordingsAmong(paths)) {
            try {
                Recording recording = Recordings.read(file, reading.toReadOptions());
                BeatsAndGaps found = BeatsAndGaps.of(recording, annotated ? BeatsAndGaps.REFERENCE : detector);
                found.warnings().forEach(warning -> err().println(file + ": " + warning));
                printResult(recording.name(), found.variability(recording.lead()));
            } catch (UserException refusal) {
                refusals.accept(refusal);
            }
        }
        return refusals.status();
    }

    private void printResult(String name, Hrv hrv) {
        if (csv) {
            HrvTable.rows(name, hrv).forEach(out()::println);
            return;
        }
        out().println(name);
        print(ROW, "span (s)", "intervals", "left out", "bpm", "RMSSD ms", "SDNN ms", "LF ms²", "HF ms²", "LF/HF");
        hrv.sections()
                .forEach(section -> printRow(
                        Math.round(section.span().startSeconds()) + "-"
                                + Math.round(section.span().endSeconds()),
                        section));
        printRow("overall", hrv.overall());
    }

    private void printRow(String span, HrvFigures figures) {
        print(
                ROW,
                span,
                figures.kept(),
                figures.leftOut(),
                Figures.text(figures.heartRateBpm(), 1),
                Figures.text(figures.rmssdMs(), 1),
                Figures.text(figures.sdnnMs(), 1),
                Figures.text(figures.lfMs2(), 0),
                Figures.text(figures.hfMs2(), 0),
                Figures.text(figures.lfToHf(), 2));
    }
}
