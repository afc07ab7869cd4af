package org.rhythmdesk.cli.clinician;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.TerminalProgress;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.io.FilePart;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.store.database.Location;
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

    /** What is printed for one episode. A refused one has a line only in JSON. */
    private record Result(
            @Nullable String line,
            List<String> warnings,
            @Nullable UserException refusal) {}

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
                file -> analyzeParts(file, options, analyzer, json),
                (file, results) -> results.forEach(result -> {
                    if (result.line != null) {
                        lines.accept(result.line);
                    }
                    result.warnings.forEach(err::println);
                    if (result.refusal != null) {
                        refusals.accept(result.refusal);
                    }
                }),
                (file, refusal) -> {
                    if (json) {
                        out.println(AnalysisJson.refusal(file, refusal));
                    }
                    refusals.accept(refusal);
                },
                new TerminalProgress(err));
        return refusals.status();
    }

    private static List<Result> analyzeParts(Path file, ReadOptions options, Analyzer analyzer, boolean json)
            throws UserException {
        List<Result> results = new ArrayList<>();
        for (FilePart part : Recordings.parts(file, options)) {
            try {
                Recording recording = part.read();
                Analysis analysis = analyzer.analyze(recording);
                String source = file + (part.count() > 1 ? ", part " + part.number() : "") + ": ";
                results.add(new Result(
                        json
                                ? AnalysisJson.of(file, part.number(), recording, analysis)
                                : AnalysisTable.row(recording, analysis),
                        analysis.warnings().stream().map(source::concat).toList(),
                        null));
            } catch (UserException refusal) {
                if (part.count() == 1) {
                    throw refusal;
                }
                results.add(new Result(
                        json ? AnalysisJson.refusal(file, part.number(), refusal) : null, List.of(), refusal));
            }
        }
        return results;
    }
}
