package org.rhythmdesk.evaluation.clinic;

import java.util.List;
import java.util.Objects;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.scoring.Bootstrap;

/** The opinions on true and on false alerts. */
public record AlertReport(Lines out) {
    public void print(List<ScoredEpisode> all) {
        List<ScoredEpisode> judged = all.stream()
                .filter(episode ->
                        episode.analysis().alert() != null && episode.entry().trueAlert() != null)
                .toList();
        if (judged.isEmpty()) {
            return;
        }
        out.print(
                "  %-14s %-6s %4s %12s %10s %12s %18s",
                "Trigger", "Alert", "n", "Likely true", "Uncertain", "Likely false", "% (95 % interval)");
        for (Trigger trigger : Trigger.values()) {
            print(
                    trigger.id(),
                    judged.stream()
                            .filter(episode -> alert(episode).trigger() == trigger)
                            .toList());
        }
        print(
                "all but af",
                judged.stream()
                        .filter(episode -> alert(episode).trigger() != Trigger.AF)
                        .toList());
    }

    private void print(String name, List<ScoredEpisode> episodes) {
        for (boolean truth : new boolean[] {true, false}) {
            List<ScoredEpisode> group = episodes.stream()
                    .filter(episode ->
                            Boolean.valueOf(truth).equals(episode.entry().trueAlert()))
                    .toList();
            if (!group.isEmpty()) {
                out.print(
                        "  %-14s %-6s %4d %12d %10d %12d %7.1f (%s)",
                        name,
                        truth,
                        group.size(),
                        count(group, Opinion.LIKELY_TRUE),
                        count(group, Opinion.UNCERTAIN),
                        count(group, Opinion.LIKELY_FALSE),
                        dismissedPercent(group),
                        Bootstrap.interval(group, ScoredEpisode::patient, AlertReport::dismissedPercent, 0));
            }
        }
    }

    private static double dismissedPercent(List<ScoredEpisode> episodes) {
        return 100.0 * count(episodes, Opinion.LIKELY_FALSE) / episodes.size();
    }

    private static long count(List<ScoredEpisode> episodes, Opinion opinion) {
        return episodes.stream()
                .filter(episode -> alert(episode).opinion() == opinion)
                .count();
    }

    private static Alert alert(ScoredEpisode episode) {
        return Objects.requireNonNull(episode.analysis().alert());
    }
}
