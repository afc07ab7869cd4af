package org.rhythmdesk.cli;

/** The commands that work on a workspace. */
final class WorkspaceCommands {
    private WorkspaceCommands() {}

    static void addTo(CommandTree tree) {
        tree.benchmark()
                .addSubcommand(new WorkspaceBenchmarks.OfStore())
                .addSubcommand(new WorkspaceBenchmarks.OfWindow());
        tree.evaluate().addSubcommand(new EvaluateAnnotationCommand());
        tree.root()
                .addSubcommand(new ImportCommand())
                .addSubcommand(new ExportCommand())
                .addSubcommand(new ReportCommand())
                .addSubcommand(new ImportLabelsCommand())
                .addSubcommand(new ExportDataSetCommand())
                .addSubcommand(new UpkeepCommands.BackUp())
                .addSubcommand(new UpkeepCommands.Restore())
                .addSubcommand(new UpkeepCommands.Move())
                .addSubcommand(new UpkeepCommands.DeletePatient());
    }
}
