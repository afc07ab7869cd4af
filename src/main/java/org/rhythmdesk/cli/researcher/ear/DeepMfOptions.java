package org.rhythmdesk.cli.researcher.ear;

import org.rhythmdesk.cli.common.PositiveCount;
import org.rhythmdesk.training.ear.DeepMfTraining;
import picocli.CommandLine.Option;

/** The options that size a Deep-MF training. */
final class DeepMfOptions {
    @Option(
            names = "--steps",
            paramLabel = "N",
            converter = PositiveCount.class,
            description = "Batches in Deep-MF's first stage; the second takes a third as many. Default: 4000.")
    int steps = 4000;

    @Option(
            names = "--published",
            description = "Uses the paper's third input, and its dropout of a half in the first stage.")
    boolean published;

    @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
    long seed = 1;

    DeepMfTraining.Plan plan(boolean fromTemplate) {
        return new DeepMfTraining.Plan(fromTemplate, steps, published, seed);
    }
}
