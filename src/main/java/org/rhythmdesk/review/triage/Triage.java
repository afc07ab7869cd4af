package org.rhythmdesk.review.triage;

import com.google.gson.annotations.SerializedName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Opinion;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;

/**
 * An episode's place in the worklist. An alert goes last only if it is dismissible.
 *
 * @param severity orders episodes with the same priority, from 0 to 999
 */
public record Triage(@SerializedName("finding") Priority priority, int severity, String headline) {
    /** A confident AV block sorts with a pause of this length, below the long pauses. */
    private static final double BLOCK_AS_PAUSE_SECONDS = 4;

    private static final int LONGEST_RANKED_RUN = 30;
    private static final int RATE_RANKS = 10;
    private static final int BPM_PER_RANK = 20;
    private static final int ABOVE_NARROW_TACHYCARDIA = 301;

    /** The urgency of a pause of 6 s. No patient's plan moves anything from here up, or puts anything ahead of it. */
    static final int LONG_PAUSE_URGENCY = new Triage(Priority.PAUSE, pauseSeverity(6), "").urgency();

    public static Triage of(Analysis analysis) {
        return Collections.max(all(analysis), Comparator.comparingInt(Triage::urgency));
    }

    /** Returns a place for each thing that the analysis shows; there is at least one. */
    static List<Triage> all(Analysis analysis) {
        Alert alert = analysis.alert();
        if (analysis.subEpisodes().isEmpty()) {
            // Nothing contradicts the device, so the episode is listed where its trigger would put it.
            return List.of(new Triage(alert == null ? Priority.UNCERTAIN : priorityOf(alert.trigger()), 0, "No trace"));
        }
        boolean likelyFalse = alert != null && alert.opinion() == Opinion.LIKELY_FALSE;
        List<Triage> found = new ArrayList<>();
        // A finding says more than the event that it explains, and of two that are equally urgent the first is taken.
        analysis.findings().forEach(finding -> of(finding).ifPresent(found::add));
        analysis.events().forEach(event -> found.add(of(event)));
        Set<Label> suggested = analysis.subEpisodes().stream()
                .map(subEpisode -> subEpisode.suggestion().label())
                .collect(Collectors.toSet());
        suggested.stream()
                .filter(label -> Priority.of(label).isArrhythmia())
                .forEach(label -> found.add(new Triage(Priority.of(label), 0, label.title() + " suggested")));
        if (alert != null && likelyFalse) {
            // The evidence contradicts itself, so it is neither urgent nor safe to put last.
            found.replaceAll(triage -> triage.priority == Priority.AF && alert.trigger() == Trigger.AF
                    ? new Triage(Priority.UNCERTAIN, 0, triage.headline)
                    : triage);
            found.add(
                    alert.dismissible()
                            ? new Triage(Priority.LIKELY_FALSE, weight(alert.trigger()), alert.reason())
                            : new Triage(
                                    Priority.UNCERTAIN,
                                    0,
                                    "Likely false, but not plain: "
                                            + alert.grounds().phrase()));
        } else if (alert != null) {
            found.add(new Triage(
                    alert.opinion() == Opinion.LIKELY_TRUE ? priorityOf(alert.trigger()) : Priority.UNCERTAIN,
                    alert.opinion() == Opinion.LIKELY_TRUE ? 0 : weight(alert.trigger()),
                    alert.reason()));
        } else if (analysis.subEpisodes().stream()
                .anyMatch(subEpisode -> !subEpisode.suggestion().confident()
                        && subEpisode.suggestion().label() == Label.NORMAL)) {
            found.add(new Triage(Priority.UNCERTAIN, 0, "Unsure of a strip"));
        } else {
            String lesser = analysis.findings().stream()
                    .min(Comparator.comparing(Finding::kind))
                    .map(Finding::describe)
                    .orElse("No arrhythmia found");
            found.add(
                    suggested.contains(Label.NOISE)
                            ? new Triage(Priority.NOISE, 0, "Noise")
                            : new Triage(Priority.NOTHING, 0, lesser));
        }
        return found;
    }

    /** An arrhythmia that a person has labelled, or a conflict, moves an episode up. No label moves it down. */
    public Triage raisedBy(Collection<Label> labels, boolean conflict) {
        List<Triage> found = new ArrayList<>(List.of(this));
        labels.stream()
                .filter(label -> Priority.of(label).isArrhythmia())
                .forEach(label -> found.add(new Triage(Priority.of(label), 0, label.title() + " labelled")));
        if (conflict) {
            found.add(new Triage(Priority.UNCERTAIN, 0, "Reviewers disagree"));
        }
        return Collections.max(found, Comparator.comparingInt(Triage::urgency));
    }

    /** Returns the worklist's sort key: episodes with a higher one are listed first. */
    public int urgency() {
        return (Priority.values().length - priority.ordinal()) * 1000 + Math.max(0, Math.min(999, severity));
    }

    /** Returns nothing for a finding that asks for no attention of its own, such as pacing. */
    public static Optional<Triage> of(Finding finding) {
        double seconds = finding.span().durationSeconds();
        int sure = finding.confident() ? 500 : 0;
        String words = finding.describe();
        return Optional.ofNullable(
                switch (finding.kind()) {
                    case VENTRICULAR_FIBRILLATION ->
                        new Triage(Priority.FIBRILLATION, sure + (int) Math.min(400, seconds), words);
                    case VENTRICULAR_RUN ->
                        finding.isSustainedVentricularRun()
                                ? new Triage(Priority.SUSTAINED_RUN, sure + (int) finding.rateBpm(), words)
                                : new Triage(Priority.TACHYCARDIA, runSeverity(finding), words);
                    case SINUS_ARREST, PAUSE_IN_AF, PAUSE_AFTER_AF ->
                        new Triage(Priority.PAUSE, pauseSeverity(seconds), words);
                    case AV_BLOCK ->
                        new Triage(
                                Priority.PAUSE, pauseSeverity(finding.confident() ? BLOCK_AS_PAUSE_SECONDS : 1), words);
                    case ATRIAL_FLUTTER -> new Triage(Priority.AF, 2 + (int) (finding.rateBpm() + seconds), words);
                    case VENTRICULAR_RHYTHM -> new Triage(Priority.UNCERTAIN, 200, words);
                    case JUNCTIONAL_RHYTHM -> new Triage(Priority.UNCERTAIN, 150, words);
                    case SUPRAVENTRICULAR_RUN, BIGEMINY, TRIGEMINY, ECTOPIC_ATRIAL_RHYTHM, PACED -> null;
                });
    }

    /**
     * Orders ventricular runs: the confident before the unsure, then the longer before the shorter, then the faster before the
     * slower. Every one of them comes before a narrow tachycardia of up to 240 bpm.
     */
    private static int runSeverity(Finding run) {
        int lengthRank = Math.min(LONGEST_RANKED_RUN, run.beats());
        // Waves that are too fast to count rank with the fastest.
        int rateRank = run.hasRate()
                ? (int) Math.max(0, Math.min(RATE_RANKS - 1, (run.rateBpm() - Finding.LEAST_RUN_BPM) / BPM_PER_RANK))
                : RATE_RANKS - 1;
        int place = run.confident() ? LONGEST_RANKED_RUN + 1 + lengthRank : lengthRank;
        return ABOVE_NARROW_TACHYCARDIA + place * RATE_RANKS + rateRank;
    }

    private static int pauseSeverity(double seconds) {
        return (int) Math.round(10 * seconds);
    }

    public static Triage of(RhythmEvent event) {
        double seconds = event.span().durationSeconds();
        return switch (event.type()) {
            case PAUSE -> new Triage(Priority.PAUSE, pauseSeverity(seconds), event.describe());
            case TACHYCARDIA ->
                event.isPossibleFibrillation()
                        ? new Triage(Priority.FIBRILLATION, 0, event.describe())
                        : new Triage(
                                Priority.TACHYCARDIA,
                                (int) (event.rateBpm() + Math.min(60, seconds)),
                                event.describe());
            case BRADYCARDIA -> new Triage(Priority.SLOW, 300 - (int) event.rateBpm(), event.describe());
            // A drop to an ordinary rate, as when AF ends, is worth a look but is no slow rate.
            case RATE_DROP ->
                new Triage(
                        event.rateBpm() < 55 ? Priority.SLOW : Priority.UNCERTAIN,
                        100 - (int) event.rateBpm(),
                        event.describe());
            case AF ->
                event.isBrief()
                        ? new Triage(Priority.AF, 0, event.describe())
                        : new Triage(Priority.AF, 1 + (int) (event.rateBpm() + seconds), event.describe());
        };
    }

    private static Priority priorityOf(Trigger trigger) {
        return switch (trigger) {
            case PAUSE -> Priority.PAUSE;
            case TACHYCARDIA -> Priority.TACHYCARDIA;
            case BRADYCARDIA, RATE_DROP -> Priority.SLOW;
            case AF -> Priority.AF;
            case PATIENT -> Priority.UNCERTAIN;
        };
    }

    private static int weight(Trigger trigger) {
        return Priority.values().length - priorityOf(trigger).ordinal();
    }
}
