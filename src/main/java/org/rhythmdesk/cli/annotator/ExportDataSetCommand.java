package org.rhythmdesk.cli.annotator;

import java.nio.file.Path;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.report.DataSetExport;
import org.rhythmdesk.task.UserException;
import picocli.CommandLine;

@CommandLine.Command(
        name = "export-dataset",
        description = "Writes the labelled episodes as CSV tables and WFDB records, which train atlas reads back.")
public final class ExportDataSetCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "FOLDER", description = "A new or empty folder.")
    Path folder = Path.of("");

    @CommandLine.Option(
            names = {"--anonymous", "--pseudonyms"},
            description = "Numbers the patients and episodes afresh, and leaves out times, devices and reviewers.")
    boolean pseudonyms;

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @Override
    public Integer call() throws UserException {
        try (Desk desk = workspace.openExisting(this)) {
            print(
                    "Wrote %d episodes to %s",
                    DataSetExport.write(desk.workspace(), folder, pseudonyms, progress()), folder);
        }
        return 0;
    }
}
