package org.rhythmdesk.analysis.signals;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.rhythmdesk.dsp.Range;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;

/**
 * Checks a loss of signal against the trace. Far from its edges a lost lead is a still line, and so is asystole; the network
 * cannot tell them apart there. A loss must therefore show how it began: the trace jumps further than the beats before it
 * reach, or its background changes, as when hum sets in.
 *
 * @param clear the beats that are clear
 */
record LossEvidence(Lead lead, Beats clear) {
    private static final double JUMP_OVER_BEATS = 1.25;
    private static final double LESSER_SHARE = 0.3;
    private static final double LESSER_OVER_BASELINE = 2;
    private static final double T_WAVE_SECONDS = 0.55;
    private static final double BACKGROUND_RATIO = 3;
    private static final int BEATS_BEFORE = 5;
    private static final double QRS_SECONDS = 0.12;
    private static final double BACKGROUND_SECONDS = 3;

    /** Without any beat to compare with, a lead is lost if it spans this much or steps by that much at each sample. */
    private static final double LEAST_SPAN_MILLIVOLTS = 0.5;

    private static final double LEAST_STEP_MILLIVOLTS = 0.03;

    /** Returns the part of a span that is borne out as lost. What lies before the jump can be a pause. */
    Optional<Span> borneOut(Span span) {
        if (clear.count() == 0) {
            boolean lost = !lead.calibrated()
                    || Range.of(lead.millivolts()).width() >= LEAST_SPAN_MILLIVOLTS
                    || background(span) >= LEAST_STEP_MILLIVOLTS;
            return Optional.of(span).filter(any -> lost);
        }
        double[] at = clear.seconds();
        int next = clear.indexFrom(span.startSeconds() + Math.min(1, span.durationSeconds() / 2));
        // Where the recording starts in the loss, the beats after it and the jump at its end must serve.
        int last = next > 0 ? next - 1 : Math.min(at.length, BEATS_BEFORE) - 1;
        Span beats =
                new Span(at[Math.max(0, last - BEATS_BEFORE + 1)] - BACKGROUND_SECONDS / 3, at[last] + QRS_SECONDS);
        if (background(span) >= BACKGROUND_RATIO * background(beats) && background(span) > 0) {
            return Optional.of(span);
        }
        double baseline = values(beats, mv -> mv).median();
        double reach = JUMP_OVER_BEATS
                * Sample.of(
                                Math.max(0, last - BEATS_BEFORE + 1),
                                last + 1,
                                beat -> values(
                                                new Span(at[beat] - QRS_SECONDS, at[beat] + QRS_SECONDS),
                                                mv -> Math.abs(mv - baseline))
                                        .quantile(1))
                        .median();
        // Once the last T wave is over, a lesser jump will do, if it stands clear of all but the QRS complexes.
        double lesser = Math.min(
                reach,
                Math.max(
                        LESSER_SHARE * reach,
                        LESSER_OVER_BASELINE
                                * values(beats, mv -> Math.abs(mv - baseline)).quantile(0.7)));
        int afterTWave = next > 0 ? lead.indexAt(at[last] + T_WAVE_SECONDS) : Integer.MAX_VALUE;
        int end = lead.indexAt(next > 0 ? span.endSeconds() : at[0]);
        for (int i = next > 0 ? lead.indexAt(at[last] + QRS_SECONDS) : 0; i < end; i++) {
            if (Math.abs(lead.millivolts()[i] - baseline) > (i < afterTWave ? reach : lesser)) {
                return Optional.of(
                        next > 0
                                ? new Span(
                                        Math.max(span.startSeconds(), i / lead.rateHz() - QRS_SECONDS),
                                        span.endSeconds())
                                : span);
            }
        }
        return Optional.empty();
    }

    private Sample values(Span span, DoubleUnaryOperator of) {
        return Sample.of(
                lead.indexAt(span.startSeconds()),
                lead.indexAt(span.endSeconds()),
                i -> of.applyAsDouble(lead.millivolts()[i]));
    }

    /** Returns the median step from one sample to the next. */
    private double background(Span span) {
        float[] x = lead.millivolts();
        return Sample.of(
                        lead.indexAt(span.startSeconds()) + 1,
                        lead.indexAt(span.endSeconds()),
                        i -> Math.abs(x[i] - x[i - 1]))
                .median();
    }
}
