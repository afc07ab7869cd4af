package org.rhythmdesk.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.cli.clinician.AnalyzeCommand;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.Launch;
import org.rhythmdesk.ui.WindowStart;
import picocli.CommandLine;

/** {@code rhythmdesk [PATH…]}. */
@CommandLine.Command(
        name = "rhythmdesk",
        description = "Reviews single-lead ECG. Without a command, it opens the window and imports the paths.")
final class RootCommand extends Subcommand {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @CommandLine.Option(
            names = "--debug",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Writes debug messages to standard error and the log.")
    boolean debug;

    @CommandLine.Parameters(paramLabel = "PATH", description = "Recordings, or folders of them.")
    List<Path> paths = new ArrayList<>();

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @CommandLine.Mixin
    ReadingOptions reading = new ReadingOptions();

    @CommandLine.Mixin
    AnalysisOptions analysis = new AnalysisOptions();

    @Override
    public Integer call() throws UserException {
        for (Path path : paths) {
            if (!Files.exists(path) && path.toString().matches("[a-z-]+")) {
                throw wrongUsage("'" + path + "' is neither a command nor a file");
            }
        }
        if (WindowStart.run(new Launch(workspace.request(this, analysis), paths, reading.toReadOptions()))) {
            return 0;
        }
        err().println("There is no display, so the window cannot open. Analysing "
                + (paths.isEmpty() ? "the simulated sample episodes" : "in the terminal")
                + " instead; nothing is stored.");
        if (!paths.isEmpty()) {
            return analyze(paths);
        }
        try (SampleFolder samples = SampleFolder.withTransmission()) {
            return analyze(List.of(samples.path()));
        }
    }

    private int analyze(List<Path> recordings) throws UserException {
        return AnalyzeCommand.analyze(recordings, reading.toReadOptions(), analysis.analyzer(), false, out(), err());
    }
}
