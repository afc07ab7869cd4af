package org.rhythmdesk.analysis;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.findings.Finding;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.recording.Trigger;
import org.rhythmdesk.rhythm.Reason;
import org.rhythmdesk.rhythm.Reasons;

/** Gives the opinion on an episode's trigger by that trigger's rule, and says what else the episode shows. */
record Opinions(EpisodeEvidence episode) {
    private static final double SHORTEST_SECONDS = 8;

    Alert on(Trigger trigger) {
        String shown = shown();
        OpinionRule rule = switch (trigger) {
            case AF -> AfOpinion.of(episode);
            case PAUSE -> PauseOpinion.of(episode);
            case BRADYCARDIA -> SlowRateOpinion.of(episode);
            case TACHYCARDIA -> FastRateOpinion.of(episode);
            case RATE_DROP -> RateDropOpinion.of(episode);
            case PATIENT -> new SymptomOpinion(shown, episode.share(Label.NOISE), Reasons.rhythm(episode.whole()));
        };
        OpinionRule.Judgement judgement = rule.judge(episode.limits());
        if (judgement.opinion() == Opinion.LIKELY_FALSE && episode.seconds() < SHORTEST_SECONDS) {
            judgement = OpinionRule.Judgement.uncertain(Reason.Kind.TOO_SHORT.of(episode.seconds()));
        }
        boolean deniesSlowness = judgement.opinion() == Opinion.LIKELY_FALSE
                && (trigger == Trigger.PAUSE || trigger == Trigger.BRADYCARDIA);
        if (deniesSlowness && episode.share(Label.TACHYCARDIA) > 0) {
            // Fast waves can be pacing spikes, chest compressions or P waves, none of which moves any blood.
            judgement = OpinionRule.Judgement.uncertain(Reason.Kind.FAST_WAVES_AGAINST_ALERT.of(shown));
        } else if (deniesSlowness && episode.longest(Finding.Kind.PACED).isPresent()) {
            judgement = OpinionRule.Judgement.uncertain(Reason.Kind.CAPTURE_UNKNOWN.of());
        } else if (deniesSlowness
                && episode.findings().stream()
                        .anyMatch(finding ->
                                finding.kind().isSerious() && !finding.kind().isPause())) {
            // In flutter, block or a ventricular rhythm, other waves can be counted as beats.
            judgement = OpinionRule.Judgement.uncertain(Reason.Kind.BEATS_HARD_TO_COUNT.of(shown));
        }
        boolean likelyFalse = judgement.opinion() == Opinion.LIKELY_FALSE;
        Reason reason = likelyFalse && !shown.isEmpty()
                ? Reason.Kind.OTHER_EVENTS.of(judgement.reason(), shown)
                : judgement.reason();
        return new Alert(
                trigger,
                judgement.opinion(),
                reason,
                judgement.cause(),
                likelyFalse && shown.isEmpty() && !mayHideArrhythmia());
    }

    /** Describes the longest of each kind of serious finding and of event. */
    private String shown() {
        Stream<String> findings = Stream.of(Finding.Kind.values())
                .filter(Finding.Kind::isSerious)
                .flatMap(kind -> episode.longest(kind).stream())
                .map(Finding::describe);
        Stream<String> events = Stream.of(RhythmEvent.Type.values())
                .flatMap(type -> episode.longest(type).stream())
                .map(RhythmEvent::describe);
        return Stream.concat(findings, events).collect(Collectors.joining(", "));
    }

    /** Whether something falls just short of a finding or an event, or could be one under the noise. */
    private boolean mayHideArrhythmia() {
        ClinicLimits limits = episode.limits();
        return episode.hintsAtFibrillation()
                || episode.hintsAtVentricularRun()
                || !episode.measured()
                        .gaps(Math.min(limits.pauseSeconds(), ClinicLimits.DEFAULT.pauseSeconds()))
                        .isEmpty()
                || episode.slowestBpm(limits.bradycardiaBeats()) < limits.bradycardiaBpm();
    }
}
