package org.rhythmdesk.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.administrator.IdentityCommands;
import org.rhythmdesk.cli.administrator.ResultCommands;
import org.rhythmdesk.cli.administrator.SetUpTeamCommand;
import org.rhythmdesk.cli.administrator.UpkeepCommands;
import org.rhythmdesk.cli.annotator.EvaluateAnnotationCommand;
import org.rhythmdesk.cli.annotator.ExportDataSetCommand;
import org.rhythmdesk.cli.annotator.ImportLabelsCommand;
import org.rhythmdesk.cli.annotator.TrainAtlasCommand;
import org.rhythmdesk.cli.clinician.AnalyzeCommand;
import org.rhythmdesk.cli.clinician.ExportCommand;
import org.rhythmdesk.cli.clinician.ImportCommand;
import org.rhythmdesk.cli.clinician.IndicationCommand;
import org.rhythmdesk.cli.clinician.ReportCommand;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.researcher.BeatsCommand;
import org.rhythmdesk.cli.researcher.ConvertCommand;
import org.rhythmdesk.cli.researcher.DenoiseCommand;
import org.rhythmdesk.cli.researcher.HrvCommand;
import org.rhythmdesk.cli.researcher.SimulateCommand;
import org.rhythmdesk.cli.researcher.benchmark.BenchmarkCommand;
import org.rhythmdesk.cli.researcher.benchmark.ResearchBenchmarks;
import org.rhythmdesk.cli.researcher.benchmark.WorkspaceBenchmarks;
import org.rhythmdesk.cli.researcher.ear.EvaluateEarCommand;
import org.rhythmdesk.cli.researcher.ear.EvaluateStatesCommand;
import org.rhythmdesk.cli.researcher.ear.TrainDeepMfCommand;
import org.rhythmdesk.cli.researcher.ear.TrainEarTrackerCommand;
import org.rhythmdesk.cli.researcher.evaluate.EvaluateCommand;
import org.rhythmdesk.cli.researcher.evaluate.EvaluateHkfCommand;
import org.rhythmdesk.cli.researcher.evaluate.EvaluateSmfCommand;
import org.rhythmdesk.cli.researcher.train.TrainBiRnnCommand;
import org.rhythmdesk.cli.researcher.train.TrainCommand;
import org.rhythmdesk.cli.researcher.train.TrainNoiseCommand;
import org.rhythmdesk.cli.researcher.train.TrainSmfCommand;
import org.rhythmdesk.cli.researcher.train.TrainUNetCommand;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Every command, grouped by who uses it. The help lists them in the same groups. */
final class Commands {
    private Commands() {}

    private record Group(String heading, List<CommandLine> commands) {
        static Group of(String heading, Object... commands) {
            return new Group(
                    heading,
                    Arrays.stream(commands)
                            .map(command -> command instanceof CommandLine line ? line : new CommandLine(command))
                            .toList());
        }
    }

    static CommandLine all() {
        List<Group> groups = groups();
        CommandLine root = new CommandLine(new RootCommand());
        groups.forEach(group -> group.commands().forEach(root::addSubcommand));
        root.getHelpSectionMap().remove(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
        root.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> listing(groups, help));
        listDetectors(root);
        return root;
    }

    /** Ends the help of every command that takes a detector's name with the list of detectors. */
    private static void listDetectors(CommandLine line) {
        CommandLine.Model.OptionSpec option = line.getCommandSpec().findOption("--detector");
        if (option != null
                && Arrays.stream(option.converters()).anyMatch(AnalysisOptions.DetectorName.class::isInstance)) {
            List<String> sections = new ArrayList<>(line.getHelpSectionKeys());
            sections.add("detectors");
            line.getCommandSpec().usageMessage().sectionKeys(sections);
            line.getHelpSectionMap().put("detectors", help -> {
                Map<String, String> summaries = new LinkedHashMap<>();
                Detectors.ALL.forEach(detector -> summaries.put(detector.name(), detector.summary()));
                return help.createHeading("%nDetectors:%n") + help.createTextTable(summaries);
            });
        }
        line.getSubcommands().values().forEach(Commands::listDetectors);
    }

    private static List<Group> groups() {
        return List.of(
                Group.of(
                        "Commands for clinicians",
                        new AnalyzeCommand(),
                        new ImportCommand(),
                        new ExportCommand(),
                        new ReportCommand(),
                        new IndicationCommand()),
                Group.of(
                        "Commands for a workspace's administrator",
                        new UpkeepCommands.BackUp(),
                        new UpkeepCommands.Restore(),
                        new UpkeepCommands.Move(),
                        new SetUpTeamCommand(),
                        new ResultCommands.RequireCountersigning(),
                        new ResultCommands.SetOutbox(),
                        new IdentityCommands.MoveEpisode(),
                        new IdentityCommands.MergePatients(),
                        new UpkeepCommands.DeletePatient(),
                        new UpkeepCommands.FinishErasing()),
                Group.of(
                        "Commands for annotators (see also train atlas and evaluate annotation)",
                        new ImportLabelsCommand(),
                        new ExportDataSetCommand()),
                Group.of(
                        "Commands for researchers",
                        new ConvertCommand(),
                        new BeatsCommand(),
                        new DenoiseCommand(),
                        new HrvCommand(),
                        train(),
                        evaluate(),
                        benchmark(),
                        new SimulateCommand()),
                Group.of("Other commands", new CompletionCommand()));
    }

    private static CommandLine train() {
        return withSubcommands(
                new TrainCommand(),
                new TrainAtlasCommand(),
                new TrainUNetCommand(),
                new TrainNoiseCommand(),
                new TrainSmfCommand(),
                new TrainBiRnnCommand(),
                new TrainDeepMfCommand(),
                new TrainEarTrackerCommand());
    }

    private static CommandLine evaluate() {
        return withSubcommands(
                new EvaluateCommand(),
                new EvaluateAnnotationCommand(),
                new EvaluateSmfCommand(),
                new EvaluateEarCommand(),
                new EvaluateStatesCommand(),
                new EvaluateHkfCommand());
    }

    private static CommandLine benchmark() {
        return withSubcommands(
                new BenchmarkCommand(),
                new WorkspaceBenchmarks.OfStore(),
                new WorkspaceBenchmarks.OfWindow(),
                new ResearchBenchmarks.Smf(),
                new ResearchBenchmarks.Ear(),
                new ResearchBenchmarks.Denoise());
    }

    private static CommandLine withSubcommands(Object command, Object... subcommands) {
        CommandLine line = new CommandLine(command);
        Arrays.stream(subcommands).forEach(line::addSubcommand);
        return line;
    }

    private static String listing(List<Group> groups, Help help) {
        StringBuilder text = new StringBuilder();
        for (Group group : groups) {
            Map<String, Help> members = new LinkedHashMap<>(help.subcommands());
            members.keySet()
                    .retainAll(group.commands().stream()
                            .map(CommandLine::getCommandName)
                            .toList());
            text.append(help.createHeading("%n%s:%n", group.heading())).append(help.commandList(members));
        }
        return text.toString();
    }
}
