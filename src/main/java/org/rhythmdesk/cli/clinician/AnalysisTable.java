package org.rhythmdesk.cli.clinician;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;

/** Prints analyses as a table for people, a row for each recording. */
final class AnalysisTable {
    private static final String ROW = "%-22s %8s %6s %4s  %-42s %s";
    private static final int MOST_LISTED = 7;

    private final PrintWriter out;
    private boolean started;

    AnalysisTable(PrintWriter out) {
        this.out = out;
    }

    void print(String row) {
        if (!started) {
            started = true;
            out.println(String.format(
                    Locale.ROOT,
                    ROW,
                    "Episode",
                    "Seconds",
                    "Beats",
                    "bpm",
                    "Suggestion for each 10 s (? unsure)",
                    "Alert and findings"));
        }
        out.println(row);
    }

    static String row(Recording recording, Analysis analysis) {
        double interval = Quantiles.median(analysis.beats().intervalsSeconds());
        Alert alert = analysis.alert();
        String findings = alert != null
                ? alert.trigger().title() + " alert, " + alert.opinion().title().toLowerCase(Locale.ROOT) + ": "
                        + alert.reason()
                : analysis.events().stream().limit(3).map(RhythmEvent::describe).collect(Collectors.joining(", "))
                        + (analysis.events().size() > 3
                                ? " and " + (analysis.events().size() - 3) + " more"
                                : "");
        String named = Finding.summary(analysis.findings().stream()
                .filter(finding -> !findings.contains(finding.describe()))
                .toList());
        return String.format(
                        Locale.ROOT,
                        ROW,
                        recording.name(),
                        String.format(Locale.ROOT, "%.1f", recording.lead().durationSeconds()),
                        analysis.beats().count(),
                        interval > 0 ? Math.round(60 / interval) : "-",
                        suggestions(analysis.subEpisodes()),
                        findings + (findings.isEmpty() || named.isEmpty() ? "" : ". ") + named)
                .stripTrailing();
    }

    private static String suggestions(List<SubEpisode> subEpisodes) {
        if (subEpisodes.size() <= MOST_LISTED) {
            return subEpisodes.stream()
                    .map(SubEpisode::suggestion)
                    .map(suggestion -> shortName(suggestion.label()) + (suggestion.confident() ? "" : "?"))
                    .collect(Collectors.joining(" "));
        }
        return subEpisodes.stream()
                .collect(Collectors.groupingBy(
                        subEpisode -> subEpisode.suggestion().label(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(count -> count.getValue() + " " + shortName(count.getKey()))
                .collect(Collectors.joining(", "));
    }

    private static String shortName(Label label) {
        return label == Label.TACHYCARDIA ? "tachy" : label.id();
    }
}
