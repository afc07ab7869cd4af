package org.rhythmdesk.ui.review.episode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import javafx.scene.text.TextAlignment;
import org.rhythmdesk.recording.BeatType;
import org.rhythmdesk.recording.NoiseSpan;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.LostSignal;
import org.rhythmdesk.ui.chart.Ink;
import org.rhythmdesk.ui.chart.Layer;
import org.rhythmdesk.ui.chart.Layers;
import org.rhythmdesk.ui.plot.Drawing;
import org.rhythmdesk.ui.plot.Panel;
import org.rhythmdesk.ui.plot.Plotted;
import org.rhythmdesk.ui.review.paper.Overlays;
import org.rhythmdesk.ui.shell.Words;

/** The RR intervals of the minute on screen, each marked with the type of the beat that ends it, with the trigger and the selection. A click goes to that time. */
final class IntervalPlot {
    private final Panel chart = new Panel(100).axis("");

    IntervalPlot(DoubleConsumer onPick) {
        chart.onPick(onPick).labelWholeX(seconds -> Words.offset(seconds % 3600));
        VBox.setVgrow(chart, Priority.NEVER);
        chart.getStyleClass().add("interval-plot");
    }

    Panel node() {
        return chart;
    }

    void show(Episode episode, Span page, Span highlighted, boolean blind) {
        double[] beats = episode.analysis().beats().seconds();
        int from = Math.max(1, episode.analysis().beats().indexFrom(page.startSeconds()));
        int to = Math.max(from, episode.analysis().beats().indexFrom(page.endSeconds()));
        List<NoiseSpan> noise = Overlays.noiseNear(episode, page);
        double[] times = IntStream.range(from, to).mapToDouble(i -> beats[i]).toArray();
        double[] millis = IntStream.range(from, to)
                .mapToDouble(i -> {
                    Span interval = new Span(beats[i - 1], beats[i]);
                    boolean fibrillating = !blind && LostSignal.isFibrillation(interval, episode.timeline());
                    return fibrillating || LostSignal.touches(interval, noise)
                            ? Double.NaN
                            : 1000 * interval.durationSeconds();
                })
                .toArray();
        double longest = Arrays.stream(millis).filter(Double::isFinite).max().orElse(0);

        List<Layer> layers = new ArrayList<>();
        layers.add(Layers.span(highlighted.startSeconds(), highlighted.endSeconds(), Ink.ACCENT, 0.1));
        if (!blind) {
            noise.forEach(found -> layers.add(
                    Layers.span(found.span().startSeconds(), found.span().endSeconds(), Ink.NOISE_SHADE, 0.17)));
            episode.timeline().touching(page).stream()
                    .filter(span -> span.isNotable() && span.stands())
                    .forEach(event -> layers.add(plot -> {
                        plot.pen().setFill(plot.color(Ink.of(event)));
                        plot.pen()
                                .fillRect(
                                        plot.x(event.span().startSeconds()),
                                        plot.height() - 3,
                                        plot.x(event.span().endSeconds())
                                                - plot.x(event.span().startSeconds()),
                                        3);
                    }));
        }

        Double triggerSeconds = episode.recording().facts().triggerSeconds();
        if (triggerSeconds != null) {
            layers.add(Layers.moment(triggerSeconds, "Trigger", Ink.TRIGGER));
        }
        BeatType[] types = episode.analysis().beats().types();
        boolean typed = !blind && episode.analysis().hasBeatTypes();
        IntPredicate lettered = i -> typed && types[from + i] != BeatType.NORMAL && !Double.isNaN(millis[i]);
        Plotted dots = Plotted.dots(
                "",
                times,
                IntStream.range(0, times.length)
                        .mapToDouble(i -> lettered.test(i) ? Double.NaN : millis[i])
                        .toArray(),
                Ink.ACCENT,
                2);
        layers.add(plot -> IntStream.range(0, times.length)
                .filter(lettered)
                .forEach(i -> plot.text(
                        String.valueOf(types[from + i].letter()),
                        plot.x(times[i]),
                        plot.y(millis[i]) + 4,
                        Ink.of(types[from + i]),
                        TextAlignment.CENTER)));
        chart.x(page.startSeconds(), page.endSeconds())
                .y(0, Math.max(1500, 500 * Math.ceil(1.08 * longest / 500)))
                .show(new Drawing("RR intervals (ms)")
                        .with(Plotted.backdrop("", Ink.ACCENT, plot -> layers.forEach(layer -> layer.paint(plot))))
                        .with(Plotted.dots("", times, millis, Ink.ACCENT, 0))
                        .with(dots.decorative()));
    }
}
