package org.rhythmdesk.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rhythmdesk.analysis.Detectors;
import org.rhythmdesk.cli.administrator.IdentityCommands;
import org.rhythmdesk.cli.administrator.ResultCommands;
import org.rhythmdesk.cli.administrator.ServeCommand;
import org.rhythmdesk.cli.administrator.SetUpTeamCommand;
import org.rhythmdesk.cli.administrator.UpkeepCommands;
import org.rhythmdesk.cli.annotator.EvaluateAnnotationCommand;
import org.rhythmdesk.cli.annotator.ExportDataSetCommand;
import org.rhythmdesk.cli.annotator.ImportLabelsCommand;
import org.rhythmdesk.cli.annotator.TrainAtlasCommand;
import org.rhythmdesk.cli.clinician.AnalyzeCommand;
import org.rhythmdesk.cli.clinician.EvaluateWorkspaceCommand;
import org.rhythmdesk.cli.clinician.ExportCommand;
import org.rhythmdesk.cli.clinician.ImportCommand;
import org.rhythmdesk.cli.clinician.IndicationCommand;
import org.rhythmdesk.cli.clinician.PatientCommands;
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
import org.rhythmdesk.cli.researcher.evaluate.EvaluateIcmCommand;
import org.rhythmdesk.cli.researcher.evaluate.EvaluateSmfCommand;
import org.rhythmdesk.cli.researcher.train.TrainBiRnnCommand;
import org.rhythmdesk.cli.researcher.train.TrainCommand;
import org.rhythmdesk.cli.researcher.train.TrainNoiseCommand;
import org.rhythmdesk.cli.researcher.train.TrainOpinionsCommand;
import org.rhythmdesk.cli.researcher.train.TrainSmfCommand;
import org.rhythmdesk.cli.researcher.train.TrainUNetCommand;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Every command, grouped by who uses it. The help lists them in the same groups. */
final class Commands {
    private Commands() {}

    private record Group(String heading, List<Class<?>> commands) {
        static Group of(String heading, Class<?>... commands) {
            return new Group(heading, List.of(commands));
        }
    }

    /** Returns a parser for some arguments. Building one for every command takes long, so a named one is built alone. */
    static CommandLine toParse(String... args) {
        List<Group> groups = groups();
        List<Class<?>> all =
                groups.stream().flatMap(group -> group.commands().stream()).toList();
        List<Class<?>> wanted = all.stream()
                .filter(command -> args.length > 0
                        && command != CompletionCommand.class
                        && nameOf(command).equals(args[0]))
                .findFirst()
                .<List<Class<?>>>map(List::of)
                .orElse(all);
        CommandLine root = new CommandLine(new RootCommand());
        wanted.forEach(command -> root.addSubcommand(parserOf(command)));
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
                        AnalyzeCommand.class,
                        ImportCommand.class,
                        ExportCommand.class,
                        ReportCommand.class,
                        IndicationCommand.class,
                        PatientCommands.ShowRoster.class,
                        PatientCommands.Enrol.class,
                        PatientCommands.Discharge.class,
                        PatientCommands.Attach.class),
                Group.of(
                        "Commands for a workspace's administrator",
                        UpkeepCommands.BackUp.class,
                        UpkeepCommands.Restore.class,
                        UpkeepCommands.Move.class,
                        SetUpTeamCommand.class,
                        ResultCommands.RequireCountersigning.class,
                        ResultCommands.SetOutbox.class,
                        ServeCommand.class,
                        IdentityCommands.MoveEpisode.class,
                        IdentityCommands.MergePatients.class,
                        UpkeepCommands.DeletePatient.class,
                        UpkeepCommands.FinishErasing.class,
                        UpkeepCommands.RemoveSamples.class),
                Group.of(
                        "Commands for annotators (see also train atlas and evaluate annotation)",
                        ImportLabelsCommand.class,
                        ExportDataSetCommand.class),
                Group.of(
                        "Commands for researchers",
                        ConvertCommand.class,
                        BeatsCommand.class,
                        DenoiseCommand.class,
                        HrvCommand.class,
                        TrainCommand.class,
                        EvaluateCommand.class,
                        BenchmarkCommand.class,
                        SimulateCommand.class),
                Group.of("Other commands", CompletionCommand.class));
    }

    private static List<Class<?>> subcommandsOf(Class<?> command) {
        if (command == TrainCommand.class) {
            return List.of(
                    TrainAtlasCommand.class,
                    TrainUNetCommand.class,
                    TrainOpinionsCommand.class,
                    TrainNoiseCommand.class,
                    TrainSmfCommand.class,
                    TrainBiRnnCommand.class,
                    TrainDeepMfCommand.class,
                    TrainEarTrackerCommand.class);
        }
        if (command == EvaluateCommand.class) {
            return List.of(
                    EvaluateWorkspaceCommand.class,
                    EvaluateAnnotationCommand.class,
                    EvaluateIcmCommand.class,
                    EvaluateSmfCommand.class,
                    EvaluateEarCommand.class,
                    EvaluateStatesCommand.class,
                    EvaluateHkfCommand.class);
        }
        if (command == BenchmarkCommand.class) {
            return List.of(
                    WorkspaceBenchmarks.OfStore.class,
                    WorkspaceBenchmarks.OfWindow.class,
                    ResearchBenchmarks.Smf.class,
                    ResearchBenchmarks.Ear.class,
                    ResearchBenchmarks.Denoise.class);
        }
        return List.of();
    }

    private static CommandLine parserOf(Class<?> command) {
        CommandLine line = new CommandLine(command);
        subcommandsOf(command).forEach(line::addSubcommand);
        return line;
    }

    private static String nameOf(Class<?> command) {
        return command.getAnnotation(CommandLine.Command.class).name();
    }

    private static String listing(List<Group> groups, Help help) {
        StringBuilder text = new StringBuilder();
        for (Group group : groups) {
            Map<String, Help> members = new LinkedHashMap<>(help.subcommands());
            members.keySet()
                    .retainAll(group.commands().stream().map(Commands::nameOf).toList());
            text.append(help.createHeading("%n%s:%n", group.heading())).append(help.commandList(members));
        }
        return text.toString();
    }
}
