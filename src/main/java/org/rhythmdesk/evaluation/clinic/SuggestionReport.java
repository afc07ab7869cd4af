package org.rhythmdesk.evaluation.clinic;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.Confusion;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.scoring.Bootstrap;

/** How often suggestions are right: for each label, for each source, and among the confident ones. */
public record SuggestionReport(Lines out) {
    /** The MIT-BIH record that holds most of the real pauses, and so would decide their score alone. */
    private static final String PAUSE_RECORD = "232";

    public void print(String atlasName, List<ScoredEpisode> all) {
        List<ScoredEpisode> real =
                all.stream().filter(episode -> !episode.isSpliced()).toList();
        Confusion confusion = ScoredEpisode.confusion(real);
        out.print(
                "Suggestions by the atlas %s on %d labelled sub-episodes%s",
                atlasName, confusion.total(), real.size() < all.size() ? ", spliced episodes left out" : "");
        out.print(
                "  %-12s %5s %6s %15s %11s %11s   %s",
                "Label",
                "n",
                "F1",
                "95 % by patient",
                "Sensitivity",
                "Specificity",
                "Suggested as normal, pause, tachycardia, af, noise");
        for (Label label : Label.values()) {
            out.print(
                    "  %-12s %5d %6.3f %15s %11.3f %11.3f  %s",
                    label.id(),
                    confusion.references(label),
                    confusion.f1(label),
                    Bootstrap.interval(
                            real,
                            ScoredEpisode::patient,
                            sample -> ScoredEpisode.confusion(sample).f1(label),
                            3),
                    confusion.sensitivity(label),
                    confusion.specificity(label),
                    Stream.of(Label.values())
                            .map(other -> String.format(Locale.ROOT, "%6d", confusion.count(label, other)))
                            .collect(Collectors.joining()));
        }
        out.print("  %-12s %5s %6.3f", "mean", "", confusion.meanF1());
        Confusion confident = ScoredEpisode.confusion(real, Suggestion::confident);
        out.print(
                "  Confident: %.1f %% of them, and %.1f %% of those are right",
                100.0 * confident.total() / confusion.total(), 100 * confident.accuracy());
        out.print(
                "  Decided by their cluster: %.1f %%",
                100.0
                        * ScoredEpisode.confusion(
                                        real, suggestion -> suggestion.decidedBy() == Suggestion.Decider.CLUSTER)
                                .total()
                        / confusion.total());
        out.print(
                "  Confidently suggested as normal: %d pauses, %d tachycardias",
                confident.count(Label.PAUSE, Label.NORMAL), confident.count(Label.TACHYCARDIA, Label.NORMAL));
        List<ScoredEpisode> others = real.stream()
                .filter(episode -> !episode.entry().sourceRecord().equals(PAUSE_RECORD))
                .toList();
        if (others.size() < real.size()) {
            Confusion without = ScoredEpisode.confusion(others);
            out.print(
                    "  Pauses without record %s: F1 %.3f; %d of %d found, %d suggested wrongly",
                    PAUSE_RECORD,
                    without.f1(Label.PAUSE),
                    without.count(Label.PAUSE, Label.PAUSE),
                    without.references(Label.PAUSE),
                    without.suggestions(Label.PAUSE) - without.count(Label.PAUSE, Label.PAUSE));
        }
        printSources(all);
    }

    /**
     * Prints one line of F1 for another classifier of the same sub-episodes. Where a safety rule outranked the atlas, it
     * outranks that classifier too.
     */
    public void printBeside(String name, List<ScoredEpisode> all, Function<float[], Label> classifier) {
        Confusion confusion = new Confusion();
        all.stream()
                .filter(episode -> !episode.isSpliced())
                .forEach(episode -> episode.forEachLabelled((label, subEpisode) -> confusion.add(
                        label,
                        subEpisode.suggestion().decidedBy() == Suggestion.Decider.MEASUREMENT
                                ? subEpisode.suggestion().label()
                                : classifier.apply(subEpisode.features()),
                        1)));
        out.print(
                "%s: F1 %s; mean %.3f",
                name,
                Stream.of(Label.values())
                        .map(label -> String.format(Locale.ROOT, "%s %.3f", label.id(), confusion.f1(label)))
                        .collect(Collectors.joining(", ")),
                confusion.meanF1());
    }

    private void printSources(List<ScoredEpisode> all) {
        Map<String, List<ScoredEpisode>> sources = all.stream()
                .collect(Collectors.groupingBy(episode -> episode.entry().source(), TreeMap::new, Collectors.toList()));
        if (sources.size() > 1) {
            out.print(
                    "  %-14s %5s %7s   %s", "Source", "n", "Right", "F1 (n) of normal, pause, tachycardia, af, noise");
            sources.forEach((source, episodes) -> {
                Confusion confusion = ScoredEpisode.confusion(episodes);
                out.print(
                        "  %-14s %5d %5.1f %%  %s",
                        source,
                        confusion.total(),
                        100 * confusion.accuracy(),
                        Stream.of(Label.values())
                                .map(label -> String.format(
                                        Locale.ROOT,
                                        " %5.3f %-6s",
                                        confusion.references(label) == 0 ? Double.NaN : confusion.f1(label),
                                        confusion.references(label) == 0
                                                ? ""
                                                : "(" + confusion.references(label) + ")"))
                                .collect(Collectors.joining()));
            });
        }
    }
}
