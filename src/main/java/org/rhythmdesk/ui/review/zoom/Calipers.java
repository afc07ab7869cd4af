package org.rhythmdesk.ui.review.zoom;

import java.util.stream.LongStream;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.shell.Words;

/** Two legs on the time axis. Marching out repeats their interval both ways, to show whether a rhythm keeps to it. */
public record Calipers(double firstSeconds, double secondSeconds, boolean marching) implements Layer {
    Span span() {
        return new Span(Math.min(firstSeconds, secondSeconds), Math.max(firstSeconds, secondSeconds));
    }

    Calipers withSecondLeg(double seconds) {
        return new Calipers(firstSeconds, seconds, marching);
    }

    Calipers withMarching(boolean on) {
        return new Calipers(firstSeconds, secondSeconds, on);
    }

    /** Such as "800 ms · 75 bpm". */
    public String reading() {
        double seconds = span().durationSeconds();
        return Words.format("%.0f ms", 1000 * seconds)
                + (seconds >= 0.1 ? Words.format(" · %.0f bpm", 60 / seconds) : "");
    }

    /** Returns where the marched-out legs fall between two times. */
    public double[] marches(double fromSeconds, double toSeconds) {
        double step = span().durationSeconds();
        if (!marching || step < 0.05) {
            return new double[0];
        }
        return LongStream.rangeClosed((long) Math.ceil((fromSeconds - firstSeconds) / step), (long)
                        Math.floor((toSeconds - firstSeconds) / step))
                .mapToDouble(repeat -> firstSeconds + repeat * step)
                .toArray();
    }

    @Override
    public void paint(Plot plot) {
        for (double seconds : marches(plot.left(), plot.right())) {
            Layers.moment(seconds, "", Ink.CALIPER).paint(plot);
        }
        double from = plot.x(span().startSeconds());
        double to = plot.x(span().endSeconds());
        if (to < 0 || from > plot.width()) {
            return;
        }
        plot.pen().setFill(plot.color(Ink.CALIPER));
        plot.pen().fillRect(Math.round(from) - 1, 24, 2, plot.height());
        plot.pen().fillRect(Math.round(to) - 1, 24, 2, plot.height());
        plot.horizontal(44, from, to, plot.color(Ink.CALIPER));
        plot.tag(reading(), (from + to) / 2, 26, Ink.CALIPER);
    }
}
