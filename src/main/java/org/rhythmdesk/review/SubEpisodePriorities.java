package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/**
 * The priority of each of an episode's sub-episodes, from the gravest thing that it shows. An individual decision on a
 * sub-episode overrules the pauses and runs that the software found there. It does not overrule a slow rate, which has
 * no label of its own, unless it says noise. Bulk and imported labels overrule nothing.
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
            Triage found = Triage.of(event);
            int first = (int) Math.max(
                    0, Math.min(subEpisodes.size() - 1, event.span().startSeconds() / Span.SUB_EPISODE_SECONDS));
            for (int i = first;
                    i < subEpisodes.size()
                            && subEpisodes.get(i).span().startSeconds()
                                    < event.span().endSeconds();
                    i++) {
                if (found.urgency() >= triages.get(i).urgency() && !isOverruled(episode, i, found.priority())) {
                    triages.set(i, found);
                    coveredSeconds[i] =
                            event.span().overlapSeconds(subEpisodes.get(i).span());
                }
            }
        }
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

    private static boolean isOverruled(Episode episode, int ordinal, Priority found) {
        boolean hasLabel = found.isArrhythmia() && found != Priority.SLOW;
        return episode.standing(ordinal)
                .filter(standing -> standing.origin() == Origin.INDIVIDUAL)
                .map(Standing::label)
                .filter(label -> hasLabel ? Priority.of(label) != found : label == Label.NOISE)
                .isPresent();
    }
}
