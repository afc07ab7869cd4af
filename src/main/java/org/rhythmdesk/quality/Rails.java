package org.rhythmdesk.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/** Finds where a lead jumps to its highest or lowest level and stays there, as an amplifier does at its rail. */
public final class Rails {
    private static final double LEAST_SECONDS = 0.15;
    /** Filtering leaves overshoots beyond a rail, so the lead's range is taken without this share at each end. */
    private static final double OVERSHOOT = 0.005;
    /** A rail lies within this share of that range from its end. */
    private static final double NEAR_END = 0.1;
    /** It lies this share of the range from the median, and from the signal just before it, as no resting baseline does. */
    private static final double JUMP = 0.2;

    /** No amplifier reaches its rail within a smaller range. */
    private static final double LEAST_RANGE_MILLIVOLTS = 0.5;

    private static final int MOST_SAMPLED = 8000;

    private Rails() {}

    /** Returns the stretches at either rail. The broad top of a tall wave can be among them. */
    public static SpanSet find(Lead lead) {
        float[] x = lead.millivolts();
        int stride = x.length / MOST_SAMPLED + 1;
        Sample levels = Sample.of(0, x.length / stride, i -> x[i * stride]);
        double top = levels.quantile(1 - OVERSHOOT);
        double bottom = levels.quantile(OVERSHOOT);
        double range = top - bottom;
        if (lead.calibrated() && range < LEAST_RANGE_MILLIVOLTS) {
            return SpanSet.of(Stream.empty(), 0);
        }
        double median = levels.median();
        double high = Math.max(top - NEAR_END * range, median + JUMP * range);
        double low = Math.min(bottom + NEAR_END * range, median - JUMP * range);
        int least = (int) Math.ceil(LEAST_SECONDS * lead.rateHz());
        List<Span> rails = new ArrayList<>();
        for (int start = 0, end; start < x.length; start = Math.max(end, start + 1)) {
            end = start;
            while (end < x.length && (x[start] > high ? x[end] > high : x[end] < low)) {
                end++;
            }
            if (end - start >= least
                    && Range.of(Arrays.copyOfRange(x, Math.max(0, start - least), start + least))
                                    .width()
                            >= JUMP * range) {
                rails.add(new Span(start / lead.rateHz(), end / lead.rateHz()));
            }
        }
        return SpanSet.of(rails.stream(), 0);
    }
}
