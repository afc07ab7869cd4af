package org.rhythmdesk.cli.clinician;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Alert;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.SubEpisode;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Durations;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.review.RecordingSummary;
import org.rhythmdesk.review.ReviewedFinding;

/** Prints analyses as a table for people, a row for each recording. */
final class AnalysisTable {
    private static final String ROW = "%-24s %8s %6s %4s  %-42s %s";
    private static final String SUMMARY_LINE = "%n    %-26s %s";
    private static final int HOURS_A_LINE = 24;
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
        double interval = Sample.of(analysis.beats().intervalsSeconds()).median();
        Alert alert = analysis.alert();
        Optional<RecordingSummary> summary = RecordingSummary.of(analysis);
        String opinion = alert == null
                ? ""
                : alert.trigger().title() + " alert, " + alert.opinion().title().toLowerCase(Locale.ROOT) + ": "
                        + alert.reason();
        String named = ReviewedFinding.of(analysis).stream()
                .filter(finding ->
                        summary.isEmpty() && !opinion.contains(finding.worst().headline()))
                .map(ReviewedFinding::describe)
                .collect(Collectors.joining(", "));
        return String.format(
                                Locale.ROOT,
                                ROW,
                                recording.name(),
                                String.format(
                                        Locale.ROOT, "%.1f", recording.lead().durationSeconds()),
                                analysis.beats().count(),
                                interval > 0 ? Math.round(60 / interval) : "-",
                                suggestions(analysis.subEpisodes()),
                                opinion + (opinion.isEmpty() || named.isEmpty() ? "" : ". ") + named)
                        .stripTrailing()
                + summary.map(AnalysisTable::lines).orElse("");
    }

    private static String lines(RecordingSummary summary) {
        StringBuilder text = new StringBuilder();
        summary.lines().forEach((name, words) -> text.append(String.format(Locale.ROOT, SUMMARY_LINE, name, words)));
        for (ReviewedFinding finding : summary.findings()) {
            text.append(String.format(
                    Locale.ROOT,
                    SUMMARY_LINE,
                    finding.title(),
                    String.format(
                            Locale.ROOT,
                            "%,d; the worst at %s: %s",
                            finding.count(),
                            Durations.offset(finding.span().startSeconds()),
                            finding.worst().headline())));
        }
        List<String> means = summary.hours().stream()
                .map(hour -> Double.isNaN(hour.meanBpm()) ? "  -" : String.format(Locale.ROOT, "%3.0f", hour.meanBpm()))
                .toList();
        for (int from = 0; means.size() > 1 && from < means.size(); from += HOURS_A_LINE) {
            text.append(String.format(
                    Locale.ROOT,
                    SUMMARY_LINE,
                    "Hourly bpm from " + from + " h",
                    String.join(" ", means.subList(from, Math.min(means.size(), from + HOURS_A_LINE)))));
        }
        return text.toString();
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
