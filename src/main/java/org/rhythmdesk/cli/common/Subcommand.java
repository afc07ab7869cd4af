package org.rhythmdesk.cli.common;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.task.Progress;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The base of every command: its output streams and its way to report wrong usage. */
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    /** Where results go. */
    public final PrintWriter out() {
        return commandLine().getOut();
    }

    /** Where progress and warnings go. */
    public final PrintWriter err() {
        return commandLine().getErr();
    }

    /** Prints a line of results, with numbers formatted the same in every locale. */
    public final void print(String format, Object... values) {
        out().println(String.format(Locale.ROOT, format, values));
    }

    /** An exception that ends the command with exit status 2. */
    public final ParameterException wrongUsage(String message) {
        return new ParameterException(commandLine(), message);
    }

    /** Progress on standard error, a line every few seconds, with the time left. */
    public final Progress progress() {
        return new TerminalProgress(err());
    }

    public final CommandLine commandLine() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
