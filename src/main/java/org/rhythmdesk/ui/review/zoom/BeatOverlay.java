package org.rhythmdesk.ui.review.zoom;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rhythmdesk.dsp.Peaks;
import org.rhythmdesk.dsp.Sample;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.BeatGroup;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Pen;
import org.rhythmdesk.ui.chart.Plot;
import org.rhythmdesk.ui.chart.Sketch;

/** Some beats drawn on top of each other, aligned at their marks. All overlays of a recording share one scale. */
final class BeatOverlay extends Sketch {
    private static final double BEFORE_SECONDS = 0.3;
    private static final double AFTER_SECONDS = 0.45;
    private static final int MOST_DRAWN = 80;

    private final Lead lead;
    private final BeatGroup group;
    private final double reach;

    /**
     * Draws a group's beats.
     *
     * @param reach how far the picture reaches above and below the baseline, in the lead's unit
     * @param zoom the size, as a multiple of the usual one
     */
    BeatOverlay(Lead lead, BeatGroup group, double reach, double zoom) {
        this.lead = lead;
        this.group = group;
        this.reach = reach;
        setPrefSize(190 * zoom, 130 * zoom);
        setAccessibleText("Overlaid beats");
    }

    /** Returns how far the typical beat of a group swings from its baseline. */
    static double reachOf(Lead lead, BeatGroup group) {
        return Sample.of(drawn(group)
                        .map(seconds -> {
                            float[] wave = wave(lead, seconds);
                            return Peaks.magnitude(wave, 0, wave.length);
                        })
                        .toArray())
                .median();
    }

    @Override
    protected void paint(Pen pen, double width, double height) {
        Plot plot = new Plot(pen, palette(), width, height, -BEFORE_SECONDS, AFTER_SECONDS, -reach, reach);
        pen.clip(width, height);
        pen.setFill(plot.color(Ink.PAPER));
        pen.fillRect(0, 0, width, height);
        for (double seconds = -0.2; seconds < AFTER_SECONDS; seconds += 0.2) {
            plot.vertical(plot.x(seconds), 0, height, plot.color(Ink.GRID_MAJOR));
        }
        pen.setStroke(
                plot.color(Ink.TRACE, Math.max(0.14, 1 / Math.sqrt(group.beats().count()))));
        pen.setLineWidth(1);
        drawn(group).forEach(seconds -> {
            float[] wave = wave(lead, seconds);
            double first = lead.indexAt(seconds - BEFORE_SECONDS) / lead.rateHz() - seconds;
            pen.strokePolyline(
                    IntStream.range(0, wave.length)
                            .mapToDouble(i -> plot.x(first + i / lead.rateHz()))
                            .toArray(),
                    IntStream.range(0, wave.length)
                            .mapToDouble(i -> plot.y(wave[i]))
                            .toArray());
        });
    }

    /** Returns the times of all beats of a small group, and of evenly spread ones of a large group. */
    private static DoubleStream drawn(BeatGroup group) {
        int count = group.beats().count();
        int shown = Math.min(MOST_DRAWN, count);
        return IntStream.range(0, shown).mapToDouble(i -> group.beats().seconds()[(int) ((long) i * count / shown)]);
    }

    /** Returns a beat's samples, less their median. */
    private static float[] wave(Lead lead, double seconds) {
        float[] wave = lead.slice(new Span(seconds - BEFORE_SECONDS, seconds + AFTER_SECONDS))
                .millivolts();
        float level = (float) Sample.of(0, wave.length, i -> wave[i]).median();
        for (int i = 0; i < wave.length; i++) {
            wave[i] -= level;
        }
        return wave;
    }
}
