package org.rhythmdesk.cli;

import org.rhythmdesk.cli.common.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code rhythmdesk completion}. */
@Command(
        name = "completion",
        description = "Prints a completion script for bash and zsh. Use it as: source <(rhythmdesk completion)")
final class CompletionCommand extends Subcommand {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash("rhythmdesk", commandLine().getParent()));
        return 0;
    }
}
