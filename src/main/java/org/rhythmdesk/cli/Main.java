package org.rhythmdesk.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Log;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** The program's entry point. */
public final class Main {
    /** The exit status when some input was refused. */
    static final int REFUSED = 1;

    private Main() {}

    public static void main(String[] args) {
        Log.start(AppFolders.ofUser());
        System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
    }

    /** Runs a command line and returns its exit status: 0 done, 1 some input was refused, 2 wrong usage. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = new CommandLine(new RootCommand());
        CommandLine train = new CommandLine(new TrainCommand());
        CommandLine evaluate = new CommandLine(new EvaluateCommand());
        CommandLine benchmark = new CommandLine(new BenchmarkCommand());
        line.addSubcommand(train).addSubcommand(evaluate).addSubcommand(benchmark);
        line.getCommandSpec()
                .version("RhythmDesk "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(development build)"))
                .addOption(CommandLine.Model.OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Shows the version.")
                        .build());
        CommandTree tree = new CommandTree(line, train, evaluate, benchmark);
        CoreCommands.addTo(tree);
        WorkspaceCommands.addTo(tree);
        ResearchCommands.addTo(tree);
        int status = line.setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler(Main::explain)
                .execute(args);
        out.flush();
        err.flush();
        return status;
    }

    private static int explain(Exception failure, CommandLine line, CommandLine.ParseResult parsed) {
        if (failure instanceof UserException) {
            line.getErr().println(failure.getMessage());
        } else {
            LoggerFactory.getLogger(Main.class).error("A command failed", failure);
            line.getErr().println("RhythmDesk failed unexpectedly (" + failure + "). The log has the details.");
        }
        return REFUSED;
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
    }
}
