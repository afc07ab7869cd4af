package org.rhythmdesk.evaluation.clinic;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Analyzer;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.io.ReadOptions;
import org.rhythmdesk.io.Recordings;
import org.rhythmdesk.io.source.FileNames;
import org.rhythmdesk.io.wfdb.Annotation;
import org.rhythmdesk.io.wfdb.AnnotationFile;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.EpisodeFacts;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.scoring.BeatScore;
import org.rhythmdesk.scoring.TypeScore;
import org.rhythmdesk.task.UserException;

/**
 * One annotated recording, or several pooled, against the analysis. Beats and types are scored on the whole recording.
 * Findings are scored on its minutes, each analysed alone as an AF alert, which is how a monitor would send them.
 *
 * @param runs the ventricular runs
 * @param block the minutes with second-degree AV block, and the findings of block in other minutes
 * @param runMinutes how many minutes hold a ventricular run
 * @param dismissedRuns how many of those minutes are dismissible
 * @param dismissedBlocks how many minutes with block are dismissible
 */
public record HolterScore(
        TypeScore types,
        BeatScore runs,
        BeatScore block,
        int runMinutes,
        int dismissedRuns,
        int dismissedBlocks,
        double hours) {
    public static final HolterScore ZERO = new HolterScore(TypeScore.ZERO, BeatScore.ZERO, BeatScore.ZERO, 0, 0, 0, 0);

    private static final double MINUTE = 60;
    private static final double LEAST_BLOCK_SECONDS = 3;

    /** Scores a WFDB record that has an {@code .atr} file beside it. */
    public static HolterScore of(Path header, ReadOptions options, Analyzer analyzer) throws UserException {
        Recording recording = Recordings.read(header, options);
        Lead lead = recording.lead();
        List<Annotation> annotations =
                AnnotationFile.read(header.resolveSibling(FileNames.stem(header) + ".atr"), lead.rateHz());
        Beats reference = AnnotationFile.beatsOf(annotations);
        SpanSet fibrillation = rhythm(annotations, lead, Set.of("(AFIB", "(AFL"));
        TypeScore types = TypeScore.of(
                reference,
                analyzer.analyze(recording).beats(),
                seconds -> fibrillation.overlapSeconds(new Span(seconds, seconds + 1e-3)) > 0);
        HolterScore score =
                new HolterScore(types, BeatScore.ZERO, BeatScore.ZERO, 0, 0, 0, lead.durationSeconds() / 3600);
        SpanSet blocked = rhythm(annotations, lead, Set.of("(BII"));
        for (double start = 0; start + MINUTE / 2 < lead.durationSeconds(); start += MINUTE) {
            Span span = new Span(start, start + MINUTE);
            Analysis minute = analyzer.analyze(Recording.of(recording.name(), lead.slice(span))
                    .withFacts(new EpisodeFacts(null, null, null, null, Trigger.AF, null, null)));
            score = score.plus(ofMinute(minute, reference.within(span).shifted(-start), blocked.overlapSeconds(span)));
        }
        return score;
    }

    public HolterScore plus(HolterScore other) {
        return new HolterScore(
                types.plus(other.types),
                runs.plus(other.runs),
                block.plus(other.block),
                runMinutes + other.runMinutes,
                dismissedRuns + other.dismissedRuns,
                dismissedBlocks + other.dismissedBlocks,
                hours + other.hours);
    }

    private static HolterScore ofMinute(Analysis minute, Beats reference, double blockSeconds) {
        SpanSet named = spans(minute, Finding.Kind.VENTRICULAR_RUN);
        List<Span> runs = ventricularRuns(reference, 100);
        SpanSet anyRate = SpanSet.of(ventricularRuns(reference, 0).stream(), 0);
        long found = runs.stream().filter(run -> named.overlapSeconds(run) > 0).count();
        long invented = named.spans().stream()
                .filter(run -> anyRate.overlapSeconds(run) == 0)
                .count();
        int blocks = spans(minute, Finding.Kind.AV_BLOCK).spans().size();
        boolean holdsBlock = blockSeconds >= LEAST_BLOCK_SECONDS;
        int dismissed = Objects.requireNonNull(minute.alert()).dismissible() ? 1 : 0;
        return new HolterScore(
                TypeScore.ZERO,
                new BeatScore(found, invented, runs.size() - found),
                new BeatScore(
                        holdsBlock && blocks > 0 ? 1 : 0,
                        blockSeconds > 0 ? 0 : blocks,
                        holdsBlock && blocks == 0 ? 1 : 0),
                runs.isEmpty() ? 0 : 1,
                runs.isEmpty() ? 0 : dismissed,
                holdsBlock ? dismissed : 0,
                0);
    }

    private static SpanSet spans(Analysis analysis, Finding.Kind kind) {
        return SpanSet.of(
                analysis.findings().stream()
                        .filter(finding -> finding.kind() == kind)
                        .map(Finding::span),
                0);
    }

    /** Returns the reference's runs of three or more ventricular beats whose mean rate is at least the given one. */
    private static List<Span> ventricularRuns(Beats beats, double leastBpm) {
        List<Span> runs = new ArrayList<>();
        for (int first = 0, end = 0; first < beats.count(); first = ++end) {
            while (end < beats.count() && beats.types()[end] == BeatType.VENTRICULAR) {
                end++;
            }
            if (end - first >= 3
                    && 60 * (end - first - 1) / (beats.seconds()[end - 1] - beats.seconds()[first]) >= leastBpm) {
                runs.add(new Span(beats.seconds()[first], beats.seconds()[end - 1]));
            }
        }
        return runs;
    }

    private static SpanSet rhythm(List<Annotation> annotations, Lead lead, Set<String> names) {
        List<Annotation> changes = annotations.stream()
                .filter(annotation -> annotation.symbol() == '+')
                .toList();
        return SpanSet.of(
                IntStream.range(0, changes.size())
                        .filter(i -> names.contains(changes.get(i).note()))
                        .mapToObj(i -> new Span(
                                changes.get(i).seconds(),
                                i + 1 < changes.size() ? changes.get(i + 1).seconds() : lead.durationSeconds())),
                0);
    }
}
