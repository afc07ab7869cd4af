package org.rhythmdesk.detect.ear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Sample;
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

    /** The log-likelihood ratio at which a run counts as likelier than a pause. In a faint lead, noise sometimes reaches it. */
    public static final double LIKELY_EVIDENCE = 3;

    /** The log-likelihood ratio at which a run rules a pause out. The default detector asks for this. */
    public static final double SURE_EVIDENCE = 10;

    /**
     * The weight of the intervals' improbability against that evidence. It is above 1 because noise offers a false run many
     * places to choose from, and has heavier tails than the matched filter assumes.
     */
    private static final double INTERVAL_WEIGHT = 2;

    /** An interval's logarithm is taken to follow Student's t about its neighbours' median. */
    private static final double DEGREES_OF_FREEDOM = 4;

    private static final double LEAST_SPREAD = 0.04;
    private static final double SPREAD_PER_MEDIAN_DEVIATION = 1.48;
    private static final int NEIGHBOURS = 15;
    private static final int REACH_SAMPLES = 2;

    /**
     * Checks another detector's beats, with a matched filter that is fitted to them. The signal is as from {@link
     * EarSignal#of}.
     */
    public static PauseCheck ofSignal(Beats beats, float[] signal) {
        return of(beats, OwnBeat.logRatio(signal, beats), LIKELY_EVIDENCE);
    }

    /**
     * @param logRatio at {@link EarSignal#RATE_HZ}, the log-likelihood ratio of a beat to none
     * @param leastEvidence the log-likelihood ratio that a run needs
     */
    public static PauseCheck of(Beats beats, float[] logRatio, double leastEvidence) {
        int count = beats.count();
        // The times include the lead's start and end, so beat i lies between times i and i + 2.
        double[] times = new double[count + 2];
        System.arraycopy(beats.seconds(), 0, times, 1, count);
        times[count + 1] = logRatio.length / EarSignal.RATE_HZ;
        double[] intervals = beats.intervalsSeconds();
        double[] needed = new double[count + 1];
        Arrays.setAll(needed, i -> i > 0 && i < count ? INTERVAL_WEIGHT * improbability(intervals, i - 1) : 0);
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
                    if (evidence < leastEvidence) {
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
     * Returns the log of how much less likely an interval is than the usual one among its neighbours. Their spread sets the
     * scale, so that an interval in AF costs no more than one in sinus rhythm.
     */
    private static double improbability(double[] intervals, int index) {
        double[] around = Arrays.copyOfRange(
                intervals, Math.max(0, index - NEIGHBOURS), Math.min(intervals.length, index + NEIGHBOURS + 1));
        double usual = Sample.of(around).median();
        double spread = Sample.of(Arrays.stream(around)
                        .map(seconds -> Math.abs(Math.log(seconds / usual)))
                        .toArray())
                .median();
        double deviations =
                Math.log(intervals[index] / usual) / Math.max(LEAST_SPREAD, SPREAD_PER_MEDIAN_DEVIATION * spread);
        return (DEGREES_OF_FREEDOM + 1) / 2 * Math.log1p(deviations * deviations / DEGREES_OF_FREEDOM);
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
