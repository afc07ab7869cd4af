package org.rhythmdesk.cli.clinician;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.TerminalProgress;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.store.Location;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code rhythmdesk analyze}. */
@Command(name = "analyze", description = "Analyses files or folders, and stores nothing.")
public final class AnalyzeCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Recordings, or folders of them.")
    List<Path> paths = new ArrayList<>();

    @Option(names = "--json", description = "Prints one JSON object a line, in place of a table.")
    boolean json;

    @Mixin
    ReadingOptions reading = new ReadingOptions();

    @Mixin
    AnalysisOptions analysis = new AnalysisOptions();

    @Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    private record Result(String line, List<String> warnings) {}

    @Override
    public Integer call() throws UserException {
        return analyze(paths, reading.toReadOptions(), analyzer(), json, out(), err());
    }

    /** If a workspace is named, its atlas and limits are used, so that the results match those of an import. */
    private Analyzer analyzer() throws UserException {
        if (workspace.workspace == null) {
            return analysis.analyzer();
        }
        Desk.Request request = workspace.request(this, analysis);
        if (request.location() instanceof Location.Local local && !Files.exists(local.file())) {
            err().println(local + ": there is no workspace here yet, so the default settings were used");
            return analysis.analyzer();
        }
        try (Desk desk = WorkspaceOptions.open(this, request)) {
            return desk.analyzer();
        }
    }

    /** Prints each recording's result, and returns the exit status. */
    public static int analyze(
            List<Path> paths, ReadOptions options, Analyzer analyzer, boolean json, PrintWriter out, PrintWriter err) {
        Refusals refusals = new Refusals(err);
        Consumer<String> lines = json ? out::println : new AnalysisTable(out)::print;
        List<Path> files = refusals.recordingsAmong(paths);
        if (json && files.isEmpty()) {
            paths.forEach(folder -> out.println(AnalysisJson.refusal(folder, Refusals.noRecordingIn(folder))));
        }
        Batch.run(
                files,
                file -> {
                    Recording recording = Recordings.read(file, options);
                    Analysis result = analyzer.analyze(recording);
                    return new Result(
                            json
                                    ? AnalysisJson.of(file, recording.lead(), result)
                                    : AnalysisTable.row(recording, result),
                            result.warnings());
                },
                (file, result) -> {
                    lines.accept(result.line);
                    result.warnings.forEach(warning -> err.println(file + ": " + warning));
                },
                (file, refusal) -> {
                    if (json) {
                        out.println(AnalysisJson.refusal(file, refusal));
                    }
                    refusals.accept(refusal);
                },
                new TerminalProgress(err));
        return refusals.status();
    }
}
