package org.rhythmdesk.analysis.findings;

import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.ReadBeat;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;
import org.rhythmdesk.rhythm.measure.Stretch;

/** Finds ventricular fibrillation and flutter, where the trace network reads them for some seconds. */
public final class VentricularFibrillation {
    private static final double STAYS_ABOVE = 0.3;
    private static final double REACHES = 0.7;
    /** A baseline that swings by less than this share of the usual beat is asystole. */
    private static final double LEAST_SWING = 0.09;

    private static final double BRIDGED_SECONDS = 1;
    private static final double LEAST_SECONDS = 2.5;
    private static final double LEAST_BURST_SECONDS = 1;
    private static final double CONFIDENT = 0.8;
    private static final double CONFIDENT_SECONDS = 4;

    /** From 250 bpm on, even waves are ventricular flutter. */
    private static final double SHORTEST_RUN_INTERVAL_SECONDS = 0.24;

    private static final double EVEN_SHARE = 0.2;

    private VentricularFibrillation() {}

    /** Returns the stretches of fibrillation. */
    private static SpanSet stretches(TraceReading reading) {
        return lasting(reading, LEAST_SECONDS);
    }

    /** Returns those stretches, and the shorter bursts of the same waves. Neither is noise. */
    public static SpanSet withBursts(TraceReading reading) {
        return lasting(reading, LEAST_BURST_SECONDS);
    }

    /** A burst that is too short to be called fibrillation is still three or more ventricular beats. */
    static List<Finding> bursts(MeasuredLead measured, List<Finding> runs) {
        SpanSet named = SpanSet.of(runs.stream().map(Finding::span), 0);
        return withBursts(measured.reading()).without(stretches(measured.reading())).inside(measured.whole()).stream()
                .filter(span -> span.durationSeconds() >= LEAST_BURST_SECONDS
                        && named.overlapSeconds(span) == 0
                        && measured.noSignal().overlapSeconds(span) == 0)
                .map(span -> new Finding(Finding.Kind.VENTRICULAR_RUN, span, 0, Double.NaN, false))
                .toList();
    }

    private static SpanSet lasting(TraceReading reading, double leastSeconds) {
        Stream<Span> read = reading.track(TraceOutput.VENTRICULAR_FIBRILLATION).stretches(STAYS_ABOVE, REACHES).stream()
                .flatMap(span -> reading.swing().stretchesIn(span, LEAST_SWING).stream());
        return SpanSet.of(
                SpanSet.of(read, BRIDGED_SECONDS).spans().stream()
                        .filter(span -> span.durationSeconds() >= leastSeconds),
                0);
    }

    /** Clear ventricular beats that follow each other evenly from end to end are a run, however smooth their waves. */
    private static boolean isMonomorphic(Stretch stretch) {
        List<ReadBeat> beats = stretch.beats();
        if (beats.size() < 3
                || stretch.clearShare() < 1
                || stretch.beats(BeatType.VENTRICULAR).size() < beats.size()) {
            return false;
        }
        Sample intervals = Sample.of(
                1, beats.size(), i -> beats.get(i).seconds() - beats.get(i - 1).seconds());
        double usual = intervals.median();
        return usual > SHORTEST_RUN_INTERVAL_SECONDS
                && intervals.quantile(1) - intervals.quantile(0) < EVEN_SHARE * usual
                && (beats.size() + 2) * usual > stretch.span().durationSeconds();
    }

    static List<Finding> find(MeasuredLead measured) {
        return stretches(measured.reading()).without(measured.noSignal()).inside(measured.whole()).stream()
                .filter(span -> span.durationSeconds() >= LEAST_SECONDS / 2)
                .map(measured::stretch)
                .filter(stretch -> !isMonomorphic(stretch))
                .map(stretch -> new Finding(
                        Finding.Kind.VENTRICULAR_FIBRILLATION,
                        stretch.span(),
                        stretch.beats().size(),
                        Double.NaN,
                        stretch.span().durationSeconds() >= CONFIDENT_SECONDS
                                && stretch.track(TraceOutput.VENTRICULAR_FIBRILLATION)
                                                .mean()
                                        >= CONFIDENT))
                .toList();
    }
}
