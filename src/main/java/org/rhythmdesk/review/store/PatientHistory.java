package org.rhythmdesk.review.store;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.task.UserException;

/** What a patient's episodes come to over time. Decisions count where there are any, and suggestions elsewhere. */
public record PatientHistory(List<Visit> visits) {
    /** {@code pauseSeconds} is zero unless the episode stands as holding a pause. */
    public record Visit(EpisodeSummary episode, double afShare, double pauseSeconds) {}

    public record Tally(int alerts, int trueAlerts, int falseAlerts, int indeterminate) {
        /** Among the alerts that have a verdict; NaN if none has. */
        public double falseShare() {
            return (double) falseAlerts / (trueAlerts + falseAlerts + indeterminate);
        }
    }

    /** Newest first. */
    public static PatientHistory of(Workspace workspace, String patientId) throws UserException {
        Map<Long, List<SubEpisodeRow>> rows = workspace.subEpisodes().ofPatient(patientId).stream()
                .collect(Collectors.groupingBy(row -> row.key().episodeId()));
        return new PatientHistory(workspace.worklist().ofPatient(patientId).stream()
                .map(episode -> {
                    List<SubEpisodeRow> own = rows.getOrDefault(episode.id(), List.of());
                    boolean falsePause = episode.trigger() == Trigger.PAUSE && episode.verdict() == Verdict.FALSE;
                    return new Visit(
                            episode,
                            seconds(own, Label.AF) / episode.durationSeconds(),
                            seconds(own, Label.PAUSE) > 0 && !falsePause ? episode.longestPauseSeconds() : 0);
                })
                .toList());
    }

    public Map<Trigger, Tally> byTrigger() {
        Map<Trigger, Tally> tallies = new EnumMap<>(Trigger.class);
        for (Trigger trigger : Trigger.values()) {
            List<EpisodeSummary> alerts = visits.stream()
                    .map(Visit::episode)
                    .filter(episode -> episode.trigger() == trigger)
                    .toList();
            if (!alerts.isEmpty()) {
                tallies.put(
                        trigger,
                        new Tally(
                                alerts.size(),
                                count(alerts, Verdict.TRUE),
                                count(alerts, Verdict.FALSE),
                                count(alerts, Verdict.INDETERMINATE)));
            }
        }
        return tallies;
    }

    private static int count(List<EpisodeSummary> episodes, Verdict verdict) {
        return (int) episodes.stream()
                .filter(episode -> episode.verdict() == verdict)
                .count();
    }

    private static double seconds(List<SubEpisodeRow> rows, Label label) {
        return rows.stream()
                .filter(row -> requireNonNullElse(row.label(), row.suggestion()) == label)
                .mapToDouble(row -> row.span().durationSeconds())
                .sum();
    }
}
