package org.rhythmdesk.ui.review.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.rhythmdesk.denoise.Denoised;
import org.rhythmdesk.dsp.Windows;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Trace;

/**
 * A denoised stretch as the paper shows it: in a second colour where it comes mostly from other beats, inside a band of
 * two standard deviations, and not at all where nothing can be known.
 */
public final class DenoisedTrace {
    /** What the colours mean, for the tool bar. */
    public static final String KEY = "denoised in blue, green where borrowed from other beats";

    private static final double MOSTLY_BORROWED = 0.5;
    /** The colour follows whole waves, not single samples. */
    private static final double WAVE_REACH_SECONDS = 0.04;

    private final float[] shown;
    private final float[] borrowed;
    private final float[] deviation;
    private final double rateHz;
    private final double startSeconds;

    /**
     * Prepares a result for drawing.
     *
     * @param startSeconds where its first sample lies in the episode
     * @param withoutSignal more spans of the episode to leave blank
     */
    public DenoisedTrace(Denoised denoised, double startSeconds, List<Span> withoutSignal) {
        Lead lead = denoised.lead();
        this.startSeconds = startSeconds;
        rateHz = lead.rateHz();
        shown = lead.millivolts().clone();
        deviation = denoised.deviationMillivolts().get(0);
        borrowed = Windows.mean(denoised.borrowedShare().get(0), (int) (WAVE_REACH_SECONDS * rateHz));
        Stream.concat(
                        denoised.unknown().stream(),
                        withoutSignal.stream()
                                .map(span ->
                                        new Span(span.startSeconds() - startSeconds, span.endSeconds() - startSeconds)))
                .forEach(span -> Arrays.fill(
                        shown, lead.indexAt(span.startSeconds()), lead.indexAt(span.endSeconds()), Float.NaN));
    }

    /** Returns the band, which lies under everything, and the line, which is thinner in front of the recorded one. */
    List<Layer> layers(Trace recorded, boolean inFront) {
        Layer line = new Layer() {
            @Override
            public void paint(Plot plot) {
                double level = level(recorded, plot);
                double width = recorded.lineWidth() + (inFront ? 0 : 1.4);
                part(level, false, Ink.DENOISED, width).paint(plot);
                part(level, true, Ink.BORROWED, width).paint(plot);
            }

            @Override
            public boolean liesOverTrace() {
                return inFront;
            }
        };
        return List.of(plot -> band(plot, level(recorded, plot)), line);
    }

    /** Returns the samples that are, or are not, mostly borrowed. Each run reaches back one sample, to join the one before. */
    Trace part(double level, boolean isBorrowed, Ink ink, double lineWidth) {
        IntPredicate belongs = i -> borrowed[Math.min(i, borrowed.length - 1)] > MOSTLY_BORROWED == isBorrowed;
        return new Trace(
                i -> belongs.test(i) || belongs.test(i + 1) ? shown[i] + level : Double.NaN,
                shown.length,
                rateHz,
                startSeconds,
                ink,
                lineWidth);
    }

    /** The denoised lead has lost its baseline, so each row draws it at the level of the recorded one. */
    private double level(Trace recorded, Plot plot) {
        double level = recorded.median(plot.left(), plot.right())
                - Trace.of(shown, rateHz, startSeconds, Ink.DENOISED).median(plot.left(), plot.right());
        return Double.isNaN(level) ? 0 : level;
    }

    private void band(Plot plot, double level) {
        for (int x = 0; x < plot.width(); x++) {
            int i = (int) Math.round((plot.valueAtX(x) - startSeconds) * rateHz);
            if (i >= 0 && i < shown.length && !Float.isNaN(shown[i])) {
                plot.vertical(
                        x,
                        plot.y(level + shown[i] + 2 * deviation[i]),
                        plot.y(level + shown[i] - 2 * deviation[i]),
                        plot.color(Ink.DENOISED, 0.18));
            }
        }
    }
}
