package org.rhythmdesk.detect.ear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Quantiles;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Span;

/**
 * Finds the runs of beats that may really be noise inside a pause. A detector that expects a rhythm can find the next
 * beat in noise, so every run as long as a pause must be supported by the signal alone.
 *
 * @param beats the beats that the signal supports
 * @param doubtful for each unsupported run, the span from the beat before it to the beat after it
 */
public record PauseCheck(Beats beats, List<Span> doubtful) {
    private static final double PAUSE_SECONDS = 3;

    /** The log-likelihood ratio that a run needs. */
    private static final double LEAST_EVIDENCE = 3;

    /** The further evidence that a run needs for each interval that is unlike those around it. */
    private static final double ODD_INTERVAL_EVIDENCE = 6;

    private static final double LEAST_ODD_LOG_RATIO = 0.15;
    private static final double ODD_DEVIATIONS = 3.5;
    private static final int NEIGHBOURS = 15;
    private static final int REACH_SAMPLES = 2;
    private static final int PART_SAMPLES = 45_000;

    /**
     * Checks another detector's beats, with a matched filter that is fitted to them. The signal is as from {@link
     * EarSignal#of}.
     */
    public static PauseCheck ofSignal(Beats beats, float[] signal) {
        float[] logRatio = new float[signal.length];
        int parts = Math.max(1, Math.round((float) signal.length / PART_SAMPLES));
        for (int part = 0; part < parts; part++) {
            int from = (int) ((long) part * signal.length / parts);
            int to = (int) ((part + 1L) * signal.length / parts);
            float[] piece = Arrays.copyOfRange(signal, from, to);
            Beats inside = beats.within(new Span(from / EarSignal.RATE_HZ, (to - 1) / EarSignal.RATE_HZ))
                    .shifted(-from / EarSignal.RATE_HZ);
            AdaptedFilter.logRatio(piece, EarSignal.meanBeat(piece, inside), inside)
                    .ifPresent(own -> System.arraycopy(own, 0, logRatio, from, own.length));
        }
        return of(beats, logRatio);
    }

    /** @param logRatio at {@link EarSignal#RATE_HZ}, the log-likelihood ratio of a beat to none */
    static PauseCheck of(Beats beats, float[] logRatio) {
        int count = beats.count();
        // The times include the lead's start and end, so beat i lies between times i and i + 2.
        double[] times = new double[count + 2];
        System.arraycopy(beats.seconds(), 0, times, 1, count);
        times[count + 1] = logRatio.length / EarSignal.RATE_HZ;
        double[] intervals = beats.intervalsSeconds();
        double[] needed = new double[count + 1];
        Arrays.setAll(needed, i -> i > 0 && i < count && isOdd(intervals, i - 1) ? ODD_INTERVAL_EVIDENCE : 0);
        boolean[] dropped = new boolean[count];
        List<Span> doubtful = new ArrayList<>();
        for (int first = 0; first < count; first++) {
            double evidence = -needed[first];
            // A run cannot hide a pause if the gap beside it is already long enough to be one.
            for (int last = first;
                    last < count
                            && times[first + 1] - times[first] < PAUSE_SECONDS
                            && times[last + 2] - times[last + 1] < PAUSE_SECONDS;
                    last++) {
                evidence += peak(logRatio, times[last + 1]) - needed[last + 1];
                if (times[last + 2] - times[first] >= PAUSE_SECONDS) {
                    if (evidence < LEAST_EVIDENCE) {
                        Arrays.fill(dropped, first, last + 1, true);
                        addJoined(doubtful, new Span(times[first], times[last + 2]));
                    }
                    break;
                }
            }
        }
        return new PauseCheck(beats.keeping(i -> !dropped[i]), List.copyOf(doubtful));
    }

    /**
     * Whether an interval is unlike its neighbours. The threshold rises with their spread, so that no interval in AF
     * counts as odd.
     */
    private static boolean isOdd(double[] intervals, int index) {
        double[] around = Arrays.copyOfRange(
                intervals, Math.max(0, index - NEIGHBOURS), Math.min(intervals.length, index + NEIGHBOURS + 1));
        double usual = Quantiles.median(around);
        double spread = Quantiles.median(Arrays.stream(around)
                .map(seconds -> Math.abs(Math.log(seconds / usual)))
                .toArray());
        return Math.abs(Math.log(intervals[index] / usual)) > Math.max(LEAST_ODD_LOG_RATIO, ODD_DEVIATIONS * spread);
    }

    private static double peak(float[] logRatio, double seconds) {
        int at = EarSignal.sampleAt(seconds);
        return IntStream.range(Math.max(0, at - REACH_SAMPLES), Math.min(logRatio.length, at + REACH_SAMPLES + 1))
                .mapToDouble(i -> logRatio[i])
                .max()
                .orElse(0);
    }

    private static void addJoined(List<Span> spans, Span next) {
        int last = spans.size() - 1;
        if (last >= 0 && next.startSeconds() < spans.get(last).endSeconds()) {
            spans.set(last, new Span(spans.get(last).startSeconds(), next.endSeconds()));
        } else {
            spans.add(next);
        }
    }
}
