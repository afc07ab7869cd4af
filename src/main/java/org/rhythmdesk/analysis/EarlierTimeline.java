package org.rhythmdesk.analysis;

import java.util.ArrayList;
import java.util.List;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/** Gives a timeline to an analysis that was stored without one, from its findings, events and suggestions. */
final class EarlierTimeline {
    /** Those analyses said only whether something was confident. These probabilities stand for the two answers. */
    private static final double SURE = 0.9;

    private static final double UNSURE = 0.5;

    private EarlierTimeline() {}

    static List<RhythmSpan> of(
            Beats beats, List<SubEpisode> subEpisodes, List<RhythmEvent> events, List<Finding> findings) {
        if (subEpisodes.isEmpty()) {
            return List.of();
        }
        List<RhythmSpan> named = new ArrayList<>();
        for (Finding finding : findings) {
            named.add(RhythmSpan.measured(
                    finding.kind().rhythm(), finding.span(), beats, finding.confident() ? SURE : UNSURE));
        }
        for (RhythmEvent event : events) {
            boolean sure = Span.subEpisodesTouching(event.span(), subEpisodes.size())
                    .anyMatch(i -> subEpisodes.get(i).suggestion().confident());
            if (event.type() == RhythmEvent.Type.PAUSE || event.type() == RhythmEvent.Type.AF) {
                named.add(RhythmSpan.measured(
                        event.type() == RhythmEvent.Type.AF ? Rhythm.AF : Rhythm.PAUSE,
                        event.span(),
                        beats,
                        sure ? SURE : UNSURE));
            } else if (event.isPossibleFibrillation()
                    && findings.stream().noneMatch(finding -> finding.span().overlapSeconds(event.span()) > 0)) {
                named.add(RhythmSpan.measured(Rhythm.VENTRICULAR_FIBRILLATION, event.span(), beats, UNSURE));
            }
        }
        SpanSet arrhythmia = SpanSet.of(named.stream().map(RhythmSpan::span), 0);
        SpanSet.of(
                        subEpisodes.stream()
                                .filter(one -> one.suggestion().label() == Label.NOISE)
                                .map(SubEpisode::span),
                        0)
                .without(arrhythmia)
                .spans()
                .forEach(span -> named.add(RhythmSpan.measured(Rhythm.NOISE, span, beats, UNSURE)));
        Span whole = new Span(0, subEpisodes.get(subEpisodes.size() - 1).span().endSeconds());
        return Timeline.laid(whole, beats, named, free -> RhythmSpan.measured(Rhythm.SINUS, free, beats, UNSURE))
                .spans();
    }
}
