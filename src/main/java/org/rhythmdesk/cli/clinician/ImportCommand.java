package org.rhythmdesk.cli.clinician;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.cli.common.AnalysisOptions;
import org.rhythmdesk.cli.common.ReadingOptions;
import org.rhythmdesk.cli.common.Refusals;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.review.Amendment;
import org.rhythmdesk.review.intake.Importer;
import org.rhythmdesk.task.UserException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;

@CommandLine.Command(
        name = "import",
        description = "Adds episodes to the workspace. A recording that is already there adds nothing.")
public final class ImportCommand extends Subcommand {
    @CommandLine.Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
    List<Path> paths = List.of();

    @CommandLine.Mixin
    WorkspaceOptions workspace = new WorkspaceOptions();

    @CommandLine.Mixin
    ReadingOptions reading = new ReadingOptions();

    @CommandLine.Mixin
    AnalysisOptions analysis = new AnalysisOptions();

    private final AtomicInteger added = new AtomicInteger();

    @Override
    public Integer call() throws UserException {
        Thread onInterrupt = new Thread(() -> err().println(Importer.interrupted(added.get())));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try (Desk desk = WorkspaceOptions.open(this, workspace.request(this, analysis))) {
            // An atlas that cannot be loaded is one error, not one for each file.
            desk.analyzer();
            Importer.Result result = desk.importer().importAll(paths, reading.toReadOptions(), this::tell, progress());
            if (result.skipped() > 0) {
                err().println("Skipped " + result.skipped()
                        + (result.skipped() == 1 ? " file that is" : " files that are") + " no recording");
            }
            out().println(result.describe());
            return result.refused().isEmpty() ? 0 : Refusals.REFUSED;
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(onInterrupt);
            } catch (IllegalStateException stopping) {
                LoggerFactory.getLogger(ImportCommand.class).debug("The import was interrupted as it ended");
            }
        }
    }

    private void tell(Importer.Outcome outcome) {
        if (outcome instanceof Importer.Refused refused) {
            err().println(refused.cause().getMessage());
        } else if (outcome instanceof Importer.Stored stored) {
            added.addAndGet(stored.episode().isNew() ? 1 : 0);
            stored.warnings().forEach(warning -> err().println(stored.file() + ": " + warning));
        } else if (outcome instanceof Importer.Amended amended) {
            err().println(amended.file() + ": " + amended.amendment().reason() + " " + amended.episode() + ": "
                    + amended.amendment().changes().stream()
                            .map(Amendment.Change::after)
                            .collect(Collectors.joining(", ")));
        } else if (outcome instanceof Importer.Heard heard && heard.received() != null) {
            heard.received()
                    .attention()
                    .forEach(reason -> err().println(heard.file() + ": Needs attention. " + reason.text()));
            if (heard.sent().episodes() == 0) {
                heard.sent()
                        .patient()
                        .identity()
                        .doubts()
                        .forEach(doubt -> err().println(
                                        heard.file() + ": " + doubt.warning().text()));
            }
        }
    }
}
