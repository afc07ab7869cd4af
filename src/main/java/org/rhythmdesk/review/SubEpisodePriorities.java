package org.rhythmdesk.review;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.triage.Priority;
import org.rhythmdesk.review.triage.Triage;

/** The priority of each of an episode's sub-episodes, from its label and the gravest finding that stands in it after review. */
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
        episode.reviewed().instances().stream()
                .filter(found -> found.worst().priority() != Priority.NOTHING)
                .forEach(found -> raise(found.span(), found.worst(), subEpisodes));
    }

    private void raise(Span span, Triage found, List<SubEpisode> subEpisodes) {
        Span.subEpisodesTouching(span, subEpisodes.size())
                .filter(i -> found.urgency() >= triages.get(i).urgency())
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
}
