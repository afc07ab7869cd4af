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
 * The gravest thing that each of an episode's strips shows. A reviewer's decision on the strip itself overrules the
 * software's pauses and runs, but not a slow rate, which has no label of its own. A rougher label overrules nothing.
 */
public final class StripFindings {
    private final List<Triage> triages = new ArrayList<>();
    /** How much of each strip its gravest event covers. */
    private final double[] coveredSeconds;

    public StripFindings(Episode episode) {
        List<SubEpisode> parts = episode.analysis().subEpisodes();
        coveredSeconds = new double[parts.size()];
        for (int i = 0; i < parts.size(); i++) {
            Finding labelled = Finding.of(episode.labelOrSuggestion(i));
            Finding gravest = episode.contestedBy(i)
                    .map(Finding::of)
                    .filter(suggested -> suggested.compareTo(labelled) < 0)
                    .orElse(labelled);
            boolean unsure =
                    episode.standing(i).isEmpty() && !parts.get(i).suggestion().confident();
            triages.add(new Triage(unsure && !gravest.isArrhythmia() ? Finding.UNCERTAIN : gravest, 0, ""));
        }
        for (RhythmEvent event : episode.analysis().events()) {
            Triage found = Triage.of(event);
            int first = (int)
                    Math.max(0, Math.min(parts.size() - 1, event.span().startSeconds() / Span.SUB_EPISODE_SECONDS));
            for (int i = first;
                    i < parts.size()
                            && parts.get(i).span().startSeconds() < event.span().endSeconds();
                    i++) {
                if (found.urgency() >= triages.get(i).urgency() && !isOverruled(episode, i, found.finding())) {
                    triages.set(i, found);
                    coveredSeconds[i] = event.span().overlapSeconds(parts.get(i).span());
                }
            }
        }
    }

    public Finding on(int ordinal) {
        return triages.get(ordinal).finding();
    }

    public boolean showArrhythmia() {
        return triages.stream().anyMatch(triage -> triage.finding().isArrhythmia());
    }

    /** The ordinals in the worklist's order: the longest pause first, then the fastest run, and so on. */
    public IntStream gravestFirst() {
        return IntStream.range(0, triages.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> -triages.get(i).urgency())
                        .thenComparingDouble(i -> -Math.round(10 * coveredSeconds[i])))
                .mapToInt(i -> i);
    }

    private static boolean isOverruled(Episode episode, int ordinal, Finding found) {
        boolean hasLabel = found.isArrhythmia() && found != Finding.SLOW;
        return episode.standing(ordinal)
                .filter(standing -> standing.origin() == Origin.INDIVIDUAL)
                .map(Standing::label)
                .filter(label -> hasLabel ? Finding.of(label) != found : label == Label.NOISE)
                .isPresent();
    }
}
