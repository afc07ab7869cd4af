package org.rhythmdesk.analysis.findings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.analysis.timeline.Rhythm;
import org.rhythmdesk.analysis.timeline.RhythmSpan;
import org.rhythmdesk.analysis.timeline.Timeline;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** A view of a timeline: its spans that are worth naming, with each pause told by what the atria do in it and around it. */
public record Findings(MeasuredLead measured, Timeline timeline) {
    private static final int NEIGHBOURS = 6;
    private static final int FEWEST_NEIGHBOURS = 3;

    /** The P wave of the beat that ends a pause, and the T wave of the one that starts it, lie within this time of them. */
    private static final double OWN_WAVE_SECONDS = 0.45;

    /** The probabilities of a pause's P waves must add up to this for a block, and to twice as much for a sure one. */
    private static final double LEAST_BLOCKED_P_WAVES = 0.9;

    /** A pause lies after AF, or in it, if there is AF within this time of its start, or of its end. */
    private static final double AF_REACH_SECONDS = 4;

    /** Returns the findings in order of time. Neighbouring spans of AV block are one finding. */
    public List<Finding> all() {
        List<Finding> found = new ArrayList<>();
        for (RhythmSpan span : timeline.spans()) {
            of(span).ifPresent(finding -> {
                int last = found.size() - 1;
                if (last >= 0
                        && finding.kind() == Finding.Kind.AV_BLOCK
                        && found.get(last).kind() == finding.kind()
                        && found.get(last).span().endSeconds() >= finding.span().startSeconds()) {
                    found.set(last, joined(found.get(last), finding));
                } else {
                    found.add(finding);
                }
            });
        }
        return found;
    }

    private Finding joined(Finding first, Finding second) {
        var block = RhythmSpan.measured(
                Rhythm.SECOND_DEGREE_BLOCK,
                new Span(first.span().startSeconds(), second.span().endSeconds()),
                measured.beats(),
                1);
        return new Finding(
                first.kind(),
                block.span(),
                block.beats(),
                block.beats() > 2 ? block.rateBpm() : Double.NaN,
                first.confident() || second.confident());
    }

    private Optional<Finding> of(RhythmSpan span) {
        if (span.rhythm() == Rhythm.PAUSE) {
            return ofPause(span);
        }
        return Stream.of(Finding.Kind.values())
                .filter(kind -> kind.rhythm() == span.rhythm()
                        || kind == Finding.Kind.AV_BLOCK && span.rhythm().isBlock())
                .findFirst()
                .map(kind -> new Finding(
                        kind,
                        span.span(),
                        span.beats(),
                        span.beats() > 2 ? span.rateBpm() : Double.NaN,
                        span.confident()));
    }

    private Optional<Finding> ofPause(RhythmSpan pause) {
        Span gap = pause.span();
        Beats inside = measured.reading()
                .pWaves()
                .within(new Span(gap.startSeconds() + OWN_WAVE_SECONDS, gap.endSeconds() - OWN_WAVE_SECONDS));
        double blocked = IntStream.range(0, inside.count())
                .mapToDouble(i -> inside.confidence()[i])
                .sum();
        List<ReadBeat> all = measured.reading().details();
        int next = measured.beats().indexFrom(gap.endSeconds());
        Finding.Kind kind = null;
        if (timeline.secondsOf(new Span(gap.startSeconds() - AF_REACH_SECONDS, gap.startSeconds()), Rhythm.AF) > 0) {
            boolean resumes =
                    timeline.secondsOf(new Span(gap.endSeconds(), gap.endSeconds() + AF_REACH_SECONDS), Rhythm.AF)
                            > AF_REACH_SECONDS / 2;
            kind = all.size() - next < FEWEST_NEIGHBOURS
                    ? null
                    : resumes ? Finding.Kind.PAUSE_IN_AF : Finding.Kind.PAUSE_AFTER_AF;
        } else if (blocked >= LEAST_BLOCKED_P_WAVES) {
            kind = Finding.Kind.AV_BLOCK;
        } else if (inside.count() == 0
                && all.subList(Math.max(0, next - NEIGHBOURS), Math.min(all.size(), next + NEIGHBOURS)).stream()
                                .filter(Stretch::hasPWave)
                                .count()
                        >= FEWEST_NEIGHBOURS) {
            kind = Finding.Kind.SINUS_ARREST;
        }
        boolean confident =
                pause.confident() && (kind != Finding.Kind.AV_BLOCK || blocked >= 2 * LEAST_BLOCKED_P_WAVES);
        return Optional.ofNullable(kind)
                .map(told -> new Finding(told, gap, 0, Double.NaN, confident, measured.isCutShort(gap)));
    }
}
