package org.rhythmdesk.detect.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Span;

/** A value for each quarter of a second of a lead, such as the probability of one of the trace network's outputs. */
public record Track(float[] values) {
    public static final double STEP_SECONDS = 0.25;

    /** Sets the steps of a span, each from its start time. */
    void fill(Span span, DoubleUnaryOperator valueAt) {
        for (int i = (int) (span.startSeconds() / STEP_SECONDS); i * STEP_SECONDS < span.endSeconds(); i++) {
            values[i] = (float) valueAt.applyAsDouble(i * STEP_SECONDS);
        }
    }

    Track slice(Span span) {
        int from = (int) Math.max(0, Math.min(values.length - 1, Math.round(span.startSeconds() / STEP_SECONDS)));
        return new Track(Arrays.copyOfRange(values, from, (int)
                Math.max(from + 1, Math.min(values.length, Math.ceil(span.endSeconds() / STEP_SECONDS)))));
    }

    /** Returns the values in a span. There is always at least one, from the nearest step. */
    public Sample within(Span span) {
        int from = (int) Math.max(0, Math.min(values.length - 1, Math.round(span.startSeconds() / STEP_SECONDS)));
        int to = (int) Math.min(values.length, Math.round(span.endSeconds() / STEP_SECONDS));
        return Sample.of(from, Math.max(from + 1, to), i -> values[i]);
    }

    /** Returns the stretches that stay above one probability and somewhere reach a higher one. */
    public List<Span> stretches(double stayAbove, double reach) {
        return stretches(0, values.length, stayAbove, reach);
    }

    /** Returns the stretches of a span that stay above a probability. */
    public List<Span> stretchesIn(Span span, double stayAbove) {
        int to = (int) Math.min(values.length, Math.ceil(span.endSeconds() / STEP_SECONDS));
        return stretches((int) (span.startSeconds() / STEP_SECONDS), to, stayAbove, stayAbove);
    }

    private List<Span> stretches(int from, int to, double stayAbove, double reach) {
        List<Span> stretches = new ArrayList<>();
        int start = from;
        boolean reached = false;
        for (int i = from; i <= to; i++) {
            if (i < to && values[i] > stayAbove) {
                reached |= values[i] >= reach;
                continue;
            }
            if (reached) {
                stretches.add(new Span(start * STEP_SECONDS, i * STEP_SECONDS));
            }
            start = i + 1;
            reached = false;
        }
        return stretches;
    }
}
