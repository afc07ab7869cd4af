package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

/**
 * The priority of each of an episode's sub-episodes, from the gravest thing that it shows. An individual decision on a
 * sub-episode overrules the pauses and runs that the software found there. It does not overrule a slow rate, a block or a short run, which have
 * no label of their own, unless it says noise. Bulk and imported labels overrule nothing.
 */
public final class SubEpisodePriorities {
    private final List<Triage> triages = new ArrayList<>();
    /** How much of each sub-episode its gravest event covers. */
    private final double[] coveredSeconds;

    public SubEpisodePriorities(Episode episode) {
        List<SubEpisode> subEpisodes = episode.analysis().subEpisodes();
        coveredSeconds = new double[subEpisodes.size()];
        for (int i = 0; i < subEpisodes.size(); i++) {
            Priority labelled = Priority.of(episode.labelOrSuggestion(i));
            Priority gravest = episode.contestedBy(i)
                    .map(Priority::of)
                    .filter(suggested -> suggested.compareTo(labelled) < 0)
                    .orElse(labelled);
            boolean unsure = episode.standing(i).isEmpty()
                    && !subEpisodes.get(i).suggestion().confident();
            triages.add(new Triage(unsure && !gravest.isArrhythmia() ? Priority.UNCERTAIN : gravest, 0, ""));
        }
        for (RhythmEvent event : episode.analysis().events()) {
            raise(event.span(), Triage.of(event), subEpisodes, i -> !isOverruled(episode, i, event));
        }
        for (Finding finding : episode.analysis().findings()) {
            Triage.of(finding)
                    .ifPresent(
                            found -> raise(finding.span(), found, subEpisodes, i -> !isOverruled(episode, i, finding)));
        }
    }

    private void raise(Span span, Triage found, List<SubEpisode> subEpisodes, IntPredicate stands) {
        Span.subEpisodesTouching(span, subEpisodes.size())
                .filter(i -> found.urgency() >= triages.get(i).urgency() && stands.test(i))
                .forEach(i -> {
                    triages.set(i, found);
                    coveredSeconds[i] = span.overlapSeconds(subEpisodes.get(i).span());
                });
    }

    public Priority on(int ordinal) {
        return triages.get(ordinal).priority();
    }

    public boolean showArrhythmia() {
        return triages.stream().anyMatch(triage -> triage.priority().isArrhythmia());
    }

    /** The ordinals in the worklist's order: the longest pause first, then the fastest run, and so on. */
    public IntStream gravestFirst() {
        return IntStream.range(0, triages.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> -triages.get(i).urgency())
                        .thenComparingDouble(i -> -Math.round(10 * coveredSeconds[i])))
                .mapToInt(i -> i);
    }

    static boolean isOverruled(Episode episode, int ordinal, RhythmEvent event) {
        return isOverruled(episode, ordinal, labelOf(event.type()));
    }

    /** Returns the label that names a type of event, if there is one. */
    static Optional<Label> labelOf(RhythmEvent.Type type) {
        return switch (type) {
            case PAUSE -> Optional.of(Label.PAUSE);
            case TACHYCARDIA -> Optional.of(Label.TACHYCARDIA);
            case AF -> Optional.of(Label.AF);
            case BRADYCARDIA, RATE_DROP -> Optional.empty();
        };
    }

    static boolean isOverruled(Episode episode, int ordinal, Finding finding) {
        boolean fibrillation = finding.kind() == Finding.Kind.VENTRICULAR_FIBRILLATION;
        return isOverruled(
                episode,
                ordinal,
                finding.kind().isPause()
                        ? Optional.of(Label.PAUSE)
                        : fibrillation ? Optional.of(Label.TACHYCARDIA) : Optional.empty());
    }

    /** What has a label of its own is overruled by any other label, and what has none only by noise. */
    private static boolean isOverruled(Episode episode, int ordinal, Optional<Label> own) {
        return episode.standing(ordinal)
                .filter(standing -> standing.origin() == Origin.INDIVIDUAL)
                .map(Standing::label)
                .filter(label -> own.map(implied -> label != implied).orElse(label == Label.NOISE))
                .isPresent();
    }
}
