package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.task.Batch;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * Prints sensitivity and positive predictivity for beats, V beats, S beats and ventricular runs, by record, gross and
 * averaged, in the style of ANSI/AAMI EC57. Unlike that standard, it also scores each record's first five minutes.
 */
public record Ec57Report(Analyzer analyzer, ReadOptions options, Consumer<UserException> refused, Lines out) {
    /** The record that holds most of DS2's S beats, and so would decide their score alone. */
    private static final String SICK_SINUS_RECORD = "232";

    private static final List<Function<HolterScore, BeatScore>> COLUMNS = List.of(
            score -> score.types().beats(),
            score -> score.types().ventricular(),
            score -> score.types().supraventricular(),
            HolterScore::runs);

    /** Prints the table for some WFDB records, and returns their pooled score. */
    public HolterScore print(String name, List<Path> headers, Progress progress) {
        List<Map.Entry<String, HolterScore>> records = Batch.collect(
                headers,
                header -> Map.entry(FileNames.stem(header), HolterScore.of(header, options, analyzer)),
                refused,
                progress);
        List<String> leads = Batch.collect(
                headers, header -> Recordings.read(header, options).lead().name(), unreadable -> {}, Progress.NONE);
        out.print(
                "%s, lead %s: sensitivity and positive predictivity in %%, within 150 ms; S beats outside AF",
                name, String.join(" or ", new TreeSet<>(leads)));
        out.print(
                "  %-14s %20s %20s %20s %20s",
                "Record", "Beats     Se     +P", "V     Se     +P", "S     Se     +P", "Runs     Se     +P");
        records.forEach(record -> row(record.getKey(), record.getValue()));
        HolterScore gross = records.stream().map(Map.Entry::getValue).reduce(HolterScore.ZERO, HolterScore::plus);
        row("Gross", gross);
        out.print(
                "  %-14s%s",
                "Average",
                COLUMNS.stream()
                        .map(column -> String.format(
                                Locale.ROOT,
                                " %6s %6.1f %6.1f",
                                "",
                                Sample.of(
                                                0,
                                                records.size(),
                                                i -> sensitivity(column.apply(
                                                        records.get(i).getValue())))
                                        .mean(),
                                Sample.of(
                                                0,
                                                records.size(),
                                                i -> predictivity(column.apply(
                                                        records.get(i).getValue())))
                                        .mean()))
                        .collect(Collectors.joining()));
        out.print(
                "  F1: beats %.4f, V %.3f, S %.3f",
                gross.types().beats().f1(),
                gross.types().ventricular().f1(),
                gross.types().supraventricular().f1());
        if (records.stream().anyMatch(record -> record.getKey().equals(SICK_SINUS_RECORD))) {
            out.print(
                    "  F1 of S beats without record %s: %.3f",
                    SICK_SINUS_RECORD,
                    records.stream()
                            .filter(record -> !record.getKey().equals(SICK_SINUS_RECORD))
                            .map(record -> record.getValue().types().supraventricular())
                            .reduce(BeatScore.ZERO, BeatScore::plus)
                            .f1());
        }
        out.print(
                "  Ventricular runs: %d of %d found; %d of their %d minutes dismissible; %d false in %.1f hours",
                gross.runs().found(),
                gross.runs().found() + gross.runs().missed(),
                gross.dismissedRuns(),
                gross.runMinutes(),
                gross.runs().invented(),
                gross.hours());
        out.print(
                "  AV block: named in %d of %d minutes, %d of them dismissible; %d false in %.1f hours",
                gross.block().found(),
                gross.block().found() + gross.block().missed(),
                gross.dismissedBlocks(),
                gross.block().invented(),
                gross.hours());
        return gross;
    }

    private void row(String name, HolterScore score) {
        out.print(
                "  %-14s%s",
                name,
                COLUMNS.stream()
                        .map(column -> column.apply(score))
                        .map(counts -> String.format(
                                Locale.ROOT,
                                " %6d %6.1f %6.1f",
                                counts.found() + counts.missed(),
                                sensitivity(counts),
                                predictivity(counts)))
                        .collect(Collectors.joining()));
    }

    private static double sensitivity(BeatScore score) {
        return 100.0 * score.found() / (score.found() + score.missed());
    }

    private static double predictivity(BeatScore score) {
        return 100.0 * score.found() / (score.found() + score.invented());
    }
}
