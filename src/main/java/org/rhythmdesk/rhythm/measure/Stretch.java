package org.rhythmdesk.rhythm.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;

/** Measures one span of a lead. What cannot be measured, such as the rate of a single beat, is NaN. */
public final class Stretch {
    /** A beat or a P wave at least this probable is taken as clear. */
    public static final double CLEAR = 0.7;

    private static final double CLEAN_LIKENESS = 0.95;
    private static final double LEAST_P_WAVE = 0.4;
    private static final double LONGEST_INTERVAL_SECONDS = 6;

    private final MeasuredLead measured;
    private final Span span;
    private final List<ReadBeat> beats;
    private final int first;

    Stretch(MeasuredLead measured, Span span) {
        this.measured = measured;
        this.span = span;
        beats = measured.reading().details(span);
        first = measured.beats().indexFrom(span.startSeconds());
    }

    public Span span() {
        return span;
    }

    public List<ReadBeat> beats() {
        return beats;
    }

    public List<ReadBeat> beats(BeatType type) {
        return beats.stream().filter(beat -> beat.type() == type).toList();
    }

    /** Returns one value of each beat. */
    public Sample ofBeats(ToDoubleFunction<ReadBeat> value) {
        return Sample.of(0, beats.size(), i -> value.applyAsDouble(beats.get(i)));
    }

    public Sample track(TraceOutput output) {
        return measured.reading().track(output).within(span);
    }

    /** Returns the interval before each beat. It is NaN for the lead's first beat and across a loss of signal. */
    public double[] intervals() {
        double[] at = measured.beats().seconds();
        double[] intervals = new double[beats.size()];
        for (int i = 0, beat = first; i < intervals.length; i++, beat++) {
            intervals[i] = beat == 0 || measured.noSignal().overlapSeconds(new Span(at[beat - 1], at[beat])) > 0
                    ? Double.NaN
                    : Math.min(LONGEST_INTERVAL_SECONDS, at[beat] - at[beat - 1]);
        }
        return intervals;
    }

    /** Returns the same, with NaN for each interval that starts or ends at an ectopic or unclear beat. */
    public double[] ordinaryIntervals() {
        List<ReadBeat> all = measured.reading().details();
        double[] intervals = intervals();
        Arrays.setAll(
                intervals,
                i -> first + i > 0 && isOrdinary(all.get(first + i)) && isOrdinary(all.get(first + i - 1))
                        ? intervals[i]
                        : Double.NaN);
        return intervals;
    }

    /** Returns the mean rate from the first beat to the last. */
    public double rateBpm() {
        double[] intervals = intervals();
        return 60 / Sample.of(1, intervals.length, i -> intervals[i]).mean();
    }

    /** Returns the median change from one interval to the next, as a share of the median interval. */
    public double irregularity() {
        return irregularity(intervals());
    }

    public static double irregularity(double[] intervals) {
        return Sample.of(1, intervals.length, i -> Math.abs(intervals[i] - intervals[i - 1]))
                        .median()
                / Sample.of(0, intervals.length, i -> intervals[i]).median();
    }

    /** Returns the beats that a P wave could be expected before, which are all but the ventricular and paced ones. */
    public List<ReadBeat> conducted() {
        return beats.stream()
                .filter(beat -> beat.type() != BeatType.VENTRICULAR && beat.type() != BeatType.PACED)
                .toList();
    }

    public static boolean hasPWave(ReadBeat beat) {
        return beat.pWave() >= LEAST_P_WAVE;
    }

    /** Returns the share of the beats that are clear, or 0 if there are none. */
    public double clearShare() {
        return beats.stream().filter(beat -> beat.confidence() >= CLEAR).count() / Math.max(1.0, beats.size());
    }

    public boolean repeatsCleanly() {
        return repeatCleanly(beats, span);
    }

    /** Whether a span is filled by beats that are all but the same, as in a very fast rhythm. It is then no noise. */
    public static boolean repeatCleanly(List<ReadBeat> beats, Span span) {
        return beats.size() > 2 * span.durationSeconds()
                && Sample.of(0, beats.size(), i -> beats.get(i).likeness()).quantile(0.2) >= CLEAN_LIKENESS;
    }

    /** Returns the gap that covers most of this span, if any of 1.8 s or more touches it. */
    public Optional<Gap> widestGap() {
        return measured.gapsTouching(span).stream()
                .max(Comparator.comparingDouble(gap -> gap.span().overlapSeconds(span)));
    }

    private static boolean isOrdinary(ReadBeat beat) {
        return beat.type() != BeatType.VENTRICULAR
                && beat.type() != BeatType.SUPRAVENTRICULAR
                && beat.confidence() >= CLEAR;
    }
}
