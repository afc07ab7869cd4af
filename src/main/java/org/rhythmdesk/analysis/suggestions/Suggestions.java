package org.rhythmdesk.analysis.suggestions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.findings.Findings;
import org.rhythmdesk.analysis.timeline.BeatRuns;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Atlas;
import org.rhythmdesk.rhythm.Placement;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Sensitivity;
import org.rhythmdesk.rhythm.Suggestion;
import org.rhythmdesk.rhythm.features.FeatureSet;
import org.rhythmdesk.rhythm.measure.Gap;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

/** Suggests for each sub-episode the label with the lowest p-value in its cluster, unless a {@link SafetyRule} differs. */
public final class Suggestions {
    private final Atlas atlas;
    private final Sensitivity sensitivity;
    private final List<FeatureSet.Feature> described;
    private final MeasuredLead measured;
    private final Timeline timeline;
    private final SpanSet fast;
    private final Map<Integer, List<Finding>> findingsBySubEpisode = new HashMap<>();
    private final List<Span> spans;

    public Suggestions(
            Atlas atlas, Sensitivity sensitivity, FeatureSet featureSet, MeasuredLead measured, Timeline timeline) {
        this.atlas = atlas;
        this.sensitivity = sensitivity;
        described = featureSet.features();
        this.measured = measured;
        spans = Span.subEpisodes(measured.lead().durationSeconds());
        this.timeline = timeline;
        fast = SpanSet.of(
                BeatRuns.of(measured).fasterThan(SuggestionThresholds.STANDARD.tachycardiaBpm(), 4).stream(), 0);
        for (Finding finding : new Findings(measured, timeline).all()) {
            Span.subEpisodesTouching(finding.span(), spans.size())
                    .forEach(ordinal -> findingsBySubEpisode
                            .computeIfAbsent(ordinal, any -> new ArrayList<>())
                            .add(finding));
        }
    }

    /** Returns the suggestion for one sub-episode, given its features. */
    public Suggestion suggest(int ordinal, float[] features) {
        SubEpisodeFacts facts = SubEpisodeFacts.of(measured, timeline, fast, spans.get(ordinal));
        Placement placement = atlas.place(features);
        List<Label> byPValue = atlas.labelsByPValue(placement.cluster(), sensitivity);
        Optional<SafetyRule.Ruling> ruling = (atlas.isAsPublished() ? SafetyRule.AS_PUBLISHED : SafetyRule.STANDARD)
                .stream().flatMap(rule -> rule.apply(facts, byPValue).stream()).findFirst();
        Label label = ruling.map(SafetyRule.Ruling::label).orElse(byPValue.get(0));
        boolean outranked = label != byPValue.get(0);
        List<Reason> grounds = outranked
                ? List.of(ruling.orElseThrow().reason())
                : new Evidence(measured, facts.span()).of(atlas.weightiestMeasurements(features, label, described));

        List<Finding> findings = findingsBySubEpisode.getOrDefault(ordinal, List.of());
        List<Reason> remarks = new ArrayList<>(doubts(facts, label));
        boolean hidesFinding = (label == Label.NORMAL || label == Label.NOISE)
                && findings.stream().anyMatch(finding -> finding.kind().isSerious());
        boolean supported = ruling.map(SafetyRule.Ruling::certain).orElse(false)
                || !outranked && label != Label.PAUSE && atlas.isConfident(placement, label);
        boolean confident = supported && remarks.isEmpty() && !hidesFinding;
        if (!outranked && !supported) {
            remarks.add(
                    placement.strange()
                            ? Reason.Kind.UNLIKE_THE_ATLAS.of()
                            : atlas.isConfident(placement, label)
                                    ? Reason.Kind.BEAT_NOT_RULED_OUT.of()
                                    : Reason.Kind.MIXED_CLUSTER.of());
        }
        findings.forEach(
                finding -> remarks.add(Reason.Kind.EVENTS.of(finding.describe()).at(List.of(finding.span()))));
        return new Suggestion(
                label,
                confident,
                placement.cluster(),
                placement.mapX(),
                placement.mapY(),
                grounds,
                outranked ? Suggestion.Decider.MEASUREMENT : Suggestion.Decider.CLUSTER,
                remarks);
    }

    /** Returns what makes a suggestion unsure, whichever of the cluster and the rules gave it. */
    private static List<Reason> doubts(SubEpisodeFacts facts, Label label) {
        Gap gap = facts.gap();
        if (label == Label.PAUSE && !facts.leadHasBeats()) {
            return List.of(Reason.Kind.MAY_HOLD_NO_ECG.of());
        }
        boolean nearPause = gap != null && gap.seconds() >= Gap.PAUSE_SECONDS && gap.isStandstill();
        return label != Label.PAUSE && gap != null && nearPause
                ? List.of(Reason.Kind.PART_OF_PAUSE.of(gap.seconds()).at(List.of(gap.span())))
                : List.of();
    }
}
