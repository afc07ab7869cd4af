package org.rhythmdesk.analysis.timeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.MonitorBand;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Names the fast waves that the trace network reads as ventricular fibrillation or flutter. */
public final class VentricularFibrillation {
    private static final TimelineThresholds THRESHOLDS = TimelineThresholds.STANDARD;
    private static final double BRIDGED_SECONDS = 1;
    private static final double LEAST_BURST_SECONDS = 1;
    private static final double CONFIDENT_SECONDS = 4;

    /** From 300 bpm on, even waves are ventricular flutter. */
    private static final double SHORTEST_CYCLE_SECONDS = 0.2;

    private static final double LONGEST_CYCLE_SECONDS = 0.6;
    private static final double WINDOW_SECONDS = 2;
    private static final double EVEN_SHARE = 0.2;

    private VentricularFibrillation() {}

    /** Returns where the waves last a second or more. They are never noise. */
    public static SpanSet waves(TraceReading reading) {
        Stream<Span> read = reading
                .track(TraceOutput.VENTRICULAR_FIBRILLATION)
                .stretches(
                        THRESHOLDS.fibrillation().staysAbove(),
                        THRESHOLDS.fibrillation().reaches())
                .stream()
                .flatMap(span -> reading.swing().stretchesIn(span, THRESHOLDS.leastSwing()).stream());
        return SpanSet.of(
                SpanSet.of(read, BRIDGED_SECONDS).spans().stream()
                        .filter(span -> span.durationSeconds() >= LEAST_BURST_SECONDS),
                0);
    }

    /** Returns fibrillation, or a ventricular run where the waves are monomorphic or too brief to be called fibrillation. */
    static List<RhythmSpan> find(MeasuredLead measured, List<RhythmSpan> byType) {
        SpanSet runs = SpanSet.of(
                byType.stream()
                        .filter(span -> span.rhythm() == Rhythm.VENTRICULAR_RUN)
                        .map(RhythmSpan::span),
                0);
        List<RhythmSpan> found = new ArrayList<>();
        for (Span span : waves(measured.reading()).without(measured.noSignal()).inside(measured.whole())) {
            Stretch stretch = measured.stretch(span);
            double probability =
                    stretch.track(TraceOutput.VENTRICULAR_FIBRILLATION).mean();
            probability =
                    span.durationSeconds() < CONFIDENT_SECONDS ? Math.min(probability, RhythmSpan.UNSURE) : probability;
            if (span.durationSeconds() < THRESHOLDS.leastFibrillationSeconds()) {
                if (span.durationSeconds() >= LEAST_BURST_SECONDS && runs.overlapSeconds(span) == 0) {
                    found.add(new RhythmSpan(Rhythm.VENTRICULAR_RUN, span, 0, Double.NaN, probability));
                }
            } else if (!hasEvenVentricularBeats(stretch)) {
                double cycle = repeatingCycleSeconds(measured.lead(), span);
                found.add(
                        cycle > SHORTEST_CYCLE_SECONDS
                                ? new RhythmSpan(
                                        Rhythm.VENTRICULAR_RUN,
                                        span,
                                        (int) Math.round(span.durationSeconds() / cycle),
                                        60 / cycle,
                                        probability)
                                : RhythmSpan.measured(
                                        Rhythm.VENTRICULAR_FIBRILLATION, span, measured.beats(), probability));
            }
        }
        return found;
    }

    /** Clear ventricular beats that follow each other evenly from end to end are named a run by their types already. */
    private static boolean hasEvenVentricularBeats(Stretch stretch) {
        List<ReadBeat> beats = stretch.beats();
        if (beats.size() < 3
                || stretch.clearShare() < 1
                || stretch.beats(BeatType.VENTRICULAR).size() < beats.size()) {
            return false;
        }
        Sample intervals = Sample.of(
                1, beats.size(), i -> beats.get(i).seconds() - beats.get(i - 1).seconds());
        double usual = intervals.median();
        return usual > SHORTEST_CYCLE_SECONDS
                && intervals.quantile(1) - intervals.quantile(0) < EVEN_SHARE * usual
                && (beats.size() + 2) * usual > stretch.span().durationSeconds();
    }

    /** Returns the length of the cycle in which the waves repeat themselves nearly throughout, or NaN if they do not. */
    private static double repeatingCycleSeconds(Lead lead, Span span) {
        float[] band = MonitorBand.of(lead.slice(span));
        int window = (int) (WINDOW_SECONDS * MonitorBand.RATE_HZ);
        int longest = (int) (LONGEST_CYCLE_SECONDS * MonitorBand.RATE_HZ);
        double[] cycles = IntStream.iterate(
                        0, from -> from == 0 || from + window + longest <= band.length, from -> from + window)
                .mapToDouble(from -> {
                    float[] own = Windows.standardised(Windows.cut(band, from, window));
                    float[] likeness = new float[longest];
                    for (int lag = 0; lag < longest; lag++) {
                        likeness[lag] = Windows.dot(own, Windows.standardised(Windows.cut(band, from + lag, window)));
                    }
                    return Arrays.stream(Peaks.dominant(likeness, 6, THRESHOLDS.leastRepetition()))
                            .filter(lag -> lag > 0)
                            .mapToDouble(lag -> Peaks.refined(likeness, lag) / MonitorBand.RATE_HZ)
                            .findFirst()
                            .orElse(Double.NaN);
                })
                .toArray();
        Sample repeating = Sample.of(0, cycles.length, i -> cycles[i]);
        return repeating.count() >= 0.85 * cycles.length
                        && repeating.quantile(0.9) - repeating.quantile(0.1) < EVEN_SHARE * repeating.median()
                ? repeating.median()
                : Double.NaN;
    }
}
