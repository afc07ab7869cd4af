package org.rhythmdesk.cli.researcher.benchmark;

import java.util.List;
import org.rhythmdesk.app.AppFolders;
import org.rhythmdesk.app.Desk;
import org.rhythmdesk.app.SampleFolder;
import org.rhythmdesk.benchmark.WorklistSpeed;
import org.rhythmdesk.cli.common.Subcommand;
import org.rhythmdesk.cli.common.WorkspaceOptions;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.review.store.Padding;
import org.rhythmdesk.review.store.database.Location;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;
import org.rhythmdesk.ui.Launch;
import org.rhythmdesk.ui.benchmark.WindowSpeed;
import picocli.CommandLine;

/** The benchmarks that need a large workspace. Each makes its own in a temporary folder, from copies of the sample episodes. */
public abstract class WorkspaceBenchmarks extends Subcommand {
    private static final int FEWEST = 100;
    private static final int ROSTER_PATIENTS = 5000;
    private static final int ROSTER_MONTHS = 24;

    @CommandLine.Option(
            names = "--episodes",
            paramLabel = "N",
            description = "Default: ${DEFAULT-VALUE}, which take about 3 GB.")
    int episodes = 100_000;

    @Override
    public final Integer call() throws UserException {
        if (episodes < FEWEST) {
            throw wrongUsage("--episodes takes " + FEWEST + " or more");
        }
        try (SampleFolder scratch = SampleFolder.empty()) {
            AppFolders folders = new AppFolders(scratch.path());
            measure(new Desk.Request(folders, new Location.Local(folders.workspace()), "benchmark", null, null));
        }
        return 0;
    }

    abstract void measure(Desk.Request request) throws UserException;

    final void fill(Desk desk) throws UserException {
        try (SampleFolder samples = SampleFolder.create()) {
            desk.importer().importAll(List.of(samples.path()), ReadOptions.DEFAULT, outcome -> {}, Progress.NONE);
        }
        Padding.to(desk.workspace(), episodes, progress());
        Padding.roster(desk.workspace(), ROSTER_PATIENTS, ROSTER_MONTHS);
    }

    @CommandLine.Command(
            name = "worklist",
            description = "Times the worklist, its filters and the next episode in a large workspace, without drawing.")
    public static final class OfStore extends WorkspaceBenchmarks {
        @Override
        void measure(Desk.Request request) throws UserException {
            try (Desk desk = WorkspaceOptions.open(this, request)) {
                fill(desk);
            }
            WorklistSpeed.measure(request.folders().workspace(), out()::println);
        }
    }

    @CommandLine.Command(
            name = "window",
            description =
                    "Times the first frame, filters and the next episode on screen, and the panning of a large map.")
    public static final class OfWindow extends WorkspaceBenchmarks {
        @Override
        void measure(Desk.Request request) throws UserException {
            WindowSpeed.measure(new Launch(request, List.of(), ReadOptions.DEFAULT), this::fill, out()::println);
        }
    }
}
