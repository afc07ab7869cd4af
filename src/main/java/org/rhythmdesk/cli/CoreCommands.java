package org.rhythmdesk.cli;

/** The commands that need no workspace and belong to no one research method. */
final class CoreCommands {
    private CoreCommands() {}

    static void addTo(CommandTree tree) {
        tree.root().addSubcommand(new AnalyzeCommand());
        tree.root().addSubcommand(new ConvertCommand()).addSubcommand(new BeatsCommand());
        tree.root().addSubcommand(new SimulateCommand()).addSubcommand(new CompletionCommand());
        tree.train().addSubcommand(new TrainNoiseCommand());
        tree.train().addSubcommand(new TrainAtlasCommand());
        tree.train().addSubcommand(new TrainUNetCommand());
    }
}
