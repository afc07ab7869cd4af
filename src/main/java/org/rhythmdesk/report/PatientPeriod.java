package org.rhythmdesk.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.ReviewedFinding;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.Workspace;
import org.rhythmdesk.task.Progress;
import org.rhythmdesk.task.UserException;

/**
 * What one patient's episodes of a period come to. The episodes are read one at a time, and only these figures kept.
 *
 * @param episodes oldest first
 */
record PatientPeriod(List<Entry> episodes) {
    /** A symptom's rhythm is read from this long before the patient's activation. */
    private static final double SYMPTOM_SECONDS = 30;

    /**
     * One episode.
     *
     * @param rhythm for a symptom, the rhythm at that time in words; otherwise empty
     */
    record Entry(
            EpisodeSummary summary,
            List<ReviewedFinding> findings,
            String rhythm,
            String note,
            @Nullable String device) {
        static Entry of(Episode episode) {
            return new Entry(
                    episode.summary(),
                    ReviewedFinding.of(episode),
                    episode.summary().trigger() == Trigger.PATIENT ? rhythmOfSymptom(episode) : "",
                    episode.note(),
                    episode.recording().facts().device());
        }
    }

    /** A kind of finding over the whole period, with the episode that holds its gravest instance. */
    record Total(ReviewedFinding finding, Entry worst, int episodes) {}

    static PatientPeriod load(Workspace workspace, String patientId, LocalDate first, LocalDate last, Progress progress)
            throws UserException {
        List<EpisodeSummary> within = workspace.worklist().ofPatient(patientId).stream()
                .filter(episode -> !episode.time().toLocalDate().isBefore(first)
                        && !episode.time().toLocalDate().isAfter(last))
                .sorted(Comparator.comparing(EpisodeSummary::time).thenComparing(EpisodeSummary::id))
                .toList();
        List<Entry> entries = new ArrayList<>();
        for (EpisodeSummary summary : within) {
            progress.report((double) entries.size() / within.size(), "Reading episodes");
            entries.add(Entry.of(workspace.results().load(summary.id())));
        }
        return new PatientPeriod(entries);
    }

    List<Entry> where(Predicate<EpisodeSummary> test) {
        return episodes.stream().filter(entry -> test.test(entry.summary)).toList();
    }

    /** The gravest kind first. */
    List<Total> findings() {
        Map<String, Total> totals = new TreeMap<>();
        for (Entry entry : episodes) {
            entry.findings.forEach(finding -> totals.merge(
                    finding.kind(),
                    new Total(finding, entry, 1),
                    (before, added) -> new Total(
                            before.finding.with(finding),
                            finding.worst().urgency() > before.finding.worst().urgency() ? entry : before.worst,
                            before.episodes + 1)));
        }
        return totals.values().stream()
                .sorted(Comparator.comparingInt(total -> -total.finding.worst().urgency()))
                .toList();
    }

    /** Returns the false alerts in groups of one trigger and one cause, the largest group first. */
    List<List<Entry>> falseAlerts() {
        return where(episode -> episode.verdict() == Verdict.FALSE).stream()
                .collect(Collectors.groupingBy(
                        entry -> entry.summary.trigger() + " " + entry.summary.cause(),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .toList();
    }

    /** Returns the stretch before the patient's activation, or all of the episode if its file gives no such time. */
    static Span spanOfSymptom(Episode episode) {
        double seconds = episode.summary().durationSeconds();
        Double activated = episode.recording().facts().triggerSeconds();
        return activated == null || activated < Span.SUB_EPISODE_SECONDS || activated > seconds + SYMPTOM_SECONDS / 2
                ? new Span(0, seconds)
                : new Span(Math.max(0, activated - SYMPTOM_SECONDS), Math.min(seconds, activated));
    }

    private static String rhythmOfSymptom(Episode episode) {
        if (!episode.recording().hasTrace()) {
            return "No trace";
        }
        Span span = spanOfSymptom(episode);
        List<Integer> strips = Span.subEpisodesTouching(span, episode.summary().subEpisodes())
                .boxed()
                .toList();
        String labels = strips.stream()
                .map(i -> episode.labelOrSuggestion(i).title()
                        + (episode.standing(i).isPresent() ? "" : "?"))
                .distinct()
                .collect(Collectors.joining(", "));
        Beats within = episode.analysis().beats().within(span);
        double[] beats = within.seconds();
        String ectopy = Stream.of(BeatType.VENTRICULAR, BeatType.SUPRAVENTRICULAR)
                .filter(type -> within.ofType(type).count() > 0)
                .map(type -> ", " + within.ofType(type).count() + " of " + within.count() + " beats "
                        + type.title().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining());
        SpanSet noise = SpanSet.of(episode.analysis().noise().stream().map(NoiseSpan::span), 0);
        DoubleSummaryStatistics intervals = IntStream.range(1, beats.length)
                .mapToObj(i -> new Span(beats[i - 1], beats[i]))
                .filter(interval -> noise.overlapSeconds(interval) == 0)
                .mapToDouble(Span::durationSeconds)
                .summaryStatistics();
        return labels
                + (intervals.getCount() < 4
                        ? ""
                        : String.format(Locale.ROOT, ", mean %.0f bpm", 60 / intervals.getAverage()))
                + ectopy
                + (span.durationSeconds() < episode.summary().durationSeconds()
                        ? String.format(Locale.ROOT, " in the %.0f s before the activation", span.durationSeconds())
                        : " over the episode");
    }
}
