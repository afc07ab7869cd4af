package org.rhythmdesk.analysis.findings;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Says what each pause is, where that can be told. A pause that is part of an AV block is already named. */
record PauseKinds(MeasuredLead measured, List<Finding> block) {
    private static final int NEIGHBOURS = 6;
    private static final int FEWEST_NEIGHBOURS = 3;
    /** The P wave of the beat that ends a pause lies within this time of it. */
    private static final double OWN_P_WAVE_SECONDS = 0.5;

    List<Finding> find(double pauseSeconds) {
        SpanSet blocked = SpanSet.of(block.stream().map(Finding::span), 0);
        return measured.gaps(pauseSeconds).stream()
                .filter(gap -> gap.isStandstill() && blocked.share(gap.span()) < 0.5)
                .flatMap(gap -> kindOf(gap.span())
                        .map(kind -> new Finding(kind, gap.span(), 0, Double.NaN, gap.isCertainStandstill()))
                        .stream())
                .toList();
    }

    private Optional<Finding.Kind> kindOf(Span gap) {
        List<ReadBeat> all = measured.reading().details();
        int next = measured.beats().indexFrom(gap.endSeconds());
        List<ReadBeat> before = all.subList(Math.max(0, next - NEIGHBOURS), next);
        List<ReadBeat> after = all.subList(next, Math.min(all.size(), next + NEIGHBOURS));
        // The last beats of AF often read as less so, but they have no P waves.
        List<ReadBeat> earlier = all.subList(Math.max(0, next - 2 * NEIGHBOURS), Math.max(0, next - NEIGHBOURS / 2));
        if (isFibrillating(before)
                || isFibrillating(earlier)
                        && before.stream().filter(Stretch::hasPWave).count() <= 1) {
            return after.size() < FEWEST_NEIGHBOURS
                    ? Optional.empty()
                    : Optional.of(isFibrillating(after) ? Finding.Kind.PAUSE_IN_AF : Finding.Kind.PAUSE_AFTER_AF);
        }
        long withPWaves = Stream.concat(before.stream(), after.stream())
                .filter(Stretch::hasPWave)
                .count();
        Beats inside = measured.reading()
                .pWaves()
                .within(new Span(gap.startSeconds() + OWN_P_WAVE_SECONDS, gap.endSeconds() - OWN_P_WAVE_SECONDS));
        return withPWaves >= FEWEST_NEIGHBOURS && inside.count() == 0
                ? Optional.of(Finding.Kind.SINUS_ARREST)
                : Optional.empty();
    }

    private static boolean isFibrillating(List<ReadBeat> beats) {
        return beats.size() >= FEWEST_NEIGHBOURS
                && beats.stream().mapToDouble(ReadBeat::fibrillation).average().orElse(0) > 0.5;
    }
}
