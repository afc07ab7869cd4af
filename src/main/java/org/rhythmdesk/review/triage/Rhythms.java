package org.rhythmdesk.review.triage;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.ClinicLimits;
import org.rhythmdesk.analysis.RhythmEvent;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.plans.Concern;

/**
 * What a plan is held against: everything that an episode's analysis shows, not only the gravest thing.
 *
 * @param found the gravest thing in each group of the worklist
 * @param fixed the gravest thing that no plan may move down, if there is one
 * @param measured the longest interval, and the slowest and fastest lasting rates, among the beats outside noise
 * @param marked the same among the pauses and runs that the analysis marked
 */
public record Rhythms(
        List<Triage> found, @Nullable Triage fixed, Map<Concern, Double> measured, Map<Concern, Double> marked) {
    public static Rhythms of(Analysis analysis) {
        Map<Priority, Triage> gravest = new EnumMap<>(Priority.class);
        Triage.all(analysis)
                .forEach(one -> gravest.merge(
                        one.priority(), one, (first, second) -> second.urgency() > first.urgency() ? second : first));
        Stream<Triage> grave = Stream.concat(
                gravest.values().stream().filter(one -> one.urgency() >= Triage.LONG_PAUSE_URGENCY),
                analysis.findings().stream()
                        .filter(finding -> finding.kind().isSerious()
                                && !finding.kind().isPause()
                                && finding.kind() != Finding.Kind.ATRIAL_FLUTTER)
                        .flatMap(finding -> Triage.of(finding).stream()));
        return new Rhythms(
                List.copyOf(gravest.values()),
                grave.max(Comparator.comparingInt(Triage::urgency)).orElse(null),
                measured(analysis),
                marked(analysis));
    }

    private static Map<Concern, Double> measured(Analysis analysis) {
        double[] at = analysis.beats().seconds();
        SpanSet noise = SpanSet.of(analysis.noise().stream().map(NoiseSpan::span), 0);
        int slow = ClinicLimits.DEFAULT.bradycardiaBeats() - 1;
        int fast = ClinicLimits.DEFAULT.tachycardiaBeats() - 1;
        Map<Concern, Double> extremes = new EnumMap<>(Concern.class);
        int cleanIntervals = 0;
        for (int i = 1; i < at.length; i++) {
            cleanIntervals = noise.overlapSeconds(new Span(at[i - 1], at[i])) > 0 ? 0 : cleanIntervals + 1;
            if (cleanIntervals >= 1) {
                extremes.merge(Concern.PAUSE, at[i] - at[i - 1], Math::max);
            }
            if (cleanIntervals >= slow) {
                extremes.merge(Concern.SLOW_RATE, 60 * slow / (at[i] - at[i - slow]), Math::min);
            }
            if (cleanIntervals >= fast) {
                extremes.merge(Concern.FAST_RATE, 60 * fast / (at[i] - at[i - fast]), Math::max);
            }
        }
        return extremes;
    }

    private static Map<Concern, Double> marked(Analysis analysis) {
        Map<Concern, Double> extremes = new EnumMap<>(Concern.class);
        for (RhythmEvent event : analysis.events()) {
            if (event.type() == RhythmEvent.Type.PAUSE) {
                extremes.merge(Concern.PAUSE, event.span().durationSeconds(), Math::max);
            } else if (event.type() == RhythmEvent.Type.BRADYCARDIA && event.hasRate()) {
                extremes.merge(Concern.SLOW_RATE, event.rateBpm(), Math::min);
            } else if (event.type() == RhythmEvent.Type.TACHYCARDIA && event.hasRate()) {
                extremes.merge(Concern.FAST_RATE, event.rateBpm(), Math::max);
            }
        }
        return extremes;
    }
}
