package org.rhythmdesk.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;

/** Finds what is missing, flat or clipped. A live baseline without beats is none of these: it is a pause. */
public final class LeadFaults {
    /** A shorter gap cannot hide a QRS complex. */
    private static final double LEAST_MISSING_SECONDS = 0.04;

    /** A coarse converter can hold one value for a second in a real pause. */
    private static final double LEAST_FLAT_SECONDS = 1.5;

    private static final double LEAST_CLIPPED_SECONDS = 0.02;
    private static final int LEAST_CLIPPED_SAMPLES = 3;

    /** Flat tops at the extreme count as clipping only if the trace runs into them, this many steps in one sample. */
    private static final double LEAST_ENTRY_STEPS = 3.5;

    /** A lead that spans no more than this holds only its converter's last bit. Even asystole is noisier. */
    private static final double DEAD_MILLIVOLTS = 0.006;

    /** So still a stretch is flat from this length on, or if it is the whole lead. */
    private static final int LEAST_DEAD_SECONDS = 15;

    private LeadFaults() {}

    /** The faults in order of time. */
    public static List<NoiseSpan> find(Lead lead) {
        float[] x = lead.millivolts();
        float lowest = Float.POSITIVE_INFINITY;
        float highest = Float.NEGATIVE_INFINITY;
        float step = Float.POSITIVE_INFINITY;
        for (int i = 0; i < x.length; i++) {
            lowest = x[i] < lowest ? x[i] : lowest;
            highest = x[i] > highest ? x[i] : highest;
            float change = i == 0 ? 0 : Math.abs(x[i] - x[i - 1]);
            step = change > 0 && change < step ? change : step;
        }

        List<NoiseSpan> faults = new ArrayList<>();
        int end;
        for (int start = 0; start < x.length; start = end) {
            boolean missing = Float.isNaN(x[start]);
            end = start + 1;
            while (end < x.length && (missing ? Float.isNaN(x[end]) : x[end] == x[start])) {
                end++;
            }
            boolean whole = end - start == x.length;
            double seconds = (end - start) / lead.rateHz();
            NoiseSpan.Cause cause = null;
            if (missing) {
                cause = whole || seconds >= LEAST_MISSING_SECONDS ? NoiseSpan.Cause.MISSING : null;
            } else if (whole || seconds >= LEAST_FLAT_SECONDS) {
                cause = NoiseSpan.Cause.FLAT;
            } else if ((x[start] == lowest || x[start] == highest)
                    && end - start >= LEAST_CLIPPED_SAMPLES
                    && seconds >= LEAST_CLIPPED_SECONDS
                    && Math.abs(x[start] - x[Math.max(0, start - 1)])
                                    + Math.abs(x[start] - x[Math.min(x.length - 1, end)])
                            > 2 * LEAST_ENTRY_STEPS * step) {
                cause = NoiseSpan.Cause.CLIPPED;
            }
            if (cause != null) {
                faults.add(new NoiseSpan(new Span(start / lead.rateHz(), end / lead.rateHz()), cause));
            }
        }
        SpanSet dead = SpanSet.of(dead(lead).stream(), 0)
                .without(SpanSet.of(faults, fault -> fault.cause() == NoiseSpan.Cause.MISSING));
        if (dead.spans().isEmpty()) {
            return faults;
        }
        Stream<NoiseSpan> flat = SpanSet.of(
                        Stream.concat(
                                dead.spans().stream(),
                                SpanSet.of(faults, fault -> fault.cause() == NoiseSpan.Cause.FLAT).spans().stream()),
                        0)
                .spans()
                .stream()
                .map(span -> new NoiseSpan(span, NoiseSpan.Cause.FLAT));
        return Stream.concat(
                        flat,
                        faults.stream()
                                .filter(fault -> fault.cause() != NoiseSpan.Cause.FLAT
                                        && dead.overlapSeconds(fault.span()) == 0))
                .sorted(Comparator.comparingDouble(fault -> fault.span().startSeconds()))
                .toList();
    }

    /** Returns the long stretches in which a calibrated lead all but stands still. */
    private static List<Span> dead(Lead lead) {
        List<Span> dead = new ArrayList<>();
        float[] x = lead.millivolts();
        for (int start = 0, end; lead.calibrated() && start < x.length; start = Math.max(end, start + 1)) {
            float lowest = x[start];
            float highest = lowest;
            for (end = start;
                    end < x.length && x[end] - lowest <= DEAD_MILLIVOLTS && highest - x[end] <= DEAD_MILLIVOLTS;
                    end++) {
                lowest = Math.min(lowest, x[end]);
                highest = Math.max(highest, x[end]);
            }
            if (end - start >= Math.min(x.length, LEAST_DEAD_SECONDS * lead.rateHz())) {
                dead.add(new Span(start / lead.rateHz(), end / lead.rateHz()));
            }
        }
        return dead;
    }

    /** The lead with its flat stretches missing, so that filters do not ring on the steps into them. */
    public static Lead masked(Lead lead, double startSeconds, List<NoiseSpan> faults) {
        float[] samples = lead.millivolts();
        for (NoiseSpan fault : faults) {
            int from = lead.indexAt(fault.span().startSeconds() - startSeconds);
            int to = lead.indexAt(fault.span().endSeconds() - startSeconds);
            if (fault.cause() == NoiseSpan.Cause.FLAT && from < to) {
                samples = samples == lead.millivolts() ? samples.clone() : samples;
                Arrays.fill(samples, from, to, Float.NaN);
            }
        }
        return lead.withMillivolts(samples);
    }
}
