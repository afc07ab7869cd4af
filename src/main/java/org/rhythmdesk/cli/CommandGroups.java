package org.rhythmdesk.cli;

import picocli.CommandLine.Command;

/** The commands that only hold others. */
final class CommandGroups {
    private CommandGroups() {}

    @Command(name = "train", description = "Trains a model.")
    static final class Train {}

    @Command(name = "evaluate", description = "Scores against reference labels.")
    static final class Evaluate {}

    @Command(name = "benchmark", description = "Times the stages.")
    static final class Benchmark {}
}
