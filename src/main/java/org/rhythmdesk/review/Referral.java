package org.rhythmdesk.review;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Span;

/** Whether an episode shows something that a physician must see, whatever its verdict. */
public final class Referral {
    private Referral() {}

    /** A confident serious finding, a pause or a slow rate does, unless a reviewer has called all of it noise. */
    public static boolean isNeeded(Analysis analysis, Map<Integer, List<Decision>> decisions) {
        IntFunction<Optional<Label>> decided = ordinal -> Standing.of(decisions.getOrDefault(ordinal, List.of()))
                .filter(standing -> standing.origin() == Origin.INDIVIDUAL)
                .map(Standing::label);
        Stream<Span> findings = analysis.findings().stream()
                .filter(finding -> finding.confident() && finding.kind().isSerious())
                .map(Finding::span);
        Stream<Span> events = analysis.events().stream()
                .filter(event -> event.type() == RhythmEvent.Type.PAUSE || event.type() == RhythmEvent.Type.BRADYCARDIA)
                .map(RhythmEvent::span);
        return decisions.keySet().stream()
                        .anyMatch(ordinal -> decided.apply(ordinal).equals(Optional.of(Label.PAUSE)))
                || Stream.concat(findings, events)
                        .anyMatch(span -> !Span.subEpisodesTouching(
                                        span, analysis.subEpisodes().size())
                                .allMatch(ordinal -> decided.apply(ordinal).equals(Optional.of(Label.NOISE))));
    }
}
