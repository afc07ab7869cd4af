package org.rhythmdesk.benchmark;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.Worklist;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.task.UserException;

/** How fast a large workspace answers. Every episode is left open, which is the worst case for the worklist. */
public final class WorklistSpeed {
    private static final int RUNS = 21;

    /** The filters that are timed, here and on screen. */
    public static final Map<String, WorklistFilter> FILTERS = new TreeMap<>(Map.of(
            "trigger",
                    new WorklistFilter(
                            WorklistFilter.Status.TO_REVIEW,
                            Trigger.PAUSE,
                            "",
                            WorklistFilter.Order.URGENCY,
                            WorklistFilter.TO_REVIEW.limit()),
            "likely false", WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.LIKELY_FALSE),
            "flagged", WorklistFilter.TO_REVIEW.withStatus(WorklistFilter.Status.FLAGGED),
            "all, by day",
                    new WorklistFilter(
                            WorklistFilter.Status.ALL,
                            null,
                            "",
                            WorklistFilter.Order.DAY,
                            WorklistFilter.TO_REVIEW.limit()),
            "search, one patient",
                    new WorklistFilter(
                            WorklistFilter.Status.ALL,
                            null,
                            "p08/7",
                            WorklistFilter.Order.URGENCY,
                            WorklistFilter.TO_REVIEW.limit()),
            "search, most match",
                    new WorklistFilter(
                            WorklistFilter.Status.TO_REVIEW,
                            null,
                            "s",
                            WorklistFilter.Order.PATIENT,
                            WorklistFilter.TO_REVIEW.limit())));

    private WorklistSpeed() {}

    /** Times the workspace in a folder, signing a few of its episodes off on the way. */
    public static void measure(Path folder, Consumer<String> lines) throws UserException {
        long start = System.nanoTime();
        try (Workspace workspace = Workspace.open(folder, "benchmark")) {
            Worklist.Page page = workspace.worklist().query(WorklistFilter.TO_REVIEW);
            lines.accept(String.format(
                    Locale.ROOT,
                    "%-44s%6.0f ms",
                    "Open and list, " + page.total() + " episodes",
                    millisecondsSince(start)));
            for (var filter : FILTERS.entrySet()) {
                List<Double> times = new ArrayList<>();
                for (int run = 0; run < RUNS; run++) {
                    start = System.nanoTime();
                    workspace.worklist().query(filter.getValue());
                    times.add(millisecondsSince(start));
                }
                lines.accept(line("Filter: " + filter.getKey(), times));
            }
            List<Double> times = new ArrayList<>();
            int patients = 0;
            for (int run = 0; run < RUNS; run++) {
                start = System.nanoTime();
                patients = workspace.roster().list(Instant.now()).size();
                times.add(millisecondsSince(start));
            }
            lines.accept(line("Open the roster, " + patients + " patients", times));
            times.clear();
            Episode episode = workspace.episodes().load(page.episodes().get(0).id());
            for (EpisodeSummary next :
                    page.episodes().subList(1, Math.min(page.episodes().size(), RUNS + 1))) {
                start = System.nanoTime();
                workspace
                        .decisions()
                        .signOff(List.of(new Decisions.Closing(
                                episode.summary(),
                                episode.unconfirmed(0, episode.summary().subEpisodes()),
                                episode.proposedVerdict())));
                episode = workspace.episodes().load(next.id());
                times.add(millisecondsSince(start));
            }
            lines.accept(line("Sign off and load the next episode", times));
        }
    }

    public static double millisecondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e6;
    }

    /** The median with the range. */
    public static String line(String name, List<Double> milliseconds) {
        List<Double> sorted = milliseconds.stream().sorted().toList();
        return String.format(
                Locale.ROOT,
                "%-44s%6.0f ms  (%.0f-%.0f)",
                name,
                sorted.get(sorted.size() / 2),
                sorted.get(0),
                sorted.get(sorted.size() - 1));
    }
}
