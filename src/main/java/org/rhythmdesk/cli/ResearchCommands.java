package org.rhythmdesk.cli;

/** The commands that train, score and run the research methods. */
final class ResearchCommands {
    private ResearchCommands() {}

    static void addTo(CommandTree tree) {
        tree.root().addSubcommand(new DenoiseCommand()).addSubcommand(new HrvCommand());
        tree.train()
                .addSubcommand(new TrainSmfCommand())
                .addSubcommand(new TrainBiRnnCommand())
                .addSubcommand(new TrainDeepMfCommand())
                .addSubcommand(new TrainEarTrackerCommand());
        tree.evaluate()
                .addSubcommand(new EvaluateSmfCommand())
                .addSubcommand(new EvaluateEarCommand())
                .addSubcommand(new EvaluateStatesCommand())
                .addSubcommand(new EvaluateHkfCommand());
        tree.benchmark()
                .addSubcommand(new ResearchBenchmarks.Smf())
                .addSubcommand(new ResearchBenchmarks.Ear())
                .addSubcommand(new ResearchBenchmarks.Denoise());
    }
}
