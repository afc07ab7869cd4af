package org.rhythmdesk.review.store;

import static java.util.Objects.requireNonNullElse;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.SubEpisodeRow;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.timeline.ReviewedTimeline;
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
        List<EpisodeSummary> episodes = workspace.worklist().ofPatient(patientId);
        Set<Long> edited = workspace.episodes().withEditedTimeline(patientId);
        Map<Long, Visit> byTimeline = new HashMap<>();
        for (EpisodeSummary episode : episodes) {
            if (edited.contains(episode.id())) {
                ReviewedTimeline timeline =
                        workspace.episodes().reviewed(episode).timeline();
                byTimeline.put(
                        episode.id(),
                        new Visit(
                                episode,
                                timeline.secondsOf(
                                                new Span(0, episode.durationSeconds()),
                                                span -> span.stands() && span.rhythm() == Rhythm.AF)
                                        / episode.durationSeconds(),
                                timeline.spans().stream()
                                        .filter(span -> span.stands() && span.rhythm() == Rhythm.PAUSE)
                                        .mapToDouble(span -> span.span().durationSeconds())
                                        .max()
                                        .orElse(0)));
            }
        }
        return new PatientHistory(episodes.stream()
                .map(episode -> {
                    if (byTimeline.containsKey(episode.id())) {
                        return byTimeline.get(episode.id());
                    }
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
