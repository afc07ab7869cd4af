package org.rhythmdesk.analysis.findings;

import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.detect.trace.TraceOutput;
import org.rhythmdesk.detect.trace.TraceReading;
import org.rhythmdesk.quality.SpanSet;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.measure.MeasuredLead;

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

    private VentricularFibrillation() {}

    /** Returns the stretches of fibrillation. */
    public static SpanSet stretches(TraceReading reading) {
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

    static List<Finding> find(MeasuredLead measured) {
        return stretches(measured.reading()).without(measured.noSignal()).inside(measured.whole()).stream()
                .filter(span -> span.durationSeconds() >= LEAST_SECONDS / 2)
                .map(measured::stretch)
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
