package org.rhythmdesk.cli.annotator;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rhythmdesk.annotation.LabelImport;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "import-labels",
        description =
                "Labels the workspace's strips from a table with the columns episode and label, and for time spans start_s and end_s.")
public final class ImportLabelsCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "TABLE", description = "The table.")
    Path file = Path.of("");

    @CommandLine.Option(
            names = "--map",
            paramLabel = "NAME=LABEL",
            description = "What one of the table's names means: a label, or ignore. The workspace remembers it.")
    Map<String, String> given = new LinkedHashMap<>();

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        for (String target : given.values()) {
            if (Label.parse(target).isEmpty() && !LabelImport.key(target).equals(LabelImport.IGNORE)) {
                throw wrongUsage("--map takes normal, pause, tachycardia, af, noise or ignore, not '" + target + "'");
            }
        }
        LabelImport table = LabelImport.read(file);
        try (Desk desk = workspace.openExisting(this)) {
            Map<String, String> mapping = table.knownMapping(desk.workspace());
            given.forEach((name, target) -> mapping.put(LabelImport.key(name), LabelImport.key(target)));
            LabelImport.Plan plan = table.plan(desk.workspace(), mapping);
            desk.workspace().decisions().importLabels(plan.labels(), plan.ofEpisodes());
            out().println(plan.describe());
        }
        return 0;
    }
}
