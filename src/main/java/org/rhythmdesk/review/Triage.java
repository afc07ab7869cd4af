package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;

/**
 * An episode's place in the worklist. An alert goes last only if it looks false and no strip shows any arrhythmia.
 *
 * @param severity orders episodes with the same finding, from 0 to 999
 */
public record Triage(Finding finding, int severity, String headline) {
    public static Triage of(Analysis analysis) {
        Alert alert = analysis.alert();
        boolean likelyFalse = alert != null && alert.opinion() == Opinion.LIKELY_FALSE;
        List<Triage> found = new ArrayList<>();
        analysis.events().forEach(event -> found.add(of(event)));
        Set<Label> suggested = analysis.subEpisodes().stream()
                .map(part -> part.suggestion().label())
                .collect(Collectors.toSet());
        suggested.stream()
                .filter(label -> Finding.of(label).isArrhythmia())
                .forEach(label -> found.add(new Triage(Finding.of(label), 0, label.title() + " suggested")));
        if (alert != null && likelyFalse) {
            // The evidence contradicts itself, so it is neither urgent nor safe to put last.
            found.replaceAll(triage -> triage.finding == findingOf(alert.trigger())
                    ? new Triage(Finding.UNCERTAIN, 0, triage.headline)
                    : triage);
            found.add(new Triage(Finding.LIKELY_FALSE, weight(alert.trigger()), alert.reason()));
        } else if (alert != null) {
            found.add(new Triage(
                    alert.opinion() == Opinion.LIKELY_TRUE ? findingOf(alert.trigger()) : Finding.UNCERTAIN,
                    alert.opinion() == Opinion.LIKELY_TRUE ? 0 : weight(alert.trigger()),
                    alert.reason()));
        } else if (analysis.subEpisodes().stream()
                .anyMatch(part ->
                        !part.suggestion().confident() && part.suggestion().label() == Label.NORMAL)) {
            found.add(new Triage(Finding.UNCERTAIN, 0, "Unsure of a strip"));
        } else {
            found.add(
                    suggested.contains(Label.NOISE)
                            ? new Triage(Finding.NOISE, 0, "Noise")
                            : new Triage(Finding.NOTHING, 0, "No arrhythmia found"));
        }
        return Collections.max(found, Comparator.comparingInt(Triage::urgency));
    }

    /** An arrhythmia that a person has labelled, or a conflict, moves an episode up. No label moves it down. */
    public Triage raisedBy(Collection<Label> labels, boolean conflict) {
        List<Triage> found = new ArrayList<>(List.of(this));
        labels.stream()
                .filter(label -> Finding.of(label).isArrhythmia())
                .forEach(label -> found.add(new Triage(Finding.of(label), 0, label.title() + " labelled")));
        if (conflict) {
            found.add(new Triage(Finding.UNCERTAIN, 0, "Reviewers disagree"));
        }
        return Collections.max(found, Comparator.comparingInt(Triage::urgency));
    }

    /** The higher, the sooner. */
    public int urgency() {
        return (Finding.values().length - finding.ordinal()) * 1000 + Math.max(0, Math.min(999, severity));
    }

    static Triage of(RhythmEvent event) {
        double seconds = event.span().durationSeconds();
        return switch (event.type()) {
            case PAUSE -> new Triage(Finding.PAUSE, (int) Math.round(10 * seconds), event.describe());
            // Without a rate it is flutter or fibrillation, the gravest of all.
            case TACHYCARDIA ->
                new Triage(
                        Finding.TACHYCARDIA,
                        (int) ((event.rateBpm() > 0 ? event.rateBpm() : 900) + Math.min(60, seconds)),
                        event.describe());
            case BRADYCARDIA -> new Triage(Finding.SLOW, 300 - (int) event.rateBpm(), event.describe());
            // A drop to an ordinary rate, as when AF ends, is worth a look but is no slow rate.
            case RATE_DROP ->
                new Triage(
                        event.rateBpm() < 55 ? Finding.SLOW : Finding.UNCERTAIN,
                        100 - (int) event.rateBpm(),
                        event.describe());
            case AF -> new Triage(Finding.AF, 1 + (int) (event.rateBpm() + seconds), event.describe());
        };
    }

    private static Finding findingOf(Trigger trigger) {
        return switch (trigger) {
            case PAUSE -> Finding.PAUSE;
            case TACHYCARDIA -> Finding.TACHYCARDIA;
            case BRADYCARDIA, RATE_DROP -> Finding.SLOW;
            case AF -> Finding.AF;
            case PATIENT -> Finding.UNCERTAIN;
        };
    }

    private static int weight(Trigger trigger) {
        return Finding.values().length - findingOf(trigger).ordinal();
    }
}
