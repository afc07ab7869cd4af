package org.rhythmdesk.denoise.adaptive;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;

/** Says which parts of which beats are expected to look alike, so that they may be fused. */
final class BeatZones {
    private static final int FEWEST_ALIKE = 3;
    private static final double ON_TIME_SHARE = 0.18;
    private static final double IRREGULAR_SHARE = 0.1;
    private static final int NEIGHBOURS = 4;
    private static final double FADE_SECONDS = 0.04;
    private static final double QRS_START_SECONDS = -0.11;
    private static final double QRS_END_SECONDS = 0.13;

    /** When a beat came, against the rhythm around it. */
    enum Timing {
        ON_TIME,
        EARLY,
        LATE,
        IRREGULAR
    }

    /**
     * One part of some like beats. Neighbouring zones fade into each other.
     *
     * @param offset its first sample, counted from a beat's mark
     * @param beats the indices of the beats, in order
     */
    record Zone(int offset, float[] fade, int[] beats, boolean isQrs) {}

    private BeatZones() {}

    /**
     * Returns the zones, those of the commonest beats first. A P zone is shared only by beats of one timing that either
     * all have a P wave or all have none, so that a beat in AF borrows none.
     */
    static List<Zone> of(TraceReading reading, int[] kinds, double rateHz) {
        double[] intervals = reading.beats().intervalsSeconds();
        if (intervals.length == 0) {
            return List.of();
        }
        double usual = Math.min(1.4, Sample.of(intervals).median());
        double tEnd = tWaveEndSeconds(reading.beats());
        List<Zone> zones = new ArrayList<>();
        zones.addAll(zones(QRS_START_SECONDS, QRS_END_SECONDS, rateHz, kinds, beat -> 0));
        zones.addAll(zones(
                QRS_END_SECONDS - FADE_SECONDS,
                tEnd,
                rateHz,
                kinds,
                beat -> timing(intervals, beat - 1) == Timing.EARLY ? 1 : 0));
        zones.addAll(zones(
                Math.min(-0.2, tEnd - usual - FADE_SECONDS),
                QRS_START_SECONDS + FADE_SECONDS,
                rateHz,
                kinds,
                beat -> 2 * timing(intervals, beat - 1).ordinal()
                        + (reading.details().get(beat).fibrillation() >= 0.5 ? 1 : 0)));
        return zones;
    }

    /** Returns the time after a beat's mark by which its T wave is over, at the usual rate. */
    static double tWaveEndSeconds(Beats beats) {
        return beats.count() < 2
                ? 0.5
                : Math.max(
                        0.22,
                        Math.min(
                                0.66, 0.66 * Sample.of(beats.intervalsSeconds()).median()));
    }

    static Timing timing(double[] intervals, int index) {
        if (index < 0 || index >= intervals.length) {
            return Timing.ON_TIME;
        }
        int from = Math.max(0, index - NEIGHBOURS);
        int to = Math.min(intervals.length, index + NEIGHBOURS + 1);
        double usual = Sample.of(from, to, i -> intervals[i]).median();
        // Steps between every other interval are small in bigeminy, which is therefore early and late beats in turn.
        double step = Math.min(
                Sample.of(from + 1, to, i -> Math.abs(intervals[i] - intervals[i - 1]))
                        .median(),
                Sample.of(from + 2, to, i -> Math.abs(intervals[i] - intervals[i - 2]))
                        .median());
        if (step > IRREGULAR_SHARE * usual) {
            return Timing.IRREGULAR;
        }
        double departure =
                intervals[index] / Sample.of(from, to, i -> intervals[i]).mean() - 1;
        return departure > ON_TIME_SHARE ? Timing.LATE : departure < -ON_TIME_SHARE ? Timing.EARLY : Timing.ON_TIME;
    }

    private static List<Zone> zones(
            double fromSeconds, double toSeconds, double rateHz, int[] kinds, IntUnaryOperator classOf) {
        int offset = (int) Math.round(fromSeconds * rateHz);
        float[] fade = new float[(int) Math.max(2, Math.round(toSeconds * rateHz) - offset)];
        for (int i = 0; i < fade.length; i++) {
            fade[i] = (float) Math.min(1, Math.min(i + 0.5, fade.length - i - 0.5) / (FADE_SECONDS * rateHz));
        }
        return IntStream.range(0, kinds.length)
                .filter(beat -> kinds[beat] > 0)
                .boxed()
                .collect(Collectors.groupingBy(
                        beat -> 100 * kinds[beat] + classOf.applyAsInt(beat), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(group -> group.size() >= FEWEST_ALIKE)
                .sorted(Comparator.comparingInt(group -> -group.size()))
                .map(group -> new Zone(
                        offset,
                        fade,
                        group.stream().mapToInt(beat -> beat).toArray(),
                        fromSeconds == QRS_START_SECONDS))
                .toList();
    }
}
