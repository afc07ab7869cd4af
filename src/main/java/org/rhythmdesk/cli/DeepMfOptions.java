package org.rhythmdesk.cli;

import org.rhythmdesk.training.ear.DeepMfTraining;
import picocli.CommandLine.Option;

/** The options that size a Deep-MF training. */
final class DeepMfOptions {
    @Option(
            names = "--steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Batches in Deep-MF's first stage; the second takes a third as many. Default: 6000.")
    int steps = 6000;

    @Option(
            names = "--dropout",
            paramLabel = "PERCENT",
            description = "Dropout in the encoder; the paper's is 50. Default: 0.")
    int dropoutPercent;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    DeepMfTraining.Plan plan(boolean fromTemplate, Subcommand command) {
        if (dropoutPercent < 0 || dropoutPercent > 90) {
            throw command.wrongUsage("--dropout takes a percentage from 0 to 90");
        }
        return new DeepMfTraining.Plan(fromTemplate, steps, dropoutPercent / 100.0, seed);
    }
}
