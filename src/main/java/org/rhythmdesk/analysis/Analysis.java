package org.rhythmdesk.analysis;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.findings.UsualBeat;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.NoiseSpan;

/**
 * Everything that is derived from a recording.
 *
 * @param modelVersion names the atlas and detector that gave it, and changes whenever they do
 * @param beats the detected beats, or the reviewer's if they were corrected, with their types
 * @param noise the stretches that cannot be trusted, in order of time
 * @param subEpisodes consecutive, covering the whole recording; there is at least one
 * @param events the pauses and runs, in order of onset; they may overlap
 * @param alert the opinion on the trigger, or null if the recording has no trigger
 * @param warnings sentences for the user, from reading the file and from analysing it
 * @param pWaves the peaks of the P waves, conducted or not
 * @param findings what the beats and waves show beyond the five labels, in order of onset
 * @param usualBeat the usual PR interval and QRS width
 * @param rhythms the timeline, which covers the recording without gaps or overlaps
 */
public record Analysis(
        String modelVersion,
        Beats beats,
        List<NoiseSpan> noise,
        List<SubEpisode> subEpisodes,
        List<RhythmEvent> events,
        @Nullable Alert alert,
        List<String> warnings,
        Beats pWaves,
        List<Finding> findings,
        UsualBeat usualBeat,
        List<RhythmSpan> rhythms) {
    /** Copies the lists. An analysis that the first release stored has none of the last four parts, and one of
     * the second release has no timeline, which is then drawn from its findings and events. */
    public Analysis {
        noise = List.copyOf(noise);
        subEpisodes = List.copyOf(subEpisodes);
        events = List.copyOf(events);
        warnings = List.copyOf(warnings);
        pWaves = Objects.requireNonNullElse(pWaves, Beats.NONE);
        findings = List.copyOf(Objects.requireNonNullElse(findings, List.of()));
        usualBeat = Objects.requireNonNullElse(usualBeat, UsualBeat.UNKNOWN);
        rhythms = List.copyOf(Objects.requireNonNullElse(rhythms, List.of()));
        if (rhythms.isEmpty()) {
            rhythms = EarlierTimeline.of(beats, subEpisodes, events, findings);
        }
    }

    /** Makes an analysis whose timeline is drawn from its findings and events. */
    public Analysis(
            String modelVersion,
            Beats beats,
            List<NoiseSpan> noise,
            List<SubEpisode> subEpisodes,
            List<RhythmEvent> events,
            @Nullable Alert alert,
            List<String> warnings,
            Beats pWaves,
            List<Finding> findings,
            UsualBeat usualBeat) {
        this(modelVersion, beats, noise, subEpisodes, events, alert, warnings, pWaves, findings, usualBeat, List.of());
    }

    /** Makes an analysis without P waves or findings. */
    public Analysis(
            String modelVersion,
            Beats beats,
            List<NoiseSpan> noise,
            List<SubEpisode> subEpisodes,
            List<RhythmEvent> events,
            @Nullable Alert alert,
            List<String> warnings) {
        this(
                modelVersion,
                beats,
                noise,
                subEpisodes,
                events,
                alert,
                warnings,
                Beats.NONE,
                List.of(),
                UsualBeat.UNKNOWN);
    }

    /** Returns the {@link #rhythms}, for looking things up in them. */
    public Timeline timeline() {
        return new Timeline(rhythms);
    }

    /** Returns false if no beat has a type, as on an ear lead or in what the first release stored. */
    public boolean hasBeatTypes() {
        return Stream.of(beats.types()).anyMatch(type -> type != BeatType.UNKNOWN);
    }

    /**
     * Sums up the beats in a line, such as "74 beats: 6 V (8 %), 1 S (1 %). PR 180 ms, QRS 90 ms". It leaves out the
     * types that do not occur and the intervals that could not be measured.
     */
    public String describeBeats() {
        String ectopic = Stream.of(BeatType.VENTRICULAR, BeatType.SUPRAVENTRICULAR, BeatType.PACED)
                .filter(type -> beats.ofType(type).count() > 0)
                .map(type -> {
                    int count = beats.ofType(type).count();
                    double percent = 100.0 * count / beats.count();
                    return String.format(
                            Locale.ROOT,
                            percent < 1 ? "%,d %s (%.2f %%)" : "%,d %s (%.0f %%)",
                            count,
                            type == BeatType.PACED ? "paced" : type.letter(),
                            percent);
                })
                .collect(Collectors.joining(", "));
        String intervals = Stream.of(Map.entry("PR", usualBeat.prSeconds()), Map.entry("QRS", usualBeat.qrsSeconds()))
                .filter(interval -> !interval.getValue().isNaN())
                .map(interval -> interval.getKey() + " " + 10 * Math.round(100 * interval.getValue()) + " ms")
                .collect(Collectors.joining(", "));
        return String.format(Locale.ROOT, beats.count() == 1 ? "%,d beat" : "%,d beats", beats.count())
                + (ectopic.isEmpty() ? "" : ": " + ectopic)
                + (intervals.isEmpty() ? "" : ". " + intervals);
    }
}
