package org.rhythmdesk.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Log;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.io.source.files.ProtectedFiles;
import org.rhythmdesk.io.source.files.Scratch;
import org.rhythmdesk.task.Faults;
import org.rhythmdesk.task.UserException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

/** The program's entry point. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Log.start(AppFolders.ofUser());
        Scratch.keepJournalIn(AppFolders.ofUser().scratchJournals());
        System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
    }

    /** Runs a command line and returns its exit status: 0 done, 1 some input was refused, 2 wrong usage. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine line = Commands.toParse(args);
        line.getCommandSpec()
                .version("RhythmDesk "
                        + Objects.requireNonNullElse(
                                Main.class.getPackage().getImplementationVersion(), "(development build)"))
                .addOption(CommandLine.Model.OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Shows the version.")
                        .build());
        int status = line.setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionStrategy(Main::execute)
                .setExecutionExceptionHandler(Main::explain)
                .execute(args);
        if (out.checkError()) {
            err.println("The results could not all be written to standard output");
            status = Math.max(status, Refusals.REFUSED);
        }
        err.flush();
        return status;
    }

    /** Only the last command runs, so whatever stands before its name would be lost without a word. */
    private static int execute(CommandLine.ParseResult parsed) {
        for (CommandLine.ParseResult outer = parsed; outer.hasSubcommand(); outer = outer.subcommand()) {
            if (!outer.matchedArgs().isEmpty() && !outer.isUsageHelpRequested() && !outer.isVersionHelpRequested()) {
                CommandLine.Model.CommandSpec inner = outer.subcommand().commandSpec();
                throw new CommandLine.ParameterException(
                        inner.commandLine(),
                        "Put options and paths after the command's name: " + inner.qualifiedName() + " ...");
            }
        }
        RootCommand root = parsed.commandSpec().commandLine().getCommand();
        ProtectedFiles.Protection inputs = ProtectedFiles.ofInputs();
        try (inputs) {
            return root.debug ? executeWithDebugLog(parsed) : new CommandLine.RunLast().execute(parsed);
        } catch (OutOfMemoryError full) {
            parsed.commandSpec().commandLine().getErr().println(Faults.describe(full));
            return Refusals.REFUSED;
        }
    }

    private static int executeWithDebugLog(CommandLine.ParseResult parsed) {
        Runnable stop = Log.debugTo(parsed.commandSpec().commandLine().getErr());
        Logger log = LoggerFactory.getLogger(Main.class);
        try {
            log.debug(
                    "{} on Java {}, {} {}, with {} processors and up to {} MB",
                    parsed.commandSpec().version()[0],
                    Runtime.version(),
                    System.getProperty("os.name"),
                    System.getProperty("os.arch"),
                    Runtime.getRuntime().availableProcessors(),
                    Runtime.getRuntime().maxMemory() >> 20);
            return new CommandLine.RunLast().execute(parsed);
        } catch (CommandLine.ExecutionException failure) {
            log.debug(
                    "The command stopped",
                    Faults.withoutMessages(Objects.requireNonNullElse(failure.getCause(), failure)));
            throw failure;
        } finally {
            stop.run();
        }
    }

    private static int explain(Exception failure, CommandLine line, CommandLine.ParseResult parsed) {
        if (failure instanceof UserException) {
            line.getErr().println(failure.getMessage());
        } else {
            LoggerFactory.getLogger(Main.class).error("A command failed", failure);
            line.getErr().println("RhythmDesk failed unexpectedly (" + failure + "). The log has the details.");
        }
        return Refusals.REFUSED;
    }

    private static PrintWriter writer(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8), true);
    }
}
